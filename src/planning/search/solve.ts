// Anytime planning. A greedy search finds a first plan; then restarting weighted A* (as in LAMA), two ways of repairing
// the best plan, and A* with LM-cut take turns until one proves that nothing is cheaper or the budget ends.
import type { Task } from "../task.ts";
import { astar } from "./astar.ts";
import { findLandmarks, type Landmark } from "./landmarks.ts";
import { lazySearch } from "./lazy.ts";
import { Model } from "./model.ts";
import { canHoldTogether } from "./mutexes.ts";
import { type Context, cheaper, type Ending, type Search } from "./search.ts";
import { dropNeedlessSteps, searchNeighbourhood } from "./shorten.ts";
import { replanWindows } from "./windows.ts";

export interface SolveOptions {
  /** Gives nearly all the effort to A*. If the budget ends first, the result may still be a plan that is only `found`. */
  optimal?: boolean;
  seed?: number;
  /** Over all the searches. The same task, seed and budget give the same plan. */
  maxExpansions?: number;
  /** Roughly the most that the searches' tables may hold together. */
  maxBytes?: number;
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

const MAX_BYTES = 2 ** 30;
const WEIGHTS = [5, 3, 2, 1.5, 1];
const WORK_BETWEEN_CHECKS = 100_000;
/** With `optimal`, A* runs alone for this long, which is all that a small task takes. */
const HEAD_START = 5e6;

interface Lane {
  search: Search<Ending | undefined>;
  /** Its part of the processor. */
  share: number;
  /** Work done, divided by its share. The lane with the least goes next. */
  clock: number;
}

function seededRandom(seed: number): () => number {
  let counter = seed;
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    const mixed = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((again ^ (again >>> 16)) >>> 0) / 2 ** 32;
  };
}

function* restartingSearch(context: Context): Search<Ending> {
  const { model } = context;
  const landmarks: Landmark[] = findLandmarks(model);
  let ending = yield* lazySearch(context, { landmarks, costs: model.costs.map(() => 1), weight: Infinity });
  // A surcharge on every step keeps free operators from hiding the distance to the goal.
  const least = model.costs.reduce((low, cost) => (cost > 0 ? Math.min(low, cost) : low), Infinity);
  const costs = model.costs.map((cost) => cost + (least < Infinity ? least : 1));
  for (let round = 0; ending === "improved" || (ending === "out-of-memory" && round < WEIGHTS.length); round++) {
    ending = yield* lazySearch(context, { landmarks, costs, weight: WEIGHTS[round] ?? 1 });
  }
  return ending;
}

function* shorten(context: Context): Search<undefined> {
  const { model, best } = context;
  for (let size = 1000, tidied = Infinity, fits = true; fits; ) {
    if (best.cost < tidied) best.offer(yield* dropNeedlessSteps(model, best.plan));
    tidied = best.cost;
    fits = (yield* searchNeighbourhood(context, size + 8 * best.plan.length)) && size < context.maxBytes;
    if (best.cost === tidied) size *= 2;
  }
}

export function solve(task: Task, options: SolveOptions = {}): Solution {
  const { optimal = false, seed = 0, maxExpansions = Infinity, maxBytes = MAX_BYTES, shouldStop, onPlan } = options;
  const model = new Model(task);
  if (model.compatible && !canHoldTogether(model.compatible, model.goal))
    return { status: "unsolvable", expansions: 0 };

  const actionsOf = (plan: number[]): number[] => plan.map((operator) => model.operators[operator].action);
  const lanes: Lane[] = [];
  let now = 0;
  let unchecked = Infinity;
  const best = {
    plan: [] as number[],
    cost: Infinity,
    offer(plan: number[]): void {
      const cost = model.costOf(plan);
      if (!cheaper(cost, best.cost)) return;
      if (best.cost === Infinity) {
        lanes.push(
          { search: shorten(context), share: 1, clock: now },
          { search: replanWindows(context), share: 2, clock: now },
        );
        proof.share = optimal ? 40 : 2;
      }
      best.plan = plan;
      best.cost = cost;
      unchecked = Infinity;
      onPlan?.(actionsOf(plan), cost);
    },
  };
  const context: Context = { model, best, random: seededRandom(seed), maxBytes: maxBytes / 3 };
  const proof: Lane = {
    search: astar(context, { start: model.start, goal: model.goal, best, weight: 1 }),
    share: optimal ? 2 : 0.05,
    clock: optimal ? -HEAD_START : 1,
  };
  lanes.push({ search: restartingSearch(context), share: 1, clock: 0 }, proof);

  let expansions = 0;
  let proved = false;
  while (!proved && lanes.length > 0 && expansions < maxExpansions) {
    if (unchecked > WORK_BETWEEN_CHECKS) {
      if (shouldStop?.()) break;
      unchecked = 0;
    }
    let lane = lanes[0];
    for (const other of lanes) if (other.clock < lane.clock) lane = other;
    now = lane.clock;
    const turn = lane.search.next();
    if (turn.done) {
      proved = turn.value === "proved";
      lanes.splice(lanes.indexOf(lane), 1);
    } else {
      expansions++;
      unchecked += turn.value;
      lane.clock += turn.value / lane.share;
    }
  }
  if (best.cost === Infinity) return { status: proved ? "unsolvable" : "gave-up", expansions };
  return { status: proved ? "optimal" : "found", plan: actionsOf(best.plan), cost: best.cost, expansions };
}
