// The LM-cut heuristic (Helmert and Domshlak), which never overestimates. A successor inherits its parent's cuts,
// except those that hold the operator applied (Pommerening and Helmert's local incremental computation).
import { type Bits, members } from "./bits.ts";
import { Heap } from "./heap.ts";
import type { Model } from "./model.ts";

/** Every plan uses one of these operators. */
interface Cut {
  operators: number[];
  cost: number;
}

const GOAL_ZONE = 1;
const BEFORE_ZONE = 2;

export class LmCut {
  /** Passes over the model so far. */
  passes = 0;
  readonly #model: Model;
  readonly #goal: readonly number[];
  /** What the cuts have left of each operator's cost. */
  readonly #left: Float64Array;
  readonly #parentLeft: Float64Array;
  #parentCuts: Cut[] = [];
  /** h-max. */
  readonly #distance: Float64Array;
  /** Each operator's most distant need, or -1 while it is out of reach. */
  readonly #supporter: Int32Array;
  readonly #missing: Int32Array;
  readonly #zone: Uint8Array;
  readonly #queue = new Heap();

  constructor(model: Model, goal: readonly number[]) {
    this.#model = model;
    this.#goal = goal;
    this.#left = model.costs.slice();
    this.#parentLeft = model.costs.slice();
    this.#distance = new Float64Array(model.factCount);
    this.#supporter = new Int32Array(model.costs.length);
    this.#missing = new Int32Array(model.costs.length);
    this.#zone = new Uint8Array(model.factCount);
  }

  /** Also makes this state the parent for `estimateSuccessor`. */
  estimate(state: Bits): number {
    this.#left.set(this.#model.costs);
    this.#parentCuts = [];
    const total = this.#addCuts(state, this.#parentCuts);
    this.#parentLeft.set(this.#left);
    return total;
  }

  /** Stops early, with a value that is still a lower bound, once that reaches `enough`. */
  estimateSuccessor(state: Bits, operator: number, enough = Infinity): number {
    this.#left.set(this.#parentLeft);
    let kept = 0;
    for (const { operators, cost } of this.#parentCuts) {
      if (!operators.includes(operator)) kept += cost;
      else for (const member of operators) this.#left[member] += cost;
    }
    return kept >= enough ? kept : kept + this.#addCuts(state, []);
  }

  #addCuts(state: Bits, cuts: Cut[]): number {
    const holding = members(state);
    const distance = this.#distance;
    this.#explore(holding);
    for (let total = 0; ; ) {
      let farthest = this.#goal[0];
      for (const fact of this.#goal) if (distance[fact] > distance[farthest]) farthest = fact;
      if (distance[farthest] === 0) return total;
      if (distance[farthest] === Infinity) return Infinity;
      const operators = this.#findCut(holding, farthest);
      let cost = Infinity;
      for (const operator of operators) cost = Math.min(cost, this.#left[operator]);
      for (const operator of operators) this.#left[operator] -= cost;
      cuts.push({ operators, cost });
      total += cost;
      this.#lower(operators);
    }
  }

  #explore(holding: number[]): void {
    const { start, items } = this.#model.flat.readers;
    const distance = this.#distance.fill(Infinity);
    const supporter = this.#supporter.fill(-1);
    const missing = this.#missing;
    const queue = this.#queue;
    this.passes++;
    missing.set(this.#model.needCounts);
    for (const fact of holding) distance[fact] = 0;
    for (let next = 0; next < holding.length || queue.size > 0; next++) {
      const reachedAt = next < holding.length ? 0 : queue.topKey;
      const fact = next < holding.length ? holding[next] : queue.pop();
      if (reachedAt > distance[fact]) continue;
      for (let i = start[fact], end = start[fact + 1]; i < end; i++) {
        if (--missing[items[i]] > 0) continue;
        supporter[items[i]] = fact;
        this.#relax(items[i]);
      }
    }
  }

  #relax(operator: number): void {
    const { start, items } = this.#model.flat.adds;
    const distance = this.#distance;
    const through = distance[this.#supporter[operator]] + this.#left[operator];
    for (let i = start[operator], end = start[operator + 1]; i < end; i++) {
      if (through >= distance[items[i]]) continue;
      distance[items[i]] = through;
      this.#queue.push(items[i], through);
    }
  }

  /** Brings h-max up to date after these operators became cheaper. */
  #lower(operators: number[]): void {
    const { start, items } = this.#model.flat.readers;
    const queue = this.#queue;
    const supporter = this.#supporter;
    for (const operator of operators) this.#resupport(operator);
    while (queue.size > 0) {
      const reachedAt = queue.topKey;
      const fact = queue.pop();
      if (reachedAt > this.#distance[fact]) continue;
      for (let i = start[fact], end = start[fact + 1]; i < end; i++) {
        if (supporter[items[i]] === fact) this.#resupport(items[i]);
      }
    }
  }

  #resupport(operator: number): void {
    const { start, items } = this.#model.flat.needs;
    const distance = this.#distance;
    let farthest = this.#supporter[operator];
    for (let i = start[operator], end = start[operator + 1]; i < end; i++) {
      if (distance[items[i]] > distance[farthest]) farthest = items[i];
    }
    this.#supporter[operator] = farthest;
    this.#relax(operator);
  }

  /** The operators that lead from what the state reaches into the zone from which the goal is free. */
  #findCut(holding: number[], goal: number): number[] {
    const { start: achieversStart, items: achievers } = this.#model.flat.achievers;
    const { start: readersStart, items: readers } = this.#model.flat.readers;
    const { start: addsStart, items: adds } = this.#model.flat.adds;
    const zone = this.#zone.fill(0);
    const supporter = this.#supporter;
    this.passes++;
    zone[goal] = GOAL_ZONE;
    const free = [goal];
    for (const fact of free) {
      for (let i = achieversStart[fact]; i < achieversStart[fact + 1]; i++) {
        const need = supporter[achievers[i]];
        if (need < 0 || this.#left[achievers[i]] > 0 || zone[need] === GOAL_ZONE) continue;
        zone[need] = GOAL_ZONE;
        free.push(need);
      }
    }
    const cut: number[] = [];
    const before = holding.slice();
    for (const fact of before) zone[fact] = BEFORE_ZONE;
    for (const fact of before) {
      for (let i = readersStart[fact], end = readersStart[fact + 1]; i < end; i++) {
        const operator = readers[i];
        if (supporter[operator] !== fact) continue;
        const last = addsStart[operator + 1];
        let k = addsStart[operator];
        while (k < last && zone[adds[k]] !== GOAL_ZONE) k++;
        if (k < last) cut.push(operator);
        else {
          for (k = addsStart[operator]; k < last; k++) {
            if (zone[adds[k]] === 0) before.push(adds[k]);
            zone[adds[k]] = BEFORE_ZONE;
          }
        }
      }
    }
    return cut;
  }
}
