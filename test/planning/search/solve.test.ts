// The searches, against Dijkstra's on small tasks.
import { describe, expect, it } from "vitest";
import { Random } from "../../../src/planning/random.ts";
import { astar } from "../../../src/planning/search/astar.ts";
import { findLandmarks } from "../../../src/planning/search/landmarks.ts";
import { greedySearch, lazySearch } from "../../../src/planning/search/lazy.ts";
import { LmCut } from "../../../src/planning/search/lm-cut.ts";
import { Model } from "../../../src/planning/search/model.ts";
import type { Context, Search } from "../../../src/planning/search/search.ts";
import { solve } from "../../../src/planning/search/solve.ts";
import { stagedSearch } from "../../../src/planning/search/stages.ts";
import { widthSearch } from "../../../src/planning/search/width.ts";
import type { Task } from "../../../src/planning/task.ts";
import { action, atoms, cheapest, overfullTray, randomTask, replay, tour } from "./tasks.ts";

const SAMPLES = Array.from({ length: 240 }, (_, seed) => {
  const task = randomTask(seed);
  return { seed, task, least: cheapest(task) };
});

/** Runs one search by itself: in the portfolio, another could hide its faults. */
function alone(task: Task, start: (context: Context) => Search<unknown>) {
  const model = Model.of(task);
  const best = {
    cost: Infinity,
    plan: [],
    offer(plan: number[]) {
      const cost = replay(
        task,
        plan.map((operator) => model.operators[operator].action),
      );
      expect(cost).not.toBeNaN();
      best.cost = Math.min(best.cost, cost);
    },
  };
  const search = start({ model, best, random: new Random(0), maxBytes: 1e8 });
  for (;;) {
    const turn = search.next();
    if (turn.done) return { ending: turn.value, cost: best.cost };
  }
}

describe("on random tasks", () => {
  it("the sample has tasks with and without a plan", () => {
    const solvable = SAMPLES.filter(({ least }) => least < Infinity).length;
    expect(Math.min(solvable, SAMPLES.length - solvable)).toBeGreaterThan(SAMPLES.length / 4);
  });

  it.each([false, true])("solve ends with the cheapest plan, or a proof of none (optimal: %s)", (optimal) => {
    for (const { seed, task, least } of SAMPLES) {
      const { status, plan, cost } = solve(task, { optimal, seed });
      expect(status, `seed ${seed}`).toBe(least < Infinity ? "optimal" : "unsolvable");
      if (!plan) continue;
      expect(cost, `seed ${seed}`).toBeCloseTo(least, 9);
      expect(replay(task, plan), `seed ${seed}`).toBeCloseTo(least, 9);
    }
  });

  it("greedy search and width search each find a plan wherever there is one", () => {
    for (const { seed, task, least } of SAMPLES) {
      for (const start of [widthSearch, (context: Context) => greedySearch(context, findLandmarks(context.model))]) {
        expect(alone(task, start).cost < Infinity, `seed ${seed}`).toBe(least < Infinity);
      }
    }
  });

  it("the goal agenda gives valid plans for most", () => {
    const solvable = SAMPLES.filter(({ least }) => least < Infinity).slice(0, 100);
    expect(solvable.filter(({ task }) => alone(task, stagedSearch).cost < Infinity).length).toBeGreaterThan(90);
  });

  it("A* and repeated weighted search each claim a proof only at the cheapest cost", () => {
    const exact = (context: Context) => astar(context, { ...context.model, best: context.best, weight: 1 });
    function* repeated(context: Context) {
      const options = {
        landmarks: findLandmarks(context.model),
        costs: context.model.costs.map((c) => c + 1),
        weight: 5,
      };
      let ending = "improved";
      while (ending === "improved") ending = yield* lazySearch(context, options);
      return ending;
    }
    for (const { seed, task, least } of SAMPLES) {
      for (const start of [exact, repeated]) {
        expect(alone(task, start), `seed ${seed}`).toEqual({ ending: "proved", cost: expect.closeTo(least, 9) });
      }
    }
  });

  it("LM-cut never overestimates, afresh or from the parent's cuts", () => {
    let exact = 0;
    for (const { seed, task } of SAMPLES) {
      const [model, random] = [Model.of(task), new Random(seed)];
      const heuristic = new LmCut(model, model.goal);
      const state = model.start.slice();
      for (const walk: number[] = []; walk.length < 4; ) {
        const estimate = heuristic.estimate(state);
        const truth = cheapest(task, walk);
        expect(estimate, `seed ${seed}`).toBeLessThanOrEqual(truth + 1e-9);
        if (estimate === truth && truth > 1 && truth < Infinity) exact++;
        const operator = random.pick(model.applicable(state));
        if (operator === undefined || estimate === Infinity) break;
        walk.push(model.operators[operator].action);
        const inherited = heuristic.estimateSuccessor(model.apply(state, operator, state), operator);
        expect(inherited, `seed ${seed}`).toBeLessThanOrEqual(cheapest(task, walk) + 1e-9);
      }
    }
    expect(exact).toBeGreaterThan(SAMPLES.length / 4);
  });
});

describe("anytime search", () => {
  const plansOf = (task: Task, options = {}) => {
    const plans: [number[], number][] = [];
    solve(task, { ...options, onPlan: (plan, cost) => plans.push([plan, cost]) });
    return plans;
  };

  it("gives ever cheaper valid plans, down to the cheapest", () => {
    const task = tour(9);
    const plans = plansOf(task);
    expect(plans.length).toBeGreaterThan(2);
    plans.forEach(([plan, cost], i) => {
      expect(replay(task, plan)).toBe(cost);
      expect(cost).toBeLessThan(plans[i - 1]?.[1] ?? Infinity);
    });
    expect(plans.at(-1)?.[1]).toBe(cheapest(task));
  });

  it("repeats itself for one seed, and differs for another", () => {
    const run = (seed: number) => plansOf(tour(14), { seed, maxExpansions: 500 });
    expect(run(1)).toEqual(run(1));
    expect(run(1)).not.toEqual(run(2));
  });

  it("claims no optimum when it is stopped at its first plan", () => {
    let plans = 0;
    const { status } = solve(tour(14), { onPlan: () => plans++, shouldStop: () => plans > 0 });
    expect([status, plans]).toEqual(["found", 1]);
  });

  it.each([{ maxExpansions: 3 }, { shouldStop: () => true }, { maxBytes: 100, maxExpansions: 2000 }])(
    "never takes the end of its budget for a proof: %o",
    (budget) => {
      expect(solve(overfullTray(6), budget).status).toBe("gave-up");
      expect(["gave-up", "found"]).toContain(solve(tour(14), budget).status);
    },
  );

  it("spends its patience only until it has a plan", () => {
    expect(plansOf(tour(14), { maxExpansions: 1, patience: 1e6 })).toHaveLength(1);
    expect(solve(overfullTray(6), { maxExpansions: 1, patience: 50 }).expansions).toBe(50);
  });

  it("leaves out an action that destroys a goal for good, and only such an action", () => {
    const actions = [action({ adds: [1], deletes: [0] }), action({ adds: [1], cost: 5 })];
    const task = { atoms: atoms(2), actions, init: [0], goal: { needs: [0, 1], forbids: [] } };
    expect(Model.of(task).operators.map((operator) => operator.action)).toEqual([1]);
    expect(solve({ ...task, actions: [...actions, action({ adds: [0] })] }).plan).toEqual([0, 2]);
  });

  it("proves that there is no plan when it has the budget", () => {
    expect(solve(overfullTray(4)).status).toBe("unsolvable");
  });
});
