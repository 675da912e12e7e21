// Plans made from other plans, with no search.
import type { CyclicPlan } from "./plan.ts";
import { makespanOf } from "./timeline.ts";
import { totals } from "./use.ts";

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
