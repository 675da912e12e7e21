// Turns the steps of a plan into the steps that control runs.
import type { TimedStep } from "../planning/cyclic/unroll.ts";
import type { Work } from "./actions.ts";
import type { Step } from "./steps.ts";

export function* toSteps(work: Record<string, Work>, timed: Iterable<TimedStep>): Iterable<Step> {
  for (const { id, after, action, product, start, duration, critical } of timed) {
    const { device, kind, label, commands, slots, effect } = work[action];
    yield {
      id,
      after,
      device,
      kind,
      label,
      part: product,
      commands,
      slots,
      effect,
      plannedStart: start,
      plannedDuration: duration,
      critical,
    };
  }
}
