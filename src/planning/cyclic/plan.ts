// A plan for an order of any size, in cyclic form: a set-up, a cycle that repeats, and a run-out. Plain JSON data.

export const PLAN_VERSION = 1;

export interface PlanStep {
  action: string;
  /** A number stands for that object of the step's product: 0, unless a product is made of several objects. */
  args: (string | number)[];
  /** From 0. Each repetition of the cycle that has gone before adds `productsPerCycle`. */
  product?: number;
  duration: number;
  /**
   * The atoms that order it against other steps: it may not overlap a step that changes what it reads or changes.
   * Those from `sharedAtoms` up are its own product's.
   */
  reads: number[];
  changes: number[];
  /** What does the work: its row in a Gantt chart. */
  resource: string;
  /** In the cycle: on the critical circuit. Elsewhere: on the longest path through the order. */
  critical: boolean;
  /** The windows of its product that open at its end, and that it must start within. */
  opens?: number[];
  closes?: number[];
}

/** The problem's own objects, product by product; or for each object of a product, a stem to put 1, 2, 3, … after. */
export type ProductNames = { listed: string[][] } | { stems: string[] };

export interface Timetable {
  setUp: PlanStep[];
  /** Empty if the task has no cycle. */
  cycle: PlanStep[];
  runOut: PlanStep[];
  /** 0 for an order too small to reach the steady state, which is then all set-up. */
  repeats: number;
  productsPerCycle: number;
  sharedAtoms: number;
  productAtoms: number;
  /** Times are summed as whole ticks, so that a million steps gather no rounding error. */
  ticksPerUnit: number;
  productNames: ProductNames;
  /** The length of each window, in ticks. Absent if the task has none. */
  windows?: number[];
}

export interface ResourceUse {
  name: string;
  /** The share of the cycle for which it works, from 0 to 1. */
  utilisation: number;
}

export interface Analysis {
  /** How much longer than the lower bound the cycle is, as a share of the bound. Null if no bound is known. */
  gap: number | null;
  /** The resource that does most of the work on the critical circuit. Absent if nothing limits the rate. */
  bottleneck?: string;
  /** Busiest first. */
  resources: ResourceUse[];
  /** Each place that holds one product at a time, and the share of the cycle for which it does. Fullest first. */
  places: { name: string; occupancy: number }[];
  /** The steps that set the cycle time: each waits for the one before it, and the first for the last. */
  criticalCircuit: { action: string; args: string[]; duration: number; resource: string }[];
  /** The most products that are under way at once. */
  productsInCell: number;
}

export interface CyclicPlan extends Timetable {
  version: typeof PLAN_VERSION;
  count: number;
  /** Per product, in the steady state. Without a cycle, the makespan over the count. */
  cycleTime: number;
  makespan: number;
  /** In the long run no plan, by any route, takes less time per product. */
  lowerBound: number;
  analysis: Analysis;
}

/** Products this far apart are never under way together, so they can take turns with one record. */
export function productWindow({ setUp, cycle, runOut }: Timetable): number {
  return [...setUp, ...cycle, ...runOut].reduce((most, step) => Math.max(most, step.product ?? 0), 0) + 1;
}

export function productObjects(names: ProductNames, product: number): string[] {
  return "listed" in names ? names.listed[product] : names.stems.map((stem) => `${stem}${product + 1}`);
}

export function fillArgs(step: PlanStep, objects: readonly string[]): string[] {
  return step.args.map((arg) => (typeof arg === "number" ? objects[arg] : arg));
}
