// What is in the cell: each part, with a way to write it off, and the stock in the trays.
import type { LiveMessage } from "../../../server/protocol.ts";
import type { FloorStatus, PartStatus } from "../../../server/routes.ts";
import { button, card, element, meter, setText } from "../../dom.ts";
import { plural, whole } from "../../format.ts";
import { ask, confirm } from "../../widgets/dialog.ts";
import { Keypad } from "../../widgets/keypad.ts";
import { type Row, Rows } from "../../widgets/rows.ts";
import { nothing } from "../../widgets/table.ts";
import type { Desk } from "../desk.ts";
import { isAtRest } from "../states.ts";
import type { Context, LiveScreen } from "./screen.ts";

type Stock = FloorStatus["stock"][number];

/** The share of a tray below which it is marked. */
const LOW = 0.15;

const isLow = ({ count, capacity }: Stock): boolean => count <= capacity * LOW;

export class PartsScreen implements LiveScreen {
  readonly name = "Parts";
  readonly icon = "parts";
  flagged = false;
  readonly content: HTMLElement[];
  private readonly count = element("span", "aside");
  private readonly parts: Rows<PartStatus>;
  private readonly trays: Rows<Stock>;
  private readonly desk: Desk;
  private atRest = false;

  constructor({ desk, open }: Context) {
    const [parts, trays] = [element("ul", "list"), element("ul", "list")];
    this.desk = desk;
    this.parts = new Rows(
      parts,
      ({ serial }) => serial,
      ({ serial }) => this.partRow(serial, () => open("History", serial)),
    );
    this.trays = new Rows(
      trays,
      ({ tray }) => tray,
      (stock) => this.trayRow(stock),
    );
    this.content = [
      card("Parts in the cell", "parts", [this.count], parts, nothing("The cell is empty.")),
      card("Trays", "trays", [], trays, nothing("No tray's stock is counted. Give one a capacity in the cell file.")),
    ];
  }

  hear(message: LiveMessage): void {
    if (message.type !== "status" || !message.status.floor) return;
    const { parts, stock } = message.status.floor;
    this.atRest = isAtRest(message.status.state);
    this.flagged = stock.some(isLow);
    setText(this.count, parts.length > 0 ? plural(parts.length, "part") : "");
    this.parts.show(parts);
    this.trays.show(stock);
  }

  private partRow(serial: number, onHistory: () => void): Row<PartStatus> {
    const writeOff = (how: "scrap" | "removed", ...question: Parameters<typeof confirm>) => {
      return async () => (await confirm(...question)) && this.desk.act({ type: "write-off", serial, how });
    };
    const scrap = button(
      "Scrap",
      writeOff("scrap", `Scrap no. ${serial}?`, "The cell puts it in a bin, and makes another.", "Scrap it"),
    );
    const gone = "Say so only once it is out of the cell. It counts as scrap, and another is made.";
    const removed = button("Removed by hand", writeOff("removed", `Is no. ${serial} out?`, gone, "It is out"));
    const [where, done] = [element("b"), element("span")];
    const number = button(`No. ${serial}`, onHistory, "serial");
    number.title = "Show its history";
    const row = element("li", "", number, element("div", "lines", where, done), this.desk.controls("", scrap, removed));
    return {
      element: row,
      show: (part) => {
        const progress = part.done.length > 0 ? `Done: ${part.done.join(", ")}` : "Nothing done yet";
        setText(where, `${part.where} · order ${part.order}`);
        setText(done, part.scrap === undefined ? progress : `Scrap: ${part.scrap}`);
        row.classList.toggle("warning", part.scrap !== undefined);
        scrap.disabled = part.scrap !== undefined;
        removed.disabled = !this.atRest;
        removed.title = this.atRest ? "" : "Hold or stop the cell first.";
      },
    };
  }

  private trayRow({ tray, capacity }: Stock): Row<Stock> {
    const recount = async (): Promise<void> => {
      const keypad = new Keypad(`From 0 to ${whole(capacity)}`);
      const agreed = await ask({ title: `How many are in ${tray}?`, content: [keypad.element], verb: "Set the count" });
      if (agreed) await this.desk.act({ type: "restock", tray, count: keypad.value });
    };
    const refilled = button("Refilled", () => this.desk.act({ type: "restock", tray }));
    const [left, level] = [element("span", "amount"), meter(`Stock in ${tray}`)];
    const controls = this.desk.controls("", button("Count…", recount), refilled);
    const row = element("li", "", element("div", "lines", element("b", "", tray), level), left, controls);
    return {
      element: row,
      show(stock) {
        setText(left, `${whole(stock.count)} of ${whole(capacity)}`);
        level.value = stock.count / capacity;
        row.classList.toggle("warning", isLow(stock));
      },
    };
  }
}
