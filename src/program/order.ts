// Turns the steps of a plan into the steps that control runs.
import type { TimedStep } from "../planning/cyclic/unroll.ts";
import { operationOf, type Work } from "./actions.ts";
import type { Step } from "./steps.ts";

/** Far more windows than any cell has open at once. */
const REMEMBERED = 2000;

export function* toSteps(work: Record<string, Work>, timed: Iterable<TimedStep>): Iterable<Step> {
  /** By operation and part, the step that did it. The oldest make way, so that memory stays flat. */
  const openers = new Map<string, number>();
  for (const { id, after, action, product, start, duration, critical } of timed) {
    const { device, kind, label, commands, slots, effect, opens, within } = work[action];
    if (opens) openers.set(`${product} ${operationOf(work[action])}`, id);
    if (openers.size > REMEMBERED) openers.delete(openers.keys().next().value ?? "");
    const windows = within?.map(({ after, seconds }) => ({ after: openers.get(`${product} ${after}`), seconds }));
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
      ...(windows && { windows }),
    };
  }
}
