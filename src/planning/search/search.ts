// What all the searches share: how they take turns, and the best plan that they try to beat.
import type { Random } from "../random.ts";
import type { Model } from "./model.ts";

/**
 * A search yields after each expansion, with an estimate of the work done (see `Model.size`). The caller shares the
 * processor by that figure and not by a clock, so a run can be repeated exactly.
 */
export type Search<Result> = Generator<number, Result, void>;

/** `proved`: no plan is cheaper than the incumbent, or there is none at all if the incumbent is empty. */
export type Ending = "proved" | "improved" | "out-of-memory";

export interface Incumbent {
  /** Infinite while there is no plan. */
  readonly cost: number;
  /** Operators of the model. Ignored unless it is cheaper. */
  offer(plan: number[]): void;
}

export interface Context {
  model: Model;
  best: Incumbent & { readonly plan: readonly number[] };
  random: Random;
  /** For each search. */
  maxBytes: number;
}

/** Less by more than the rounding of a sum of fractions. */
export const cheaper = (cost: number, than: number): boolean => cost < than * (1 - 1e-12);

/** Undefined if the search has not ended after this many expansions. */
export function* within<Result>(expansions: number, search: Search<Result>): Search<Result | undefined> {
  for (let spent = 0; spent < expansions; spent++) {
    const turn = search.next();
    if (turn.done) return turn.value;
    yield turn.value;
  }
  return undefined;
}
