// The order: how many are finished, how fast, and how long the rest will take.
import type { CellStatus } from "../../control/api.ts";
import type { Pace } from "../../server/protocol.ts";
import { card, element, figure, setText } from "../dom.ts";
import { duration, seconds, whole } from "../format.ts";

/** How far the actual cycle may exceed the plan's before it is marked. */
const TOLERANCE = 1.1;

/** The count against the order, with its progress bar. */
export class Count {
  private readonly good = element("strong", "good", "–");
  private readonly ordered = element("span");
  private readonly share = element("span", "share");
  private readonly progress = element("progress");
  readonly element = element("div", "count", element("p", "", this.good, this.ordered, this.share), this.progress);

  show(good: number, count: number, scrapped = 0): void {
    setText(this.good, whole(good));
    setText(this.ordered, `of ${whole(count)}${scrapped > 0 ? `, ${whole(scrapped)} scrapped` : ""}`);
    const share = count > 0 ? good / count : 0;
    setText(this.share, count > 0 ? `${Math.floor((100 * good) / count)} %` : "");
    this.progress.ariaLabel = "Parts finished";
    if (this.progress.value !== share) this.progress.value = share;
  }
}

export class OrderCard {
  private readonly part = element("span", "aside");
  private readonly count = new Count();
  private readonly figures = element("dl", "figures");
  private readonly planned = figure(this.figures, "Planned cycle");
  private readonly actual = figure(this.figures, "Actual cycle");
  private readonly remaining = figure(this.figures, "Time to finish");
  readonly element = card("Order", "order", [this.part], this.count.element, this.figures);
  private plannedCycleTime = Number.POSITIVE_INFINITY;

  show({ good, scrapped, order, floor }: CellStatus): void {
    const [first, ...waiting] = floor?.orders ?? [];
    const queue = waiting.length > 0 ? ` · ${whole(waiting.length)} waiting` : "";
    setText(this.part, first ? `No. ${first.id} · ${order.part}${queue}` : order.count > 0 ? order.part : "None");
    this.count.show(good, order.count, scrapped);
    this.plannedCycleTime = order.plannedCycleTime;
    setText(this.planned, seconds(order.plannedCycleTime));
  }

  showPace({ cycleTime, remaining }: Pace): void {
    setText(this.actual, seconds(cycleTime));
    this.actual.classList.toggle("behind", (cycleTime ?? 0) > this.plannedCycleTime * TOLERANCE);
    setText(this.remaining, remaining > 0 ? duration(remaining) : "–");
  }
}
