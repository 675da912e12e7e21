// What each device is doing at this moment, in full: a bar in the chart has room for only a few words.
import type { Bar } from "../../server/protocol.ts";
import { card, element, figure, setText } from "../dom.ts";

export class WorkCard {
  private readonly list = element("dl");
  readonly element = card("At work", "work", [], this.list);
  private readonly rows = new Map<string, HTMLElement>();

  show(devices: readonly string[], running: readonly Bar[]): void {
    for (const device of devices) {
      const row = this.rows.get(device) ?? figure(this.list, device);
      this.rows.set(device, row);
      const bar = running.find((one) => one.device === device);
      setText(row, bar?.label ?? "waiting");
      row.classList.toggle("busy", bar !== undefined);
    }
  }
}
