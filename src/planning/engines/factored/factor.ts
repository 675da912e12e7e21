// One cluster's local plans, within a bound on their depth. What it tells its parent is which sequences of changes to
// their shared variables its whole subtree can go along with. That set is an automaton, built only as far as it is asked.
import { Heap } from "../../search/heap.ts";
import { StateSpace } from "../../search/state-space.ts";
import { call, type Recursion } from "../core/recursion.ts";
import { ANY, changes, valueAfter } from "../core/variables.ts";
import type { LocalTask, Move } from "./local-task.ts";

/** What all the factors of one round share. */
export interface Round {
  /** Infinite for no bound. */
  depth: number;
  /** Whether the bound is on the changes of a whole cluster (LID-GF) or of each variable (LID). */
  byCluster: boolean;
  /** Whether the bound has ruled anything out. */
  bitten: boolean;
  /** Roughly what the factors hold. */
  bytes: number;
}

/** The end of a local plan. */
export interface Trace {
  /** Stands for the values of the variables, followed by the state of each child's automaton. */
  place: number;
  /** Changes so far. A variable is counted only in the highest cluster that has it. */
  counts: number[];
  steps: number;
  last?: { operator: number; trace: Trace };
}

/** Of the automaton: all the local plans that go with the parent's changes so far. */
interface State {
  traces: Trace[];
  canEnd: boolean;
  next: Map<number, number>;
}

export const REFUSED = -1;
const TRACE_BYTES = 250;
const WORK_PER_MOVE = 20;

const noMore = (one: Trace, other: Trace): boolean => one.counts.every((count, i) => count <= other.counts[i]);

export class Factor {
  readonly task: LocalTask;
  readonly children: Factor[];
  readonly #round: Round;
  readonly #places: StateSpace;
  readonly #contents: Int32Array[] = [];
  readonly #states: State[] = [];
  readonly #numbers = new Map<string, number>();

  constructor(task: LocalTask, children: Factor[], round: Round) {
    this.task = task;
    this.children = children;
    this.#round = round;
    this.#places = new StateSpace(task.variables.length + children.length);
  }

  /** Call it once, after the children's. The first state is number 0. False if the subtree has no plan at all. */
  *open(): Recursion<boolean> {
    const { variables, shown } = this.task;
    const { depth, byCluster } = this.#round;
    const place = this.#intern(Int32Array.from([...variables.map(({ init }) => init), ...this.children.map(() => 0)]));
    const counts = depth === Infinity ? [] : byCluster ? [0] : variables.map(() => 0);
    const first = this.#number(yield* this.#spread([{ place, counts, steps: 0 }]));
    return first !== REFUSED && (shown.size > 0 || this.#states[0].canEnd);
  }

  get firstTraces(): Trace[] {
    return this.#states[0].traces;
  }

  isEnd({ place }: Trace): boolean {
    const { variables } = this.task;
    const content = this.#contents[place];
    return (
      variables.every(({ goal }, i) => goal === ANY || goal === content[i]) &&
      this.children.every((child, i) => child.#states[content[variables.length + i]].canEnd)
    );
  }

  /** These local plans, continued by one of the parent's operators and then by any of the cluster's own. */
  *follow(traces: Trace[], operator: number): Recursion<Trace[]> {
    const move = this.task.shown.get(operator) as Move;
    const moved: Trace[] = [];
    for (const trace of traces) {
      const next = this.#applies(trace, move) && (yield* this.#take(trace, move));
      if (next) moved.push(next);
    }
    return yield* this.#spread(moved);
  }

  *#answer(state: number, operator: number): Recursion<number> {
    const next = this.#number(yield* this.follow(this.#states[state].traces, operator));
    this.#states[state].next.set(operator, next);
    return next;
  }

  /** Adds all that hidden moves lead to, less what reaches the same place with more changes. */
  *#spread(seeds: Trace[]): Recursion<Trace[]> {
    const { hidden, shown, variables } = this.task;
    // With nothing shared, one plan is all that anybody will ask for.
    const alone = shown.size === 0;
    const best = new Map<number, Trace[]>();
    const all: Trace[] = [];
    const open = new Heap();
    const add = (trace: Trace): void => {
      const rivals = best.get(trace.place) ?? [];
      if (rivals.some((rival) => noMore(rival, trace))) return;
      best.set(trace.place, [...rivals.filter((rival) => !noMore(trace, rival)), trace]);
      const content = this.#contents[trace.place];
      const distance = alone ? variables.reduce((sum, { distances }, i) => sum + distances[content[i]], 0) : 0;
      open.push(all.push(trace) - 1, trace.steps + 2 * distance, distance);
      this.#round.bytes += TRACE_BYTES + 8 * trace.counts.length;
    };
    seeds.forEach(add);
    while (open.size > 0) {
      const trace = all[open.pop()];
      if (!best.get(trace.place)?.includes(trace)) continue;
      if (alone && this.isEnd(trace)) return [trace];
      for (const move of hidden) {
        const next = this.#applies(trace, move) && (yield* this.#take(trace, move));
        if (next) add(next);
      }
      yield 500 + WORK_PER_MOVE * hidden.length;
    }
    return [...best.values()].flat();
  }

  #applies({ place }: Trace, { touches }: Move): boolean {
    const content = this.#contents[place];
    for (const { variable, needs } of touches) if (needs !== ANY && needs !== content[variable]) return false;
    return true;
  }

  *#take(trace: Trace, { operator, touches, witnesses }: Move): Recursion<Trace | undefined> {
    const { variables } = this.task;
    const { depth, byCluster } = this.#round;
    const content = this.#contents[trace.place].slice();
    const counts = trace.counts.map((count) => count + Number(byCluster));
    for (const touch of touches.filter(changes)) {
      const { facts, distances, shared } = variables[touch.variable];
      content[touch.variable] = valueAfter(touch, content[touch.variable], facts.length);
      const ahead = distances[content[touch.variable]];
      if (ahead === Infinity) return undefined;
      if (depth === Infinity || (shared && !byCluster)) continue;
      if ((byCluster ? counts[0] : ++counts[touch.variable]) + ahead <= depth) continue;
      this.#round.bitten = true;
      return undefined;
    }
    for (const witness of witnesses) {
      const [child, slot] = [this.children[witness], variables.length + witness];
      const known = child.#states[content[slot]].next.get(operator);
      content[slot] = known ?? (yield* call(child.#answer(content[slot], operator)));
      if (content[slot] === REFUSED) return undefined;
    }
    return { place: this.#intern(content), counts, steps: trace.steps + 1, last: { operator, trace } };
  }

  #intern(content: Int32Array): number {
    const place = this.#places.intern(content);
    if (place === this.#contents.length) {
      this.#contents.push(content);
      this.#round.bytes += TRACE_BYTES + 3 * content.byteLength;
    }
    return place;
  }

  #number(traces: Trace[]): number {
    if (traces.length === 0) return REFUSED;
    const key = traces
      .map(({ place, counts }) => `${place}:${counts}`)
      .sort()
      .join(" ");
    const number = this.#numbers.get(key) ?? this.#states.length;
    if (number === this.#states.length) {
      this.#numbers.set(key, number);
      this.#states.push({ traces, canEnd: traces.some((trace) => this.isEnd(trace)), next: new Map() });
    } else this.#round.bytes -= TRACE_BYTES * traces.length;
    return number;
  }
}
