// A task in the form that the searches run on: packed states, and flat lists for the heuristics' inner loops.
import type { Task } from "../task.ts";
import { type Bits, bitsOf, exclude, hasAll, include, members } from "./bits.ts";
import { canHoldTogether, compatibleFacts } from "./mutexes.ts";
import { type Operator, operatorsByFact, type Strips, toStrips } from "./strips.ts";

/** List `i` is `items` from `start[i]` up to `start[i + 1]`. */
export interface FlatLists {
  start: Int32Array;
  items: Int32Array;
}

function flatten(lists: number[][]): FlatLists {
  const start = new Int32Array(lists.length + 1);
  for (let i = 0; i < lists.length; i++) start[i + 1] = start[i] + lists[i].length;
  const items = new Int32Array(start[lists.length]);
  for (let i = 0; i < lists.length; i++) for (let k = 0; k < lists[i].length; k++) items[start[i] + k] = lists[i][k];
  return { start, items };
}

export class Model implements Strips {
  readonly families: number[];
  readonly operators: Operator[];
  readonly init: number[];
  readonly goal: number[];
  readonly factCount: number;
  readonly start: Bits;
  readonly compatible: Bits[] | undefined;
  readonly readers: number[][];
  readonly achievers: number[][];
  readonly flat: Record<"needs" | "adds" | "readers" | "achievers", FlatLists>;
  readonly needCounts: Int32Array;
  readonly costs: Float64Array;
  /** The steps in one pass over all facts and operators: the unit in which searches report their work. */
  readonly size: number;
  /** Each operator is listed under the one of its needs that fewest others share. */
  readonly #watchers: number[][];

  static of(task: Task): Model {
    const strips = toStrips(task);
    const compatible = compatibleFacts(strips);
    const operators = strips.operators.filter(({ needs }) => !compatible || canHoldTogether(compatible, needs));
    return new Model({ ...strips, operators }, compatible);
  }

  constructor(strips: Strips, compatible: Bits[] | undefined) {
    this.families = strips.families;
    this.operators = strips.operators;
    this.init = strips.init;
    this.goal = strips.goal;
    this.factCount = strips.families.length;
    this.start = bitsOf(this.init, this.factCount);
    this.compatible = compatible;
    this.readers = operatorsByFact(this, "needs");
    this.achievers = operatorsByFact(this, "adds");
    this.flat = {
      needs: flatten(this.operators.map((operator) => operator.needs)),
      adds: flatten(this.operators.map((operator) => operator.adds)),
      readers: flatten(this.readers),
      achievers: flatten(this.achievers),
    };
    this.needCounts = new Int32Array(this.operators.map((operator) => operator.needs.length));
    this.costs = new Float64Array(this.operators.map((operator) => operator.cost));
    this.size = this.factCount + this.flat.needs.items.length + this.flat.adds.items.length;
    this.#watchers = this.families.map(() => []);
    this.operators.forEach(({ needs }, index) => {
      const rarest = needs.reduce((best, fact) =>
        this.readers[fact].length < this.readers[best].length ? fact : best,
      );
      this.#watchers[rarest].push(index);
    });
  }

  /** The same operators, from a state that they can reach to another goal. */
  between(start: Bits, goal: number[]): Model {
    return new Model(
      { families: this.families, operators: this.operators, init: members(start), goal },
      this.compatible,
    );
  }

  applicable(state: Bits): number[] {
    const found: number[] = [];
    for (const fact of members(state)) {
      for (const index of this.#watchers[fact]) if (hasAll(state, this.operators[index].needs)) found.push(index);
    }
    return found;
  }

  /** Writes the successor into `into`, which may be the state itself. */
  apply(state: Bits, operator: number, into: Bits): Bits {
    const { adds, deletes } = this.operators[operator];
    for (let word = 0; word < state.length; word++) into[word] = state[word];
    for (let i = 0; i < deletes.length; i++) exclude(into, deletes[i]);
    for (let i = 0; i < adds.length; i++) include(into, adds[i]);
    return into;
  }

  after(state: Bits, plan: readonly number[]): Bits {
    const result = state.slice();
    for (const operator of plan) this.apply(result, operator, result);
    return result;
  }

  costOf(plan: readonly number[]): number {
    return plan.reduce((sum, operator) => sum + this.costs[operator], 0);
  }
}
