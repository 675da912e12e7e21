// Every alarm that has been raised, and what the cell did about it.
import type { AlarmRecord } from "../../../server/routes.ts";
import { get } from "../../api.ts";
import { button, card, element, fill } from "../../dom.ts";
import { dateAndTime, sentenceCase } from "../../format.ts";
import { download } from "../../widgets/download.ts";
import { nothing, scroller, table } from "../../widgets/table.ts";
import type { Context, LiveScreen } from "./screen.ts";

export function alarmsScreen({ open }: Context): LiveScreen {
  const list = scroller();
  const row = ({ time, code, device, message, remedy, reaction, serial }: AlarmRecord) => ({
    cells: [
      element("time", "", dateAndTime(time)),
      element(
        "div",
        "lines",
        element("b", "", `${sentenceCase(code)} · ${device}`),
        message,
        element("span", "", remedy),
      ),
      sentenceCase(reaction),
      serial === null ? "" : button(`No. ${serial}`, () => open("History", serial), "serial"),
    ],
  });
  return {
    name: "Alarms",
    icon: "alarms",
    content: [card("Latest alarms", "alarm-log", [download("CSV", "csv/alarms")], list)],
    restSeconds: 2,
    async refresh() {
      const alarms = await get<AlarmRecord[]>("alarms");
      fill(list, alarms, () => [
        alarms.length > 0
          ? table(["When", "What", "Reaction", "Part"], alarms.map(row))
          : nothing("There has been no alarm."),
      ]);
    },
  };
}
