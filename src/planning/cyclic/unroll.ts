// Lists a cyclic plan's steps one by one, with their times and their partial order, in flat memory.
import { fillArgs, type PlanStep, productObjects, type Timetable } from "./plan.ts";
import { include, Precedence } from "./precedence.ts";
import { Timeline } from "./timeline.ts";
import { keptStarts } from "./windows/starts.ts";

export interface TimedStep {
  /** Counts from 0, in an order that is a valid sequential plan and is roughly by start time. */
  id: number;
  action: string;
  args: readonly string[];
  /** From 0. */
  product?: number;
  start: number;
  duration: number;
  /** Lower ids. Through these, it comes after every earlier step that it interferes with. */
  after: number[];
  resource: string;
  critical: boolean;
}

export function* unroll(plan: Timetable): Iterable<TimedStep> {
  const timeline = new Timeline(plan);
  const precedence = new Precedence(plan);
  const seats = Array.from({ length: timeline.window }, () => ({ product: -1, objects: [] as string[] }));
  const kept = plan.windows && keptStarts(plan);
  let id = 0;
  const place = (step: PlanStep, shift: number): number => (kept ? kept.of(id) : timeline.place(step, shift));
  const timed = (step: PlanStep, shift: number, start: number, after: number[]): TimedStep => {
    const product = step.product === undefined ? undefined : step.product + shift;
    const seat = seats[(product ?? 0) % seats.length];
    if (product !== undefined && seat.product !== product) {
      seat.product = product;
      seat.objects = productObjects(plan.productNames, product);
    }
    const { action, duration, resource, critical } = step;
    const args = fillArgs(step, seat.objects);
    return { id: id++, action, args, product, start: start / plan.ticksPerUnit, duration, after, resource, critical };
  };
  function* once(steps: PlanStep[], shift: number): Iterable<TimedStep> {
    for (const step of steps) yield timed(step, shift, place(step, shift), precedence.add(step, shift, id));
  }

  yield* once(plan.setUp, 0);
  const cycle = withStandingReads(plan);
  for (let lap = 0; lap < plan.repeats; lap++) {
    const shift = lap * plan.productsPerCycle;
    for (const { step, rest, standing, readers } of cycle) {
      const start = place(step, shift);
      const after = precedence.add(rest, shift, id);
      if (standing.length > 0) {
        // Waiting for an earlier repetition that is over anyway lets this one stand in for it from now on.
        if (readers.length > 0 && readers[0].end <= start) include(after, readers.shift()?.id ?? -1);
        else precedence.addChangers(standing, after);
        readers.push({ id, end: start + timeline.ticks(step) });
      }
      yield timed(step, shift, start, after);
    }
  }
  for (const { standing, readers } of cycle) for (const reader of readers) precedence.addReader(standing, reader.id);
  yield* once(plan.runOut, plan.repeats * plan.productsPerCycle);
}

interface CycleStep {
  step: PlanStep;
  /** The shared atoms that it reads and the cycle never changes, whose readers would otherwise pile up. */
  standing: number[];
  /** The step without them. */
  rest: PlanStep;
  readers: { id: number; end: number }[];
}

function withStandingReads({ setUp, cycle, runOut, sharedAtoms }: Timetable): CycleStep[] {
  const inCycle = new Set(cycle.flatMap((step) => step.changes));
  const outside = new Set([...setUp, ...runOut].flatMap((step) => step.changes));
  const stands = (atom: number): boolean => atom < sharedAtoms && !inCycle.has(atom);
  return cycle.map((step) => ({
    step,
    standing: step.reads.filter((atom) => stands(atom) && outside.has(atom)),
    rest: { ...step, reads: step.reads.filter((atom) => !stands(atom)) },
    readers: [],
  }));
}
