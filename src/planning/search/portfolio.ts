// Which searches run, and with what share of the work: some until there is a first plan, others to improve it.
import { astar } from "./astar.ts";
import { findLandmarks, type Landmark } from "./landmarks.ts";
import { greedySearch, lazySearch } from "./lazy.ts";
import type { Context, Ending, Search } from "./search.ts";
import { shorten } from "./shorten.ts";
import { stagedSearch } from "./stages.ts";
import { widthSearch } from "./width.ts";
import { replanWindows } from "./windows.ts";

export interface Lane {
  search: Search<Ending | undefined>;
  share: number;
  /** Work done, divided by the share. The lane with the least goes next. */
  clock: number;
}

/** The most searches that hold large tables at one time. */
export const LANES = 4;

const WEIGHTS = [5, 3, 2, 1.5, 1];
/** The work for which the likeliest search runs alone. It is all that a small task takes. */
const HEAD_START = 2e6;
/** The work that each search gets before a reserve is called on. */
const RESERVE_WAIT = 1e7;

/** LAMA's restarting weighted A*: each plan lowers the weight. */
function* restartingSearch(context: Context, landmarks: () => Landmark[]): Search<Ending> {
  // A surcharge on every step keeps free operators from hiding the distance to the goal.
  const least = context.model.costs.reduce((low, cost) => (cost > 0 ? Math.min(low, cost) : low), Infinity);
  const costs = context.model.costs.map((cost) => cost + (least < Infinity ? least : 1));
  for (let round = 0; ; round++) {
    const ending = yield* lazySearch(context, { landmarks: landmarks(), costs, weight: WEIGHTS[round] ?? 1 });
    if (ending === "proved" || (ending === "out-of-memory" && round >= WEIGHTS.length - 1)) return ending;
  }
}

export class Portfolio {
  lanes: Lane[];
  readonly #context: Context;
  readonly #optimal: boolean;
  readonly #proof: Lane;
  #landmarks: Landmark[] | undefined;

  constructor(context: Context, optimal: boolean, reserve?: Search<Ending | undefined>) {
    const { model, best } = context;
    this.#context = context;
    this.#optimal = optimal;
    const proof = astar(context, { start: model.start, goal: model.goal, best, weight: 1 });
    this.#proof = { search: proof, share: optimal ? 4 : 0.2, clock: optimal ? -HEAD_START : HEAD_START };
    this.lanes = [
      { search: this.#greedy(), share: 1, clock: 0 },
      { search: widthSearch(context), share: 1, clock: HEAD_START },
      { search: stagedSearch(context), share: 1, clock: HEAD_START },
      this.#proof,
      ...(reserve ? [{ search: reserve, share: 1, clock: RESERVE_WAIT }] : []),
    ];
  }

  /** Once there is a plan. Only A* carries on. */
  turnToImproving(): void {
    const context = this.#context;
    const proving = this.lanes.includes(this.#proof) ? [this.#proof] : [];
    this.#proof.share = this.#optimal ? 40 : 2;
    this.#proof.clock = Math.min(0, this.#proof.clock);
    this.lanes = [
      { search: shorten(context), share: 1, clock: 0 },
      { search: replanWindows(context), share: 2, clock: 0 },
      { search: restartingSearch(context, () => this.#findLandmarks()), share: 1, clock: 0 },
      ...proving,
    ];
  }

  next(): Lane {
    let next = this.lanes[0];
    for (const lane of this.lanes) if (lane.clock < next.clock) next = lane;
    return next;
  }

  *#greedy(): Search<Ending> {
    return yield* greedySearch(this.#context, this.#findLandmarks());
  }

  #findLandmarks(): Landmark[] {
    this.#landmarks ??= findLandmarks(this.#context.model);
    return this.#landmarks;
  }
}
