// Alarms: what happened, where, and what to do about it.
import type { Alarm } from "../../control/api.ts";
import { card, element } from "../dom.ts";
import { instant } from "../format.ts";

export class AlarmsCard {
  private readonly count = element("span", "aside");
  private readonly list = element("ul", "entries");
  readonly element = card("Alarms", "alarms", [this.count], this.list);
  private shown = "";

  /** The first alarm stays on top: it is usually the cause of the others. */
  show(alarms: readonly Alarm[]): void {
    const content = JSON.stringify(alarms);
    if (content === this.shown) return;
    this.shown = content;
    this.count.textContent = alarms.length === 0 ? "None" : String(alarms.length);
    this.element.classList.toggle("raised", alarms.length > 0);
    this.list.replaceChildren(...alarms.map(entry));
  }
}

function entry({ time, code, device, message, remedy }: Alarm): HTMLElement {
  const heading = element(
    "span",
    "heading",
    element("b", "", `${device} · ${code}`),
    element("time", "", instant(time)),
  );
  const advice = element("span", "remedy", remedy);
  return element("li", "", element("div", "entry fault", heading, element("span", "", message), advice));
}
