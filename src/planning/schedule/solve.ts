// The scheduler: a first schedule or a proof that there is none, iterative sampling, and then, by turns, a complete
// search that learns from its conflicts and a search of the best schedule's neighbourhood.
import { chain } from "./chain.ts";
import { firstSchedule } from "./first.ts";
import { Search } from "./learning/search.ts";
import { sample } from "./level.ts";
import { type Budget, type Effort, effortOf, type Model, modelOf, startsUnder } from "./model.ts";
import { Neighbourhoods } from "./neighbourhood.ts";
import { checkProblem, makespanOf, type Precedence, type Problem, type Proof } from "./problem.ts";
import { Timing } from "./timing.ts";

export interface ScheduleOptions extends Budget {
  /** Called with each schedule that is shorter than the last. */
  onSchedule?(starts: number[], makespan: number): void;
}

export interface Schedule {
  status: "feasible";
  starts: number[];
  makespan: number;
  /** No schedule is shorter. Equal to `makespan` once that is proved optimal. */
  lowerBound: number;
  /** A partial-order schedule: any times that keep these and the problem's lags keep the capacities too. */
  precedences: Precedence[];
}

export type Answer = (Schedule | { status: "infeasible"; proof: Proof } | { status: "unknown" }) & {
  conflicts: number;
};

const PASSES = 4;
const TURN = 1000;

/**
 * Searches until the shortest schedule is proved, or the budget ends.
 *
 * @example
 * const coat = { duration: 40, demands: [1] };
 * const lags = [{ from: 0, fromEnd: true, to: 1, min: 60, max: 300 }];
 * schedule({ capacities: [1], activities: [coat, coat], lags }); // { status: "feasible", starts: [0, 100], … }
 */
export function schedule(problem: Problem, options: ScheduleOptions = {}): Answer {
  checkProblem(problem);
  const effort = effortOf(options);
  const timing = excessiveDemand(problem) ?? Timing.of(problem);
  if (!(timing instanceof Timing)) return { status: "infeasible", proof: timing, conflicts: 0 };
  const model = modelOf(problem, timing.earliestStarts);
  const first = firstSchedule(model, effort);
  if (!first) return { status: "unknown", conflicts: effort.conflicts };
  if (!Array.isArray(first)) return { status: "infeasible", proof: first, conflicts: effort.conflicts };
  return { ...improve(model, effort, first, options.onSchedule), conflicts: effort.conflicts };
}

function excessiveDemand({ activities, capacities }: Problem): Proof | undefined {
  for (const [activity, { duration, demands }] of activities.entries()) {
    const resource = demands.findIndex((amount, index) => amount > capacities[index]);
    if (duration > 0 && resource >= 0) return { kind: "demand", activity, resource };
  }
  return undefined;
}

/** The longest run of lags, or the most work that one resource has to do. */
function simpleBound({ resources, durations, distances, origin, finish }: Model): number {
  const loads = resources.map(({ capacity, users, amounts }) =>
    Math.ceil(users.reduce((sum, user) => sum + amounts[user] * durations[user], 0) / capacity),
  );
  return Math.max(distances.least(origin, finish), ...loads);
}

function improve(model: Model, effort: Effort, first: number[], onSchedule: ScheduleOptions["onSchedule"]): Schedule {
  const best: Schedule = {
    status: "feasible",
    starts: first,
    makespan: Infinity,
    lowerBound: simpleBound(model),
    precedences: [],
  };
  // Chaining also closes up the gaps that a search leaves.
  const adopt = (starts?: number[]) => {
    if (!starts) return;
    const before = best.makespan;
    best.precedences = chain(model, starts);
    best.starts = startsUnder(model, best.precedences);
    best.makespan = makespanOf(model.problem, best.starts);
    if (best.makespan < before) onSchedule?.(best.starts, best.makespan);
  };
  const goOn = () => best.lowerBound < best.makespan && !effort.isSpent();
  adopt(first);
  if (goOn()) adopt(sample(model, effort, PASSES, best.makespan - 1)?.starts);
  if (!goOn()) return best;
  const search = new Search(model, best.makespan - 1);
  const neighbourhoods = new Neighbourhoods(model);
  // The neighbourhoods get fewer steps while they find nothing, which leaves the time to the proof.
  for (let steps = 8; goOn(); ) {
    for (const limit = effort.conflicts + TURN; goOn() && effort.conflicts < limit; ) {
      const answer = search.run(effort, best.makespan - 1, limit - effort.conflicts, best.starts);
      if (Array.isArray(answer)) adopt(answer);
      const bound = answer === "none" ? best.makespan : Math.min(best.makespan, search.lowerBound);
      best.lowerBound = Math.max(best.lowerBound, bound);
    }
    const before = best.makespan;
    for (let step = 0; step < steps && goOn(); step++) adopt(neighbourhoods.step(effort, best.starts));
    steps = best.makespan < before ? Math.min(64, steps * 2) : Math.max(model.origin / 16, steps / 2);
  }
  return best;
}
