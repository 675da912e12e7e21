// Start times that keep a plan's windows, which may mean starting a step later than it could. The laps near either end
// of an order are timed one by one and those between strictly periodically, so the work does not grow with the order.
import { type PlanStep, productWindow, type Timetable } from "../plan.ts";
import { Precedence } from "../precedence.ts";
import { LagGraph, type Solution } from "./lag-graph.ts";
import { MARGIN } from "./windows.ts";

/** In ticks. */
export interface Starts {
  makespan: number;
  /** `id` counts the order's steps from 0. */
  of(id: number): number;
}

/** A step as it is run: for which lap's products, and as which node of the graph, how many periods on. */
interface Occurrence {
  step: PlanStep;
  shift: number;
  node: number;
  lap: number;
}

const ticksOf = (plan: Timetable, { duration }: PlanStep): number => Math.round(duration * plan.ticksPerUnit);
/** Rounding every start down keeps every lag that is a whole number of ticks. */
const whole = (ticks: number): number => Math.floor(ticks + 1e-3);

/** Only the arcs that end at `from` or later are drawn. */
function graphOf(plan: Timetable, run: readonly Occurrence[], size: number, from = 0): LagGraph {
  const graph = new LagGraph(size);
  const precedence = new Precedence(plan);
  const open = new Map<string, Occurrence>();
  run.forEach((one, id) => {
    const { step, shift, node, lap } = one;
    const key = (window: number): string => `${window} ${step.product === undefined ? "" : step.product + shift}`;
    const after = precedence.add(step, shift, id);
    if (id >= from) {
      for (const before of after.map((other) => run[other]))
        graph.wait(before.node, node, ticksOf(plan, before.step), lap - before.lap);
      for (const window of step.closes ?? []) {
        const [opener, max = Infinity] = [open.get(key(window)), plan.windows?.[window]];
        if (opener) graph.limit(window, opener.node, node, ticksOf(plan, opener.step) + max, lap - opener.lap);
      }
    }
    for (const window of step.opens ?? []) open.set(key(window), one);
  });
  return graph;
}

/** The steady state, with a node for each step of the cycle. The period is at least `least`. */
export function steadyStarts(plan: Timetable, least = 0): Solution {
  const { cycle, productsPerCycle } = plan;
  const run = Array.from({ length: productWindow(plan) + 2 }, (_, lap) =>
    cycle.map((step, node) => ({ step, shift: lap * productsPerCycle, node, lap })),
  ).flat();
  return graphOf(plan, run, cycle.length, run.length - cycle.length).solve(least, false);
}

/** Undefined if the windows cannot be kept in this order of steps. */
export function keptStarts(plan: Timetable): Starts | undefined {
  const { setUp, cycle, runOut, repeats, productsPerCycle, windows = [] } = plan;
  // No wait or window spans this many laps, so as many periodic ones stand for any number.
  const span = Math.ceil(productWindow(plan) / productsPerCycle) + 1;
  const periodic = repeats > 3 * span ? span : 0;
  const laps = Math.min(repeats, 3 * span);
  const head = setUp.length + span * cycle.length;
  /** For an order with so many periodic laps. */
  const place = (id: number, middle: number): { node: number; lap: number } => {
    if (middle === 0 || id < head) return { node: id, lap: 0 };
    const lap = Math.min(middle, Math.floor((id - head) / cycle.length));
    return { node: id - Math.min(lap, middle - 1) * cycle.length, lap };
  };
  const run = [setUp, ...Array.from({ length: laps }, () => cycle), runOut]
    .flatMap((steps, i) => steps.map((step) => ({ step, shift: Math.max(0, i - 1) * productsPerCycle })))
    .map((one, id): Occurrence => ({ ...one, ...place(id, periodic) }));
  const steady = periodic > 0 ? steadyStarts(plan) : undefined;
  if (steady?.clash) return undefined;
  const graph = graphOf(plan, run, run.length);
  const middle = periodic > 0 ? repeats - 2 * span : 0;

  const timed = (margin: number): Starts | undefined => {
    const narrowing = (window: number): number => Math.floor(margin * windows[window]);
    const { times, period, clash } = graph.solve(steady?.period ?? 0, true, narrowing);
    if (clash) return undefined;
    const at = (node: number, lap: number): number => whole(times[node] + lap * period);
    const ends = run.map(
      ({ step, node, lap }) => at(node, lap > 0 ? lap + middle - periodic : 0) + ticksOf(plan, step),
    );
    return {
      makespan: ends.reduce((latest, end) => Math.max(latest, end), 0),
      of(id) {
        const { node, lap } = place(id, middle);
        return at(node, lap);
      },
    };
  };
  const bare = timed(0);
  if (!bare) return undefined;
  for (const margin of [MARGIN, MARGIN / 2, MARGIN / 4]) {
    const safer = timed(margin);
    if (safer && safer.makespan <= bare.makespan) return safer;
  }
  return bare;
}
