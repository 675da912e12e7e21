// Plans made from other plans, with no search.
import type { CyclicPlan } from "./plan.ts";
import { makespanOf } from "./timeline.ts";

/** The same plan with more laps or fewer. At least one must remain. */
export function resized(plan: CyclicPlan, count: number): CyclicPlan {
  const repeats = plan.repeats + (count - plan.count) / plan.productsPerCycle;
  if (!Number.isInteger(repeats) || repeats < 1) throw new RangeError(`This cycle cannot make ${count} products.`);
  return { ...plan, count, repeats, makespan: makespanOf({ ...plan, repeats }) };
}

/** An order too small to reach the steady state still says what that would be. */
export function withSteadyState(short: CyclicPlan, long: CyclicPlan): CyclicPlan {
  if (short.repeats > 0) return short;
  const { cycle, productsPerCycle, cycleTime, analysis } = long;
  return { ...short, cycle, productsPerCycle, cycleTime, analysis };
}

export function withBound(plan: CyclicPlan, lowerBound: number): CyclicPlan {
  const gap = plan.cycleTime > 0 ? Math.max(0, 1 - lowerBound / plan.cycleTime) : 0;
  return { ...plan, lowerBound, analysis: { ...plan.analysis, gap } };
}
