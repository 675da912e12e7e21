// How many steps a state is at least from the goal.
import { type Bits, has } from "../../search/bits.ts";
import { LmCut } from "../../search/lm-cut.ts";
import type { Model } from "../../search/model.ts";
import { withUnitCosts } from "../core/engine.ts";

export class StepBound {
  readonly #model: Model;
  readonly #cuts: LmCut | undefined;

  constructor(model: Model, landmarks: boolean) {
    this.#model = model;
    this.#cuts = landmarks ? new LmCut(withUnitCosts(model), model.goal) : undefined;
  }

  of(state: Bits): number {
    return Math.max(this.#byGoals(state), this.#cuts?.estimate(state) ?? 0);
  }

  /** The work done since this was last asked. */
  takeWork(): number {
    if (!this.#cuts) return 0;
    const { passes } = this.#cuts;
    this.#cuts.passes = 0;
    return passes * this.#model.size;
  }

  /** The paper's bound: at best, the actions that add the most missing goals can all be taken, and none repeats a goal. */
  #byGoals(state: Bits): number {
    const { goal, achievers } = this.#model;
    const missing = goal.filter((fact) => !has(state, fact));
    const gains = new Map<number, number>();
    for (const fact of missing) for (const action of achievers[fact]) gains.set(action, (gains.get(action) ?? 0) + 1);
    const best = [...gains.values()].sort((a, b) => b - a);
    let steps = 0;
    for (let left = missing.length; left > 0; left -= best[steps++]) if (steps === best.length) return Infinity;
    return steps;
  }
}
