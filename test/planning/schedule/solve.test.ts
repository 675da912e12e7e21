// The scheduler against plain enumeration, and against the published results.
import { describe, expect, it } from "vitest";
import { Random } from "../../../src/planning/random.ts";
import { Search } from "../../../src/planning/schedule/learning/search.ts";
import { effortOf, modelOf } from "../../../src/planning/schedule/model.ts";
import { asLag, type Lag, type Problem } from "../../../src/planning/schedule/problem.ts";
import { schedule } from "../../../src/planning/schedule/solve.ts";
import { dataPath, describeWithData } from "../../support/data.ts";
import { contradiction, faultIn, lastEnd, publishedProblems } from "./check.mjs";
import { randomProblem } from "./problems.ts";

/** By Bellman and Ford; nothing if the rules clash. */
function earliest({ activities }: Problem, lags: readonly Lag[]): number[] | undefined {
  const starts = activities.map(({ release = 0 }) => release);
  for (let round = 0; round <= activities.length; round++) {
    const before = starts.join();
    for (const { from, to, fromEnd, toEnd, min = -Infinity, max = Infinity } of lags) {
      const shift = (fromEnd ? activities[from].duration : 0) - (toEnd ? activities[to].duration : 0);
      starts[to] = Math.max(starts[to], starts[from] + shift + min);
      starts[from] = Math.max(starts[from], starts[to] - shift - max);
    }
    if (activities.some(({ duration, deadline = Infinity }, at) => starts[at] + duration > deadline)) break;
    if (starts.join() === before) return starts;
  }
  return undefined;
}

/** Tries every way to part two activities of the first overload; those tried before are then kept together. */
function shortest(problem: Problem, lags = problem.lags, best = Infinity): number {
  const starts = earliest(problem, lags);
  if (!starts || lastEnd(problem, starts) >= best) return best;
  const [, resource, time] = /resource (\d+) at (\d+)/.exec(faultIn(problem, starts) ?? "")?.map(Number) ?? [];
  if (time === undefined) return lastEnd(problem, starts);
  const running = [...starts.keys()].filter((at) => {
    const { duration, demands } = problem.activities[at];
    return demands[resource] > 0 && starts[at] <= time && time < starts[at] + duration;
  });
  let [least, rules] = [best, lags];
  for (const from of running)
    for (const to of running.filter((other) => other !== from)) {
      least = shortest(problem, [...rules, { from, to, fromEnd: true, min: 0 }], least);
      rules = [...rules, { from, to, fromEnd: true, max: -1 }];
    }
  return least;
}

describe("the scheduler", () => {
  it("finds and proves the optimum that enumeration finds, or that there is none", () => {
    const seen = new Set<string>();
    for (let seed = 0; seed < 300; seed++) {
      const problem = randomProblem(seed, 3 + (seed % 5));
      const answer = schedule(problem, { seed });
      seen.add(answer.status === "infeasible" ? answer.proof.kind : answer.status);
      const found = answer.status === "feasible" ? [answer.makespan, answer.lowerBound] : [Infinity, Infinity];
      expect(found, `seed ${seed}`).toEqual(Array(2).fill(shortest(problem)));
      if (answer.status === "feasible") expect(faultIn(problem, answer.starts)).toBeUndefined();
    }
    expect([...seen].sort()).toEqual(["clash", "feasible", "resources"]);
  });

  it("reaches the same optimum with the learning search alone, also with very unequal durations", () => {
    let conflicts = 0;
    for (let seed = 0; seed < 150; seed++) {
      const plain = randomProblem(1000 + seed, 7);
      const activities = plain.activities.map((one, at) => ({
        ...one,
        duration: one.duration * (at < seed % 4 ? 1001 : 1),
      }));
      const problem = { ...plain, activities };
      const starts = earliest(problem, problem.lags);
      if (!starts) continue;
      const [model, effort] = [modelOf(problem, starts), effortOf({})];
      const search = new Search(model, model.horizon);
      let best = Infinity;
      for (
        let found = search.run(effort, model.horizon, Infinity);
        Array.isArray(found);
        found = search.run(effort, best - 1, Infinity)
      ) {
        expect(faultIn(problem, found)).toBeUndefined();
        best = lastEnd(problem, found);
      }
      expect(best, `seed ${seed}`).toBe(shortest(problem));
      conflicts += effort.conflicts;
    }
    expect(conflicts).toBeGreaterThan(300);
  });

  it("gives precedences that keep the capacities whatever is late", () => {
    const random = new Random(0);
    let checked = 0;
    for (let seed = 0; seed < 40; seed++) {
      const problem = randomProblem(seed, 12);
      const answer = schedule(problem, { maxConflicts: 20 });
      if (answer.status !== "feasible") continue;
      const activities = problem.activities.map(({ duration, demands }) => ({
        duration: duration * (1 + random.below(3)),
        demands,
        release: random.below(20),
      }));
      const late = { ...problem, activities, lags: answer.precedences.map(asLag) };
      expect(faultIn(late, earliest(late, late.lags))).toBeUndefined();
      checked++;
    }
    expect(checked).toBeGreaterThan(10);
  });

  it("says unknown, not infeasible, when it is stopped", () => {
    // Seven jobs that have three turns on two machines: only a search shows that they do not fit.
    const activities = Array(7).fill({ duration: 2, demands: [1] });
    const all = [...activities.keys()];
    const lags = all.flatMap((from) => all.filter((to) => to > from).map((to) => ({ from, to, min: -5, max: 5 })));
    const problem = { capacities: [2], activities, lags };
    expect(schedule(problem, { shouldStop: () => true }).status).toBe("unknown");
    expect(schedule(problem)).toMatchObject({
      status: "infeasible",
      proof: { kind: "resources", activities: all },
    });
  });

  it("schedules nothing in no time, and refuses fractions", () => {
    expect(schedule({ capacities: [], activities: [], lags: [] })).toMatchObject({ starts: [], makespan: 0 });
    expect(() => schedule({ capacities: [], activities: [{ duration: 0.5, demands: [] }], lags: [] })).toThrow("whole");
  });
});

describeWithData("the scheduler on the ProGen/max sets", () => {
  it.each([
    ["j30", 100],
    ["ubo100", 1],
  ])("answers %s without contradicting the published results", (set, maxConflicts) => {
    const problems = publishedProblems(dataPath("rcpsp-max", set));
    let decided = 0;
    for (const published of problems) {
      const answer = schedule(published.problem, { maxConflicts });
      expect(contradiction(published, answer), published.name).toBeUndefined();
      if (answer.status !== "unknown") decided++;
    }
    expect(decided / problems.length).toBeGreaterThan(0.8);
  });

  it("repeats itself with the same seed and budget", () => {
    const { problem } = publishedProblems(dataPath("rcpsp-max", "j30")).find(({ name }) => name === "PSP33.SCH");
    const budget = { seed: 7, maxConflicts: 1300 };
    expect(schedule(problem, budget)).toEqual(schedule(problem, budget));
  });
});
