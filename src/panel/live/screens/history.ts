// A part's history, by its serial number.
import type { PartHistory, PartRecord } from "../../../server/routes.ts";
import { get, Refusal } from "../../api.ts";
import { button, type Child, card, element, figure, fill } from "../../dom.ts";
import { dateAndTime, sentenceCase, timeOfDay } from "../../format.ts";
import { ask } from "../../widgets/dialog.ts";
import { download } from "../../widgets/download.ts";
import { Keypad } from "../../widgets/keypad.ts";
import { type Row, Rows } from "../../widgets/rows.ts";
import { nothing, scroller, table } from "../../widgets/table.ts";
import type { Context, LiveScreen } from "./screen.ts";

const STATUSES = { "in-cell": "In the cell", good: "Good", scrapped: "Scrapped" };

export function historyScreen({ refresh }: Context): LiveScreen {
  const [list, detail] = [element("ul", "list"), element("div", "detail")];
  let chosen: number | undefined;
  const select = (serial: number): void => {
    chosen = serial;
    refresh();
  };
  const find = async (): Promise<void> => {
    const keypad = new Keypad("Serial number");
    if (await ask({ title: "Find a part", content: [keypad.element], verb: "Find" })) select(keypad.value);
  };
  const partRow = ({ serial }: PartRecord): Row<PartRecord> => {
    const key = button(element("b", "", `No. ${serial}`), () => select(serial));
    const lamp = key.appendChild(element("span"));
    return {
      element: element("li", "", key),
      show({ status }) {
        Object.assign(lamp, { textContent: STATUSES[status], className: status });
        key.ariaPressed = String(serial === chosen);
      },
    };
  };
  const rows = new Rows(list, ({ serial }) => serial, partRow);
  const latest = card("Parts", "serials", [button("Find…", find)], list, nothing("None has been begun."));
  return {
    name: "History",
    icon: "history",
    content: [element("div", "across", latest, element("section", "card history", detail))],
    restSeconds: 2,
    select,
    async refresh() {
      const parts = await get<PartRecord[]>("parts");
      chosen ??= (parts.find(({ ended }) => ended !== null) ?? parts[0])?.serial;
      rows.show(parts);
      const serial = chosen;
      const history = serial === undefined ? "There is no history yet." : await historyOf(serial);
      if (serial === chosen) fill(detail, history, (one) => (typeof one === "string" ? [nothing(one)] : describe(one)));
    },
  };
}

function historyOf(serial: number): Promise<PartHistory | string> {
  return get<PartHistory>(`parts/${serial}`).catch((error) =>
    error instanceof Refusal && error.status === 404 ? error.message : Promise.reject(error),
  );
}

function describe(history: PartHistory): Child[] {
  const { serial, part, order, revision, status, location, scrap, started, steps, alarms } = history;
  const facts = element("dl", "figures");
  figure(facts, "Result", STATUSES[status]).className = status;
  figure(facts, "Order", `No. ${order}`);
  figure(facts, "Begun", dateAndTime(started));
  figure(facts, "Last at", location);
  figure(facts, "Revision", revision || "–");
  const events = [
    ...steps.map(({ started: time, ended, label, outcome }) => ({
      time,
      cells: [label, ended === null ? "" : (ended - time).toFixed(1), sentenceCase(outcome ?? "under way")],
      className: outcome === "failed" || outcome === "interrupted" ? "warning" : "",
    })),
    ...alarms.map(({ time, message, reaction }) => ({
      time,
      cells: [message, "", sentenceCase(reaction)],
      className: "warning",
    })),
  ].sort((a, b) => a.time - b.time);
  const lines = events.map(({ time, cells, className }) => ({
    cells: [element("time", "", timeOfDay(time)), ...cells],
    className,
  }));
  return [
    element("header", "", element("h2", "", `${part} no. ${serial}`), download("CSV", `parts/${serial}/csv`)),
    facts,
    scrap === null ? "" : element("p", "entry warning", `Scrap: ${scrap}`),
    scroller(table(["When", "Step", ">Seconds", "Outcome"], lines)),
  ];
}
