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
    setText(this.share, `${Math.floor((100 * good) / count)} %`);
    this.progress.ariaLabel = "Parts finished";
    if (this.progress.value !== good / count) this.progress.value = good / count;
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

  show({ good, scrapped, order }: CellStatus): void {
    setText(this.part, order.part);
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
