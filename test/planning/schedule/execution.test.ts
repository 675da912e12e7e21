// A running schedule under delays.
import { describe, expect, it } from "vitest";
import { Random } from "../../../src/planning/random.ts";
import { Execution, type Strategy } from "../../../src/planning/schedule/execution.ts";
import type { Problem } from "../../../src/planning/schedule/problem.ts";
import { schedule } from "../../../src/planning/schedule/solve.ts";
import { faultIn } from "./check.mjs";
import { randomProblem } from "./problems.ts";

const job = (duration: number, demand = 1) => ({ duration, demands: [demand] });
const using = (form: Strategy["form"], retract: Strategy["retract"], solveAgain = false) => ({
  strategy: { form, retract, solveAgain },
});

describe("a running schedule", () => {
  it("absorbs on a partial order what a flexible schedule has to repair", () => {
    const problem: Problem = { capacities: [1], activities: [job(2), { ...job(2), release: 3 }], lags: [] };
    for (const [form, action] of [
      ["partial-order", "kept"],
      ["flexible", "repaired"],
      ["fixed", "repaired"],
    ] as const) {
      const execution = new Execution(problem, [0, 3], using(form, "none"));
      execution.report({ kind: "started", activity: 0 }, 0);
      expect(execution.report({ kind: "extended", activity: 0, duration: 5 }, 1)).toEqual({ action });
      expect(execution.starts).toEqual([0, 5]);
    }
  });

  it("changes the order only by retracting or by solving again", () => {
    const problem: Problem = { capacities: [1], activities: [job(2), { ...job(2), deadline: 5 }], lags: [] };
    const delay = (options: { strategy: Strategy }) => {
      const execution = new Execution(problem, [0, 2], options);
      expect(execution.latestStart(0)).toBe(1);
      return [execution.report({ kind: "delayed", activity: 0, until: 4 }, 0).action, ...execution.starts];
    };
    expect(delay(using("flexible", "none"))).toEqual(["refused", 0, 2]);
    expect(delay(using("flexible", "none", true))).toEqual(["solved", 4, 0]);
    expect(delay(using("flexible", "clashing"))).toEqual(["repaired", 4, 0]);
    expect(delay(using("partial-order", "all"))).toEqual(["repaired", 4, 0]);
  });

  it("names a missed window, and goes on once it is waived", () => {
    const lags = [{ from: 0, fromEnd: true, to: 1, min: 60, max: 300 }];
    const execution = new Execution({ capacities: [1], activities: [job(40), job(40)], lags }, [0, 100]);
    execution.report({ kind: "started", activity: 0 }, 0);
    execution.report({ kind: "finished", activity: 0 }, 30);
    expect([execution.starts[1], execution.latestStart(1)]).toEqual([90, 330]);
    const rule = { kind: "lag", index: 0 } as const;
    expect(execution.report({ kind: "waited" }, 400)).toMatchObject({
      action: "refused",
      proof: { excess: 70, rules: expect.arrayContaining([rule]) },
    });
    expect(execution.report({ kind: "waived", rule }, 400).action).toBe("kept");
    expect(execution.starts).toEqual([0, 400]);
  });

  it("refuses starts that are no schedule, and reports that make no sense", () => {
    const problem: Problem = { capacities: [1], activities: [job(2), job(2)], lags: [] };
    expect(() => new Execution(problem, [0, 1])).toThrow("not a schedule");
    const execution = new Execution(problem, [0, 2]);
    expect(() => execution.report({ kind: "finished", activity: 0 }, 1)).toThrow("is waiting");
    execution.report({ kind: "waited" }, 5);
    expect(() => execution.report({ kind: "waited" }, 4)).toThrow("cannot go back");
  });

  it("always holds a true schedule that leaves the past alone, with every strategy", () => {
    const actions = new Set<string>();
    for (let seed = 0; seed < 120; seed++) {
      const random = new Random(seed);
      const problem = randomProblem(seed, 9);
      const answer = schedule(problem, { maxConflicts: 20 });
      if (answer.status !== "feasible") continue;
      const form = random.pick(["fixed", "flexible", "partial-order"] as const);
      const execution = new Execution(
        problem,
        answer.starts,
        using(form, random.pick(["none", "clashing", "all"]), random.chance(0.6)),
      );
      // The test's own record of what has happened.
      const activities = problem.activities.map((activity) => ({ ...activity }));
      const waiting = new Set(activities.keys());
      const running = new Set<number>();
      for (let now = 0; waiting.size + running.size > 0; now++) {
        const ended = () => [...running].find((at) => execution.starts[at] + activities[at].duration === now);
        const due = () => [...waiting].find((at) => execution.starts[at] === now);
        for (let activity = ended() ?? due(); activity !== undefined; activity = ended() ?? due()) {
          const kind = running.delete(activity) ? "finished" : "started";
          if (waiting.delete(activity)) running.add(activity);
          activities[activity].fixedStart ??= now;
          expect(execution.report({ kind, activity }, now).action).toBe("kept");
          if (!random.chance(0.3) || waiting.size === 0) continue;
          const [hit, extra] = [random.pick([...waiting, ...running]), 1 + random.below(6)];
          const [until, duration] = [execution.starts[hit] + extra, activities[hit].duration + extra];
          const delayed = waiting.has(hit) && random.chance(0.5);
          const { action } = execution.report(
            delayed ? { kind: "delayed", activity: hit, until } : { kind: "extended", activity: hit, duration },
            now,
          );
          actions.add(action);
          if (action !== "refused") Object.assign(activities[hit], delayed ? { release: until } : { duration });
          expect(faultIn({ ...problem, activities }, execution.starts), `seed ${seed}`).toBeUndefined();
          expect(Math.min(...[...waiting].map((at) => execution.starts[at]))).toBeGreaterThanOrEqual(now);
        }
      }
    }
    expect([...actions].sort()).toEqual(["kept", "refused", "repaired", "solved"]);
  });
});
