// Alarms: what happened, where, and what to do about it.
import type { Alarm } from "../../control/api.ts";
import { card, element, fill, setText } from "../dom.ts";
import { sentenceCase } from "../format.ts";

export class AlarmsCard {
  private readonly count = element("span", "aside");
  private readonly list = element("ul", "entries");
  readonly element = card("Alarms", "alarms", [this.count], this.list);
  private readonly when: (time: number) => string;

  constructor(when: (time: number) => string) {
    this.when = when;
  }

  /** The first alarm stays on top: it is usually the cause of the others. `notices` are faults that need nobody. */
  show(alarms: readonly Alarm[], notices: readonly Alarm[] = []): void {
    setText(this.count, alarms.length > 0 ? String(alarms.length) : notices.length > 0 ? "None in force" : "None");
    this.element.classList.toggle("raised", alarms.length > 0);
    const entries = [...alarms, ...notices].map((alarm, i) => ({
      ...alarm,
      time: this.when(alarm.time),
      severity: i < alarms.length ? "fault" : "warning",
    }));
    fill(this.list, entries, () =>
      entries.map(({ time, code, device, message, remedy, severity }) => {
        const title = element("b", "", `${sentenceCase(code)} · ${device}`);
        const lines = [element("span", "", message), element("span", "remedy", remedy)];
        return element(
          "li",
          `entry ${severity}`,
          element("span", "heading", title, element("time", "", time)),
          ...lines,
        );
      }),
    );
  }
}
