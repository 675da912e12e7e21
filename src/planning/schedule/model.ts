// A problem in the form that the searches use, and the budget that they share.
import { Random } from "../random.ts";
import { Distances } from "./distances.ts";
import { type Arc, arcsOf, horizonOf, makespanOf, type Precedence, type Problem } from "./problem.ts";

export interface Resource {
  readonly capacity: number;
  /** The activities that hold some of it for some time, the greediest first. */
  readonly users: number[];
  /** By activity. */
  readonly amounts: number[];
}

export interface Model {
  readonly problem: Problem;
  readonly durations: number[];
  /** Only those that can run short. */
  readonly resources: Resource[];
  /** The nodes after the activities: time 0, and the end of all work. */
  readonly origin: number;
  readonly finish: number;
  readonly arcs: Arc[];
  readonly distances: Distances;
  readonly horizon: number;
}

export interface Effort {
  readonly random: Random;
  /** The dead ends met so far: the measure of work that does not depend on the machine. */
  conflicts: number;
  isSpent(): boolean;
}

export interface Budget {
  seed?: number;
  /** With the same seed, the same budget gives the same schedule. */
  maxConflicts?: number;
  /** Asked often. */
  shouldStop?(): boolean;
}

export function effortOf({ seed = 0, maxConflicts = Infinity, shouldStop }: Budget): Effort {
  let spent = false;
  return {
    random: new Random(seed),
    conflicts: 0,
    isSpent() {
      spent ||= this.conflicts >= maxConflicts || (shouldStop?.() ?? false);
      return spent;
    },
  };
}

export function resourcesOf({ activities, capacities }: Problem): Resource[] {
  return capacities.flatMap((capacity, index) => {
    const amounts = activities.map(({ duration, demands }) => (duration > 0 ? demands[index] : 0));
    const users = [...amounts.keys()].filter((user) => amounts[user] > 0).sort((a, b) => amounts[b] - amounts[a]);
    return amounts.reduce((sum, amount) => sum + amount, 0) > capacity ? [{ capacity, users, amounts }] : [];
  });
}

/** `starts` are any that keep the problem's rules on time. */
export function modelOf(problem: Problem, starts: readonly number[]): Model {
  const durations = problem.activities.map(({ duration }) => duration);
  const [origin, finish] = [durations.length, durations.length + 1];
  const arcs = [...arcsOf(problem), ...[...durations, 0].map((lag, from) => ({ from, to: finish, lag }))];
  const distances = Distances.of(arcs, [...starts, 0, makespanOf(problem, starts)]);
  const resources = resourcesOf(problem);
  return { problem, durations, resources, origin, finish, arcs, distances, horizon: horizonOf(problem) };
}

/** The earliest starts under added precedences, which some schedule is known to keep. */
export function startsUnder(
  { durations, arcs, origin, distances }: Model,
  precedences: readonly Precedence[],
): number[] {
  const times = Array.from({ length: distances.size }, (_, node) => distances.least(origin, node));
  const all = [...precedences.map(([from, to]) => ({ from, to, lag: durations[from] })), ...arcs];
  for (let moved = true; moved; ) {
    moved = false;
    for (const { from, to, lag } of all) {
      if (times[from] + lag <= times[to]) continue;
      times[to] = times[from] + lag;
      moved = true;
    }
  }
  return times.slice(0, origin);
}

/** The sets of activities that together overload a resource, each as large as it gets, the greediest first. */
export function* peaksOf(
  resource: Resource,
  durations: readonly number[],
  starts: readonly number[],
): Generator<number[]> {
  const { capacity, users, amounts } = resource;
  const byStart = users.toSorted((a, b) => starts[a] - starts[b]);
  let running: number[] = [];
  let [load, firstEnd] = [0, Infinity];
  for (let next = 0; next <= byStart.length; next++) {
    const user = byStart[next];
    const now = next < byStart.length ? starts[user] : Infinity;
    if (firstEnd <= now) {
      if (load > capacity) yield running.toSorted((a, b) => amounts[b] - amounts[a]);
      running = running.filter((other) => starts[other] + durations[other] > now);
      load = running.reduce((sum, other) => sum + amounts[other], 0);
      firstEnd = running.reduce((first, other) => Math.min(first, starts[other] + durations[other]), Infinity);
    }
    if (now === Infinity) return;
    running.push(user);
    load += amounts[user];
    firstEnd = Math.min(firstEnd, now + durations[user]);
  }
}
