// Plans made from other plans, with no search.
import type { CyclicPlan } from "./plan.ts";
import { makespanOf } from "./timeline.ts";
import { totals } from "./use.ts";

const lapsFor = (plan: CyclicPlan, count: number): number =>
  plan.repeats + (count - plan.count) / plan.productsPerCycle;

/** At least one lap must remain, and the windows must still be kept. */
export const canResize = (plan: CyclicPlan, count: number): boolean =>
  plan.repeats > 0 &&
  Number.isInteger(lapsFor(plan, count)) &&
  lapsFor(plan, count) >= 1 &&
  (!plan.windows || makespanOf({ ...plan, repeats: lapsFor(plan, count) }) < Infinity);

/** The same plan with more laps or fewer. */
export function resized(plan: CyclicPlan, count: number): CyclicPlan {
  const repeats = lapsFor(plan, count);
  if (!canResize(plan, count)) throw new RangeError(`This cycle cannot make ${count} products.`);
  return { ...plan, count, repeats, makespan: makespanOf({ ...plan, repeats }) };
}

/** An order too small to reach the steady state still says what that would be. */
export function withSteadyState(short: CyclicPlan, long: CyclicPlan): CyclicPlan {
  if (short.repeats > 0) return short;
  const { cycle, productsPerCycle, cycleTime, analysis } = long;
  return { ...short, cycle, productsPerCycle, cycleTime, analysis };
}

export function withBound(plan: CyclicPlan, bound: number): CyclicPlan {
  // The bound is rounded down, and the cycle time is not.
  const lowerBound = Math.abs(plan.cycleTime - bound) * plan.ticksPerUnit < 2e-4 ? plan.cycleTime : bound;
  const gap = plan.cycleTime === lowerBound ? 0 : lowerBound > 0 ? plan.cycleTime / lowerBound - 1 : null;
  return { ...plan, lowerBound, analysis: { ...plan.analysis, gap } };
}

/** The same plan, for a caller that knows which device does each action. */
export function withResources(plan: CyclicPlan, resourceOf: (action: string) => string): CyclicPlan {
  const renamed = <Step extends { action: string }>(steps: Step[]): Step[] =>
    steps.map((step) => ({ ...step, resource: resourceOf(step.action) }));
  const timeBy = (steps: { action: string; duration: number }[]): [string, number][] =>
    totals(steps.map(({ action, duration }) => [resourceOf(action), duration]));
  const { setUp, cycle, runOut, analysis } = plan;
  const [steps, period] = cycle.length > 0 ? [cycle, plan.cycleTime * plan.productsPerCycle] : [setUp, plan.makespan];
  return {
    ...plan,
    setUp: renamed(setUp),
    cycle: renamed(cycle),
    runOut: renamed(runOut),
    analysis: {
      ...analysis,
      bottleneck: timeBy(analysis.criticalCircuit)[0]?.[0],
      resources: timeBy(steps).map(([name, time]) => ({
        name,
        utilisation: period > 0 ? Math.min(1, time / period) : 0,
      })),
      criticalCircuit: renamed(analysis.criticalCircuit),
    },
  };
}
