// How a dry run came out, and how far its replay has got.
import type { ReplaySetup } from "../../server/protocol.ts";
import { Count } from "../cards/order.ts";
import { card, element, figure } from "../dom.ts";
import { clock, plural, seconds, whole } from "../format.ts";
import type { Tone } from "../shell.ts";

/** The worst that happened, in a few words. */
export function verdictOf({ summary, incidents }: ReplaySetup): [text: string, tone: Tone] {
  const [collisions, misses] = ["collision", "near-miss"].map(
    (kind) => incidents.filter((one) => one.kind === kind).length,
  );
  const faults = incidents.length - misses;
  if (collisions > 0) return [plural(collisions, "collision"), "fault"];
  if (faults > 0) return [plural(faults, "fault"), "fault"];
  if (summary.alarms.length > 0) return [plural(summary.alarms.length, "alarm"), "fault"];
  if (summary.completed < summary.count) return ["Not finished", "warning"];
  if (misses > 0) return [plural(misses, "near miss", "near misses"), "warning"];
  return ["Clean run", "running"];
}

export class SummaryCard {
  readonly element: HTMLElement;
  private readonly count = new Count();
  private readonly setup: ReplaySetup;

  constructor(setup: ReplaySetup) {
    const { part, count, completed, makespan, plannedMakespan, cycleTime } = setup.summary;
    this.setup = setup;
    const figures = element("dl", "figures four");
    figure(figures, "Good", whole(completed)).classList.toggle("behind", completed < count);
    figure(figures, "Took", clock(Math.round(makespan)));
    figure(figures, "Planned", clock(Math.round(plannedMakespan)));
    figure(figures, "Cycle", seconds(completed > 1 ? cycleTime : undefined));
    this.element = card("Dry run", "order", [element("span", "aside", part)], this.count.element, figures);
    if (setup.wholeUntil === undefined) return;
    const note = `After ${clock(setup.wholeUntil)}, only the moments around incidents and the end were recorded.`;
    this.element.append(element("p", "empty", note));
  }

  show(time: number): void {
    const { finished, summary } = this.setup;
    this.count.show(finished.findLastIndex((when) => when <= time) + 1, summary.count);
  }
}
