// The parallel schedule: times an outline, and finds what limits it. The outline is checked first.
import { EventGraph } from "./event-graph.ts";
import { findFault, type Outline, repeatsFor, type Step } from "./outline.ts";
import { type Analysis, type CyclicPlan, PLAN_VERSION, type PlanStep, productWindow, type Timetable } from "./plan.ts";
import { Precedence } from "./precedence.ts";
import type { Study } from "./study.ts";
import { makespanOf } from "./timeline.ts";
import { measureUse } from "./use.ts";
import { steadyStarts } from "./windows/starts.ts";
import { partIn } from "./windows/windows.ts";

/**
 * Its bound is 0 until `withBound` gives it one. Undefined if no timing keeps its windows. Throws if the outline is no
 * plan for this order.
 */
export function schedule(study: Study, outline: Outline, count: number): CyclicPlan | undefined {
  const { shop, conflicts, order, windows } = study;
  const whole = order.objects.length === 0;
  const fault = findFault(shop, outline, whole ? 1 : count);
  if (fault) throw new Error(`The planner made an invalid plan: ${fault}.`);
  const timetable: Timetable = {
    setUp: outline.setUp.map((step) => planStep(study, step)),
    cycle: outline.cycle.map((step) => planStep(study, step)),
    runOut: outline.runOut.map((step) => planStep(study, step)),
    repeats: whole ? 0 : repeatsFor(outline, count),
    productsPerCycle: outline.perLap,
    sharedAtoms: conflicts.sharedAtoms,
    productAtoms: conflicts.productAtoms,
    ticksPerUnit: shop.ticksPerUnit,
    productNames: order.names,
    ...(windows.length > 0 && { windows: windows.map(({ ticks }) => ticks) }),
  };
  const makespan = makespanOf(timetable);
  const path = longestPath(timetable);
  const cyclic = timetable.cycle.length > 0;
  const timed = cyclic ? steadyState(timetable) : path;
  if (makespan === Infinity || !timed) return undefined;
  const { circuit, starts } = timed;
  const period = timetable.windows && !cyclic ? Math.round(makespan * shop.ticksPerUnit) : timed.period;
  for (const step of timetable.cycle) step.critical = false;
  for (const step of circuit) step.critical = true;

  const cycleTime = period / shop.ticksPerUnit / (cyclic ? outline.perLap : count);
  const named = order.objects;
  const analysis: Analysis = {
    gap: null,
    criticalCircuit: circuit.map(({ action, args, duration, resource }) => ({
      action,
      args: args.map((arg) => (typeof arg === "number" ? named[arg] : arg)),
      duration,
      resource,
    })),
    ...measureUse(study, cyclic ? outline.cycle : outline.setUp, starts, period, cyclic ? outline.perLap : 0, circuit),
  };
  return { version: PLAN_VERSION, count, cycleTime, makespan, lowerBound: 0, analysis, ...timetable };
}

function planStep({ shop, conflicts, resources, doers, windows }: Study, { action, product }: Step): PlanStep {
  const { name, args, cost } = shop.task.actions[action];
  return {
    action: name,
    args: args.map((arg) => (shop.objects.includes(arg) ? shop.objects.indexOf(arg) : arg)),
    ...(product === undefined ? {} : { product }),
    duration: cost,
    reads: conflicts.reads[action],
    changes: conflicts.changes[action],
    resource: resources[doers[action]]?.name ?? name,
    critical: false,
    ...partIn(windows, action),
  };
}

/** In ticks. */
interface Timed {
  period: number;
  circuit: PlanStep[];
  starts: Float64Array;
}

/** Marks the longest path through the order, with only as many laps as it takes to fill the cell twice over. */
function longestPath(plan: Timetable): Timed {
  const laps = Math.min(plan.repeats, 2 * productWindow(plan));
  const runs = [plan.setUp, ...Array.from({ length: laps }, () => plan.cycle), plan.runOut];
  const steps = runs.flat();
  const precedence = new Precedence(plan);
  const graph = new EventGraph();
  graph.reset(steps.length);
  runs.forEach((run, index) => {
    for (const step of run) {
      const node = graph.addNode(Math.round(step.duration * plan.ticksPerUnit));
      for (const before of precedence.add(step, Math.max(0, index - 1) * plan.productsPerCycle, node))
        graph.waitFor(before);
    }
  });
  const period = graph.longestPath();
  const circuit = graph.circuit.toReversed().map((node) => steps[node]);
  for (const step of circuit) step.critical = true;
  return { period, circuit, starts: graph.times };
}

/** The waits of a lap that has enough laps before it are those of every lap. */
function steadyState(plan: Timetable): Timed | undefined {
  const { cycle, productsPerCycle } = plan;
  const precedence = new Precedence(plan);
  const graph = new EventGraph();
  graph.reset(cycle.length);
  const last = productWindow(plan) + 1;
  for (let lap = 0; lap <= last; lap++) {
    cycle.forEach((step, node) => {
      const after = precedence.add(step, lap * productsPerCycle, lap * cycle.length + node);
      if (lap < last) return;
      graph.addNode(Math.round(step.duration * plan.ticksPerUnit));
      for (const id of after) {
        const laps = last - Math.floor(id / cycle.length);
        if (laps === 0) graph.waitFor(id % cycle.length);
        else graph.wrap(id % cycle.length, node, laps);
      }
    });
  }
  const period = graph.period(0, Infinity);
  const circuit = graph.circuit.toReversed().map((node) => cycle[node]);
  if (plan.windows) {
    const kept = steadyStarts(plan, period);
    const slower = kept.circuit?.toReversed().map(({ from }) => cycle[from]);
    return kept.clash ? undefined : { period: kept.period, circuit: slower ?? circuit, starts: kept.times };
  }
  graph.settle(period);
  return { period, circuit, starts: graph.times };
}
