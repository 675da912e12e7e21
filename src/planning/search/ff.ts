// The FF heuristic (Hoffmann and Nebel): the cost of a plan that ignores deletes, built from the additive heuristic's
// best supporters (Keyder and Geffner).
import { type Bits, bitsOf, has, members } from "./bits.ts";
import { Heap } from "./heap.ts";
import type { Model } from "./model.ts";

/** Additive costs can double with each step; the cap keeps them finite. */
const CEILING = 1e100;

export class RelaxedPlan {
  readonly #model: Model;
  readonly #costs: Float64Array;
  readonly #goal: Bits;
  readonly #distance: Float64Array;
  readonly #supporter: Int32Array;
  readonly #missing: Int32Array;
  readonly #sum: Float64Array;
  readonly #chosen: Uint8Array;
  readonly #queue = new Heap();

  constructor(model: Model, costs: Float64Array) {
    this.#model = model;
    this.#costs = costs;
    this.#goal = bitsOf(model.goal, model.factCount);
    this.#distance = new Float64Array(model.factCount);
    this.#supporter = new Int32Array(model.factCount);
    this.#missing = new Int32Array(costs.length);
    this.#sum = new Float64Array(costs.length);
    this.#chosen = new Uint8Array(costs.length);
  }

  /** Infinite only where the goal cannot be reached. */
  estimate(state: Bits): number {
    if (!this.#explore(state)) return Infinity;
    const chosen = this.#chosen.fill(0);
    const open = [...this.#model.goal];
    let total = 0;
    for (let fact = open.pop(); fact !== undefined; fact = open.pop()) {
      const operator = this.#supporter[fact];
      if (has(state, fact) || chosen[operator]) continue;
      chosen[operator] = 1;
      total += this.#costs[operator];
      for (const need of this.#model.operators[operator].needs) open.push(need);
    }
    return total;
  }

  /** Whether the operator is in the relaxed plan of the state last estimated. */
  prefers(operator: number): boolean {
    return this.#chosen[operator] === 1;
  }

  /** After an infinite estimate: the goals that are out of reach. */
  lostGoals(): number[] {
    return this.#model.goal.filter((fact) => this.#distance[fact] === Infinity);
  }

  /** After a finite estimate: the additive cost of a goal. */
  distanceTo(goal: number): number {
    return this.#distance[goal];
  }

  #explore(state: Bits): boolean {
    const { start: readersStart, items: readers } = this.#model.flat.readers;
    const { start: addsStart, items: adds } = this.#model.flat.adds;
    const distance = this.#distance.fill(Infinity);
    const missing = this.#missing;
    const sum = this.#sum;
    const queue = this.#queue;
    missing.set(this.#model.needCounts);
    sum.set(this.#costs);
    queue.size = 0;
    const holding = members(state);
    for (const fact of holding) distance[fact] = 0;
    let goalsLeft = this.#model.goal.length;
    for (let next = 0; next < holding.length || queue.size > 0; next++) {
      const reachedAt = next < holding.length ? 0 : queue.topKey;
      const fact = next < holding.length ? holding[next] : queue.pop();
      if (reachedAt > distance[fact]) continue;
      if (has(this.#goal, fact) && --goalsLeft === 0) return true;
      for (let i = readersStart[fact], end = readersStart[fact + 1]; i < end; i++) {
        const operator = readers[i];
        sum[operator] += reachedAt;
        if (--missing[operator] > 0) continue;
        const through = Math.min(sum[operator], CEILING);
        for (let k = addsStart[operator]; k < addsStart[operator + 1]; k++) {
          if (through >= distance[adds[k]]) continue;
          distance[adds[k]] = through;
          this.#supporter[adds[k]] = operator;
          queue.push(adds[k], through);
        }
      }
    }
    return false;
  }
}
