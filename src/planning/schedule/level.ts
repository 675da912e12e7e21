// Precedence posting with iterative sampling (ISES, by Cesta, Oddi and Smith): overloads in the earliest schedule are
// removed by ordering two activities of a minimal critical set. Unlike ISES, one sweep may post several precedences.
import { type Effort, type Model, peaksOf, type Resource } from "./model.ts";
import { makespanOf, type Precedence } from "./problem.ts";

/** Its earliest starts are a schedule. Later ones may overload a resource. */
export interface FlexibleSchedule {
  readonly starts: number[];
  readonly precedences: Precedence[];
}

export interface LevelOptions {
  /** The longest makespan that will do. */
  horizon?: number;
  /** A schedule. Only precedences that it keeps are posted, so there is no dead end. */
  guide?: readonly number[];
}

/** How far a random choice may stray from the most critical set. */
const BAND = 0.5;
/** One more precedence is posted in a sweep for so many critical sets. */
const SETS_PER_POSTING = 12;

/** Sets that overload the resource, and would not without any one member: a linear sample of those in the peak. */
function* criticalSets({ capacity, amounts }: Resource, peak: number[]): Generator<number[]> {
  for (let first = 0, last = 0, load = 0; first < peak.length; load -= amounts[peak[first++]]) {
    while (load <= capacity && last < peak.length) load += amounts[peak[last++]];
    if (load <= capacity) return;
    yield peak.slice(first, last);
  }
}

/** One greedy, random pass. Nothing at a dead end, which proves nothing. */
export function level(model: Model, effort: Effort, options: LevelOptions = {}): FlexibleSchedule | undefined {
  const { durations, resources, origin, finish } = model;
  const { horizon = model.horizon, guide } = options;
  const distances = model.distances.copy();
  const precedences: Precedence[] = [];
  const startOf = (activity: number) => distances.least(origin, activity);
  /** The room left between the two if `a` goes first, and of that the roomiest pair of a set. */
  const slack = (a: number, b: number) =>
    guide && guide[a] + durations[a] > guide[b]
      ? -1
      : Math.min(-distances.least(b, a), horizon - distances.least(b, finish) - startOf(a)) - durations[a];
  const assess = (set: number[]) => {
    const found = { set, room: -1, before: -1, after: -1, ways: 0 };
    for (const a of set)
      for (const b of set) {
        const room = a === b ? -1 : slack(a, b);
        if (room >= 0) found.ways++;
        if (room > found.room) [found.room, found.before, found.after] = [room, a, b];
      }
    return found;
  };
  while (!effort.isSpent()) {
    const starts = durations.map((_, activity) => startOf(activity));
    const sets: { set: number[]; ease: number }[] = [];
    for (const resource of resources)
      for (const peak of peaksOf(resource, durations, starts))
        for (const set of criticalSets(resource, peak)) {
          const { room, ways } = assess(set);
          if (ways === 0) return undefined;
          sets.push({ set, ease: (ways === 1 ? 0 : room + 1) * (1 + BAND * effort.random.next()) });
          // Large sets of small demands are all alike, and dear to assess.
          if (set.length > 8) break;
        }
    if (sets.length === 0) return { starts, precedences };
    sets.sort((a, b) => a.ease - b.ease);
    for (const { set } of sets.slice(0, Math.ceil(sets.length / SETS_PER_POSTING))) {
      if (set.some((activity) => startOf(activity) !== starts[activity])) continue;
      const { ways, before, after } = assess(set);
      if (ways === 0) return undefined;
      distances.post(before, after, durations[before]);
      precedences.push([before, after]);
    }
  }
  return undefined;
}

/** The shortest of several passes, each within the makespan of the best before it. */
export function sample(model: Model, effort: Effort, passes: number, horizon: number): FlexibleSchedule | undefined {
  let best: FlexibleSchedule | undefined;
  for (let pass = 0; pass < passes; pass++) {
    const limit = best ? makespanOf(model.problem, best.starts) - 1 : horizon;
    if (limit < model.distances.least(model.origin, model.finish)) break;
    best = level(model, effort, { horizon: limit }) ?? best;
  }
  return best;
}
