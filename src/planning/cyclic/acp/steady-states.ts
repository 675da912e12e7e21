// The paper's steady states. A route's movements are its stretches between changes of lock. A steady state puts
// products at some of them, and is usable if there is a mutex-feasible path that takes each to the place of the one
// ahead. That path is the order of a cycle's jobs. Where the paper hands each steady state to a planner, here the
// support steps are filled in and the event graph gives the period; and since there can be 2^40, they are sampled.

import type { Random } from "../../random.ts";
import type { Leg } from "../optimise/legs.ts";

/** The legs that take a product from one set of locks to the next, with those that it then does in place. */
export interface Movement {
  legs: Leg[];
  /** The locks that it needs along the way, and those that the product holds at its end. */
  takes: number;
  keeps: number;
}

export function movementsOf(route: readonly Leg[]): Movement[] {
  const movements: Movement[] = [];
  for (const leg of route) {
    const last = movements.at(-1);
    if (last && leg.takes === 0 && leg.keeps === leg.holds) last.legs.push(leg);
    else movements.push({ legs: [leg], takes: leg.takes, keeps: leg.keeps });
  }
  return movements;
}

/** How many movements each product has made, ascending. The first has made none, and is not yet in the cell. */
export type SteadyState = readonly number[];

const locksAt = (movements: readonly Movement[], made: number): number => (made > 0 ? movements[made - 1].keeps : 0);

const MAX_VISITS = 2000;

/** The states along a path from the steady state to itself one product later, or undefined if it deadlocks. */
export function mutexFeasiblePath(movements: readonly Movement[], start: SteadyState): SteadyState[] | undefined {
  const ends = [...start.slice(1), movements.length];
  const seen = new Set<string>();
  const search = (state: SteadyState, latest: number): SteadyState[] | undefined => {
    if (state.every((made, i) => made === ends[i])) return [state];
    if (seen.has(state.join()) || seen.size > MAX_VISITS) return undefined;
    seen.add(state.join());
    const busy = state.reduce((locks, made) => locks | locksAt(movements, made), 0);
    // A product in mid-air goes on first, and otherwise the one furthest along, which makes room for the others.
    const order = [...state.keys()].reverse();
    if (latest >= 0 && movements[state[latest] - 1].legs.at(-1)?.aloft) order.unshift(latest);
    for (const i of order) {
      if (state[i] === ends[i] || busy & movements[state[i]].takes) continue;
      const rest = search(state.with(i, state[i] + 1), i);
      if (rest) return [state, ...rest];
    }
    return undefined;
  };
  return search(start, -1);
}

/** The legs of a cycle for each usable steady state that it comes across, starting with one product at a time. */
export function* steadyCycles(route: readonly Leg[], random: Random, tries: number): Iterable<Leg[]> {
  const movements = movementsOf(route);
  const seen = new Set<string>();
  const usable: SteadyState[] = [];
  for (let attempt = 0; attempt < tries; attempt++) {
    const state =
      attempt === 0
        ? [0]
        : withOneMore(movements, usable[usable.length - 1 - random.below(Math.min(usable.length, 8))], random);
    if (!state || seen.has(state.join())) continue;
    seen.add(state.join());
    const path = mutexFeasiblePath(movements, state);
    if (!path) continue;
    usable.push(state);
    // The rotation filter: a state further along the path starts the same cycle at another point.
    for (const along of path) seen.add([...new Set([0, ...along])].filter((made) => made < movements.length).join());
    yield path.slice(1).flatMap((after, step) => {
      const moved = after.findIndex((made, i) => made !== path[step][i]);
      return movements[path[step][moved]].legs;
    });
  }
}

/** With a product added, and sometimes another taken away. Undefined if two would hold the same lock. */
function withOneMore(movements: readonly Movement[], state: SteadyState, random: Random): SteadyState | undefined {
  const dropped = random.chance(0.5) ? random.pick(state) : 0;
  const kept = state.filter((made) => made === 0 || made !== dropped);
  const added = random.below(movements.length);
  const clashes = (made: number): boolean =>
    made === added || (locksAt(movements, made) & locksAt(movements, added)) !== 0;
  return kept.some(clashes) ? undefined : [...kept, added].sort((a, b) => a - b);
}
