// Searches the floor for the support steps that a job needs: A*, guided by exact distances in a projection of the
// floor onto the few groups that the job's own condition is about.
import { type Bits, bitsOf, has } from "../../search/bits.ts";
import { Heap } from "../../search/heap.ts";
import { StateSpace } from "../../search/state-space.ts";
import { type Move, moveOf } from "./floor.ts";
import { apply, passes } from "./masks.ts";

/** Counts work, in units of about one step timed. */
export interface Meter {
  spent: number;
}

export interface Search {
  moves: readonly Move[];
  /** A way ends with one of these. */
  ends: readonly Move[];
  costOf(move: Move): number;
  estimate(state: Bits): number;
  maxExpansions: number;
  meter: Meter;
}

/** The steps, with the end last. "none" if there is no way, and "unknown" if the search gave up. */
export function cheapestWay(start: Bits, search: Search): Move[] | "none" | "unknown" {
  const { moves, ends, costOf, estimate, meter } = search;
  const space = new StateSpace(start.length);
  const open = new Heap();
  const [state, next] = [start.slice(), start.slice()];
  const expanded: number[] = [];
  space.link(space.intern(start), -1, -1, 0);
  if (estimate(start) < Infinity) open.push(0, 0);
  meter.spent += 100;
  for (let expansions = 0; open.size > 0; ) {
    const id = open.pop();
    const cost = space.cost[id];
    if (expanded[id] <= cost) continue;
    if (++expansions > search.maxExpansions) return "unknown";
    expanded[id] = cost;
    space.read(id, state);
    let end: Move | undefined;
    for (const one of ends) if (passes(state, one.test) && !(end && costOf(end) <= costOf(one))) end = one;
    if (end) return [...space.pathTo(id).map((index) => moves[index]), end];
    meter.spent += moves.length >> 4;
    for (let index = 0; index < moves.length; index++) {
      if (!passes(state, moves[index].test)) continue;
      meter.spent += 2;
      for (let word = 0; word < state.length; word++) next[word] = state[word];
      apply(next, moves[index].effect);
      const child = space.intern(next);
      const reached = cost + costOf(moves[index]);
      if (reached >= space.cost[child]) continue;
      space.link(child, id, index, reached);
      const rest = estimate(next);
      if (rest < Infinity) open.push(child, reached + rest, rest);
    }
  }
  return "none";
}

/** A little more than its time, so that of two ways that take as long the one with fewer steps wins. */
export const plainCost = (move: Move): number => move.ticks + 2 ** -10;

/** Distances to the ends, seeing only some bits. Each is worked out when it is first asked for. */
export class Projection {
  readonly within: Bits;
  private readonly search: Search;
  private readonly seen: StateSpace;
  private readonly distances: number[] = [];
  private readonly scratch: Bits;

  constructor(bits: readonly number[], words: number, moves: readonly Move[], ends: readonly Move[], meter: Meter) {
    this.within = bitsOf(bits, 32 * words);
    this.seen = new StateSpace(words);
    this.scratch = new Int32Array(words);
    const visible = (bit: number): boolean => has(this.within, bit);
    const changing = moves.filter(({ adds, deletes }) => adds.some(visible) || deletes.some(visible));
    const project = (all: readonly Move[]): Move[] => {
      const distinct = new Map<string, Move>();
      for (const move of all.toSorted((a, b) => a.ticks - b.ticks)) {
        const [needs, forbids, adds, deletes] = [move.needs, move.forbids, move.adds, move.deletes].map((list) =>
          list.filter(visible),
        );
        const key = `${needs}/${forbids}/${adds}/${deletes}`;
        if (!distinct.has(key)) distinct.set(key, moveOf({ ...move, needs, forbids, adds, deletes }));
      }
      return [...distinct.values()];
    };
    meter.spent += 20 * changing.length;
    const estimate = (): number => 0;
    this.search = {
      moves: project(changing),
      ends: project(ends),
      costOf: plainCost,
      estimate,
      maxExpansions: 500,
      meter,
    };
  }

  distance(state: Bits): number {
    const { scratch, within, distances } = this;
    for (let word = 0; word < scratch.length; word++) scratch[word] = state[word] & within[word];
    const id = this.seen.intern(scratch);
    if (id === distances.length) {
      const way = cheapestWay(scratch, this.search);
      distances.push(
        way === "none" ? Infinity : way === "unknown" ? 0 : way.reduce((sum, one) => sum + plainCost(one), 0),
      );
    }
    return distances[id];
  }
}
