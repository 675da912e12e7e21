// Times steps and parts for `Durations`, leaving out whatever a halt or an override has stretched.
import type { Step } from "../../program/steps.ts";
import type { Durations } from "./durations.ts";

export class Stopwatch {
  private readonly durations: Durations;
  private readonly revision: string;
  private readonly starts = new Map<Step, number>();
  private lastPart: { order: number | undefined; time: number } | undefined;

  constructor(durations: Durations, revision: string) {
    this.durations = durations;
    this.revision = revision;
  }

  begin(step: Step, time: number): void {
    this.starts.set(step, time);
  }

  /** The time that faults and scrap cost stays in a part's time, since more of them are to be expected. */
  end(step: Step, order: number | undefined, time: number): void {
    const start = this.starts.get(step);
    if (start === undefined) return;
    this.starts.delete(step);
    this.durations.addStep(step, time - start);
    if (step.kind !== "deliver") return;
    if (this.lastPart && this.lastPart.order === order)
      this.durations.addPart(this.revision, time - this.lastPart.time);
    this.lastPart = { order, time };
  }

  /** Without `step`, all that is under way. */
  discard(step?: Step): void {
    if (step) this.starts.delete(step);
    else {
      this.starts.clear();
      this.lastPart = undefined;
    }
  }
}
