// Large-neighbourhood search: most activities keep their chains, and the learning search places the rest anew.
import { chain } from "./chain.ts";
import { Search } from "./learning/search.ts";
import { type Effort, type Model, modelOf } from "./model.ts";
import { asLag, makespanOf } from "./problem.ts";

const CONFLICTS = 150;

export class Neighbourhoods {
  private readonly model: Model;
  /** How many activities are set free: more after a search that ended, fewer after one that did not. */
  private size = 20;

  constructor(model: Model) {
    this.model = model;
  }

  /** A schedule that is shorter than `starts`, or another as long, or nothing. */
  step(effort: Effort, starts: readonly number[]): number[] | undefined {
    const { problem } = this.model;
    const { random } = effort;
    const count = Math.min(starts.length, Math.round(this.size));
    const all = random.shuffle([...starts.keys()]);
    if (random.chance(0.7)) all.sort((a, b) => starts[a] - starts[b]);
    const first = Math.max(0, Math.min(all.length - count, random.below(all.length) - (count >> 1)));
    const kept = chain(this.model, starts, new Set(all.slice(first, first + count)));
    const part = modelOf({ ...problem, lags: [...problem.lags, ...kept.map(asLag)] }, starts);
    const makespan = makespanOf(problem, starts);
    const search = new Search(part, makespan);
    // Unguided, it finds a different schedule of the same length, which keeps the search from standing still.
    const other = search.run(effort, makespan, CONFLICTS / 3);
    let best = Array.isArray(other) ? other : undefined;
    for (const limit = effort.conflicts + CONFLICTS; ; ) {
      const answer = search.run(
        effort,
        makespanOf(problem, best ?? starts) - 1,
        limit - effort.conflicts,
        best ?? starts,
      );
      if (Array.isArray(answer)) best = answer;
      else {
        this.size = Math.max(5, Math.min(starts.length, this.size * (answer === "none" ? 1.05 : 0.95)));
        return best;
      }
    }
  }
}
