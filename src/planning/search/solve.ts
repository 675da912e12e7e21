// Anytime planning. Several searches take turns, first to find a plan and then to improve it, until one proves that
// nothing is cheaper or the budget ends.
import { Random } from "../random.ts";
import type { Task } from "../task.ts";
import { Model } from "./model.ts";
import { canHoldTogether } from "./mutexes.ts";
import { LANES, Portfolio } from "./portfolio.ts";
import { type Context, cheaper, type Ending, type Search } from "./search.ts";

export interface SolveOptions {
  /** Gives nearly all the effort to A*. If the budget ends first, the result may still be a plan that is only `found`. */
  optimal?: boolean;
  seed?: number;
  /** Over all the searches. The same task, seed and budget give the same plan. */
  maxExpansions?: number;
  /** A larger budget that holds while there is no plan. */
  patience?: number;
  /** Roughly the most that the searches' tables may hold together. */
  maxBytes?: number;
  /** A valid plan to start from. `onPlan` is called with it too. */
  firstPlan?: readonly number[];
  /** One more search for a first plan, which takes turns with the planner's own if they are slow to find one. */
  reserve?(context: Context): Search<Ending | undefined>;
  /** Asked often, and after every plan. */
  shouldStop?(): boolean;
  /** Called with each plan that is cheaper than the last. */
  onPlan?(plan: number[], cost: number): void;
}

/** `optimal` and `unsolvable` are proved. `found` and `gave-up` mean that the budget or the memory ended first. */
export type Solution = { expansions: number } & (
  | { status: "optimal" | "found" /** Indices into the task's actions. */; plan: number[]; cost: number }
  | { status: "unsolvable" | "gave-up"; plan?: undefined; cost?: undefined }
);

export const MAX_BYTES = 2 ** 30;
export const WORK_BETWEEN_CHECKS = 100_000;

export function solve(task: Task, options: SolveOptions = {}): Solution {
  const { optimal = false, seed = 0, maxExpansions = Infinity, maxBytes = MAX_BYTES, shouldStop, onPlan } = options;
  const model = Model.of(task);
  if (model.compatible && !canHoldTogether(model.compatible, model.goal))
    return { status: "unsolvable", expansions: 0 };

  const actionsOf = (plan: number[]): number[] => plan.map((operator) => model.operators[operator].action);
  let unchecked = Infinity;
  const best = {
    plan: [] as number[],
    cost: Infinity,
    offer(plan: number[]): void {
      const cost = model.costOf(plan);
      if (!cheaper(cost, best.cost)) return;
      if (best.cost === Infinity) portfolio.turnToImproving();
      best.plan = plan;
      best.cost = cost;
      unchecked = Infinity;
      onPlan?.(actionsOf(plan), cost);
    },
  };
  const context = { model, best, random: new Random(seed), maxBytes: maxBytes / LANES };
  const portfolio = new Portfolio(context, optimal, options.reserve?.(context));
  if (options.firstPlan) {
    const operatorOf = new Map(model.operators.map(({ action }, operator) => [action, operator]));
    best.offer(options.firstPlan.flatMap((action) => operatorOf.get(action) ?? []));
  }

  const budget = (): number => Math.max(maxExpansions, best.cost === Infinity ? (options.patience ?? 0) : 0);
  let expansions = 0;
  let proved = false;
  while (!proved && portfolio.lanes.length > 0 && expansions < budget()) {
    if (unchecked > WORK_BETWEEN_CHECKS) {
      if (shouldStop?.()) break;
      unchecked = 0;
    }
    const lane = portfolio.next();
    const turn = lane.search.next();
    if (turn.done) portfolio.lanes = portfolio.lanes.filter((other) => other !== lane);
    else {
      expansions++;
      unchecked += turn.value;
      lane.clock += turn.value / lane.share;
    }
    proved = turn.value === "proved" || best.cost === 0;
  }
  if (best.cost === Infinity) return { status: proved ? "unsolvable" : "gave-up", expansions };
  return { status: proved ? "optimal" : "found", plan: actionsOf(best.plan), cost: best.cost, expansions };
}
