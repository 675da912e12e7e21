// How fast an order is really going. Only time in Execute counts, so that a hold does not spoil the figures.
import type { CellStatus } from "../control/api.ts";
import type { Pace } from "./protocol.ts";

/** A multiple of 2, 3, 4 and 6, so that a cycle which yields several parts is measured whole. */
const INTERVALS = 12;

export class PaceMeter {
  private status: CellStatus;
  private since: number;
  private worked = 0;
  /** `worked` as it stood when each of the latest parts was finished. */
  private finishes: number[] = [];

  constructor(status: CellStatus, time: number) {
    this.status = status;
    this.since = time;
  }

  add(status: CellStatus, time: number): void {
    this.worked = this.workedAt(time);
    if (status.good > this.status.good) this.finishes = [...this.finishes.slice(-INTERVALS), this.worked];
    // The order has begun again.
    if (status.good < this.status.good) [this.worked, this.finishes] = [0, []];
    this.status = status;
    this.since = time;
  }

  at(time: number): Pace {
    const { finishes } = this;
    const { good, order } = this.status;
    const last = finishes.at(-1) ?? 0;
    const cycleTime = finishes.length > 1 ? (last - finishes[0]) / (finishes.length - 1) : undefined;
    const cycle = cycleTime ?? order.plannedCycleTime;
    // The first part has the whole cell to pass through.
    const next = good > 0 ? cycle : Math.max(0, order.plannedMakespan - (order.count - 1) * cycle);
    const toNext = Math.max(0, next - (this.workedAt(time) - last));
    return { cycleTime, remaining: good < order.count ? toNext + (order.count - good - 1) * cycle : 0 };
  }

  private workedAt(time: number): number {
    return this.worked + (this.status.state === "Execute" ? time - this.since : 0);
  }
}
