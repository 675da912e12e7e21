// Starts each step of a plan as early as the steps before it allow, in memory that does not grow with the order.
import { type PlanStep, productWindow, type Timetable } from "./plan.ts";
import { keptStarts } from "./windows/starts.ts";

/** Times are in ticks. */
export class Timeline {
  /** All that it remembers: until when each atom is changed, and read; each record's product; the latest end. */
  readonly memory: Float64Array;
  readonly window: number;
  readonly atomCount: number;
  private readonly plan: Timetable;

  constructor(plan: Timetable) {
    this.plan = plan;
    this.window = productWindow(plan);
    this.atomCount = plan.sharedAtoms + this.window * plan.productAtoms;
    this.memory = new Float64Array(2 * this.atomCount + this.window + 1);
    this.memory.fill(-1, 2 * this.atomCount, -1);
  }

  get latestEnd(): number {
    return this.memory[this.memory.length - 1];
  }

  ticks(step: PlanStep): number {
    return Math.round(step.duration * this.plan.ticksPerUnit);
  }

  /** Returns the step's start. `shift` is added to its product. */
  place(step: PlanStep, shift: number): number {
    const { memory, atomCount } = this;
    const { sharedAtoms } = this.plan;
    const record = step.product === undefined ? 0 : this.recordOf(step.product + shift);
    let start = 0;
    for (const atom of step.reads) start = Math.max(start, memory[atom < sharedAtoms ? atom : atom + record]);
    for (const atom of step.changes) {
      const at = atom < sharedAtoms ? atom : atom + record;
      start = Math.max(start, memory[at], memory[atomCount + at]);
    }
    const end = start + this.ticks(step);
    for (const atom of step.reads) {
      const at = atomCount + (atom < sharedAtoms ? atom : atom + record);
      if (end > memory[at]) memory[at] = end;
    }
    for (const atom of step.changes) memory[atom < sharedAtoms ? atom : atom + record] = end;
    if (end > this.latestEnd) memory[memory.length - 1] = end;
    return start;
  }

  private recordOf(product: number): number {
    const { memory, atomCount } = this;
    const { sharedAtoms, productAtoms } = this.plan;
    const seat = product % this.window;
    const record = seat * productAtoms;
    if (memory[2 * atomCount + seat] !== product) {
      memory[2 * atomCount + seat] = product;
      const first = sharedAtoms + record;
      memory.fill(0, first, first + productAtoms).fill(0, atomCount + first, atomCount + first + productAtoms);
    }
    return record;
  }
}

/**
 * Exact, in a time that does not grow with the order. A run of repetitions is a convex function of the timeline's
 * memory. So if it adds the same amounts twice in a row, and would add them at the far end, it does all the way.
 * Infinity, if the plan has windows that cannot be kept.
 */
export function makespanOf(plan: Timetable): number {
  if (plan.windows) return (keptStarts(plan)?.makespan ?? Infinity) / plan.ticksPerUnit;
  const timeline = new Timeline(plan);
  const { memory } = timeline;
  const repeat = (from: number, count: number): void => {
    for (let lap = from; lap < from + count; lap++) {
      for (const step of plan.cycle) timeline.place(step, lap * plan.productsPerCycle);
    }
  };
  for (const step of plan.setUp) timeline.place(step, 0);
  let done = 0;
  for (let stride = timeline.window, factor = 2; plan.repeats - done > 4 * stride; stride *= factor++) {
    repeat(done, stride);
    done += stride;
    const base = memory.slice();
    repeat(done, stride);
    const once = memory.slice();
    const after = (strides: number): Float64Array => base.map((value, i) => value + strides * (once[i] - value));
    const holdsAt = (strides: number): boolean => {
      memory.set(after(strides));
      repeat(done + strides * stride, stride);
      return after(strides + 1).every((value, i) => value === memory[i]);
    };
    const most = Math.floor((plan.repeats - done) / stride);
    const strides = holdsAt(1) && holdsAt(most - 1) ? most : 1;
    memory.set(after(strides));
    done += strides * stride;
  }
  repeat(done, plan.repeats - done);
  for (const step of plan.runOut) timeline.place(step, plan.repeats * plan.productsPerCycle);
  return timeline.latestEnd / plan.ticksPerUnit;
}
