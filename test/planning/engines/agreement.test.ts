// The exact engines, against breadth-first search on random small tasks.
import { describe, expect, it } from "vitest";
import { changes, findVariables } from "../../../src/planning/engines/core/variables.ts";
import { ENGINES } from "../../../src/planning/engines/engines.ts";
import type { EngineOptions } from "../../../src/planning/engines/exact.ts";
import { causalGraph, decompose } from "../../../src/planning/engines/factored/decomposition.ts";
import { Random } from "../../../src/planning/random.ts";
import { Model } from "../../../src/planning/search/model.ts";
import type { GroundAction, Task } from "../../../src/planning/task.ts";
import { cheapest, randomTask, range, replay } from "../search/tasks.ts";
import { breadthFirst, finish, randomMachines } from "./samples.ts";

const BOUND = 6;
const EXACT = ["fdp", "factored", "plan-space"] as const;
/** `CELLWRIGHT_TASKS=5000` makes a longer hunt of it. */
const SAMPLES = range(Number(process.env.CELLWRIGHT_TASKS ?? 150)).map((seed) => {
  const task: Task = seed % 2 === 0 ? randomTask(seed) : randomMachines(seed >> 1);
  return { seed, task, fewest: breadthFirst(task) };
});
const solvable = SAMPLES.filter(({ fewest }) => fewest < Infinity);

it("the sample has tasks with no plan, with a plan within the bound, and with only longer ones", () => {
  expect(SAMPLES.length - solvable.length).toBeGreaterThan(SAMPLES.length / 8);
  expect(solvable.filter(({ fewest }) => fewest > 3 && fewest <= BOUND).length).toBeGreaterThan(SAMPLES.length / 8);
  expect(solvable.filter(({ fewest }) => fewest > BOUND).length).toBeGreaterThan(SAMPLES.length / 30);
});

describe("within a bound on the steps", () => {
  // The bound also keeps the refuter out, so that each answer is the engine's own.
  it.each<[(typeof EXACT)[number], EngineOptions, number]>([
    ["fdp", {}, 12],
    ["fdp", { rules: { landmarks: false } }, 12],
    ["fdp", { rules: { landmarks: false, nogoods: false, orderedPairs: false, relevance: false } }, BOUND],
    ["plan-space", {}, BOUND],
    ["plan-space", { stateManagement: false }, BOUND],
  ])("%s %j finds the fewest steps, or no plan", (engine, options, maxSteps) => {
    for (const { seed, task, fewest } of SAMPLES) {
      const { status, plan, findings } = ENGINES[engine](task, { ...options, maxSteps });
      expect([seed, plan?.length]).toEqual([seed, fewest <= maxSteps ? fewest : undefined]);
      if (plan) expect(replay(task, plan), `seed ${seed}`).not.toBeNaN();
      if (status === "unsolvable") expect(fewest, `seed ${seed}`).toBe(Infinity);
      expect(findings?.leastSteps ?? 0, `seed ${seed}`).toBeLessThanOrEqual(fewest);
    }
  });

  it.each(["variables", "clusters"] as const)("factored by %s misses no plan", (factors) => {
    for (const { seed, task, fewest } of SAMPLES) {
      const { status, plan, findings } = ENGINES.factored(task, { factors, maxSteps: BOUND });
      if (fewest <= BOUND) expect(plan, `seed ${seed}`).toBeDefined();
      if (plan) expect(replay(task, plan), `seed ${seed}`).not.toBeNaN();
      if (status === "unsolvable") expect(fewest, `seed ${seed}`).toBe(Infinity);
      expect(findings?.leastSteps ?? 0, `seed ${seed}`).toBeLessThanOrEqual(fewest);
    }
  });
});

describe.each(EXACT)("%s with no bound", (engine) => {
  it("proves that there is no plan where there is none", () => {
    for (const { seed, task } of SAMPLES.filter(({ fewest }) => fewest === Infinity)) {
      expect([seed, ENGINES[engine](task).status]).toEqual([seed, "unsolvable"]);
    }
  });

  it("calls a plan optimal only if it is the cheapest, and gets there when asked to", () => {
    let dearer = 0;
    for (const { seed, task } of solvable.filter(({ seed }) => seed % 2 === 0)) {
      const least = expect.closeTo(cheapest(task), 9);
      const { status, cost = 0 } = ENGINES[engine](task);
      if (status === "optimal") expect([seed, cost]).toEqual([seed, least]);
      else if (!least.asymmetricMatch(cost)) dearer++;
      const best = ENGINES[engine](task, { optimal: true });
      expect([seed, best.status, replay(task, best.plan ?? [])]).toEqual([seed, "optimal", least]);
    }
    expect(dearer).toBeGreaterThan(SAMPLES.length / 100);
  });
});

it.each(["variables", "clusters"] as const)("no plan has a lower local depth in %s than factored's", (factors) => {
  let deep = 0;
  for (const { seed, task } of solvable.filter(({ fewest }) => fewest > 0).slice(0, SAMPLES.length / 3)) {
    const model = Model.of(task);
    const variables = findVariables(model);
    const clusters = finish(decompose(causalGraph(variables))) ?? [];
    const groups =
      factors === "clusters" ? clusters.map((one) => one.variables) : variables.variables.map((_, i) => [i]);
    const changed = (step: GroundAction) => {
      const touches = variables.touches[model.operators.findIndex(({ action }) => task.actions[action] === step)];
      return groups.map((group) => touches?.some((touch) => changes(touch) && group.includes(touch.variable)));
    };
    const table = new Map(task.actions.map((step) => [step, changed(step)]));
    const { plan = [], findings: { localDepth = 0 } = {} } = ENGINES.factored(task, { factors });
    const counts = groups.map((_, i) => plan.filter((step) => table.get(task.actions[step])?.[i]).length);
    expect([seed, Math.max(...counts)]).toEqual([seed, localDepth]);
    // The counts are the digits of one number, none of which may reach the depth.
    const shallower = breadthFirst(task, (sum, step) => {
      const digits = groups.flatMap((_, i) => (table.get(step)?.[i] ? localDepth ** i : []));
      const full = digits.some((unit) => Math.floor(sum / unit) % localDepth === localDepth - 1);
      return full ? undefined : digits.reduce((total, unit) => total + unit, sum);
    });
    expect([seed, shallower]).toEqual([seed, Infinity]);
    if (localDepth > 2) deep++;
  }
  expect(deep).toBeGreaterThan(SAMPLES.length / 30);
});

it("plan-space's partial order keeps interfering steps apart, and every way through it is a plan", () => {
  const random = new Random(1);
  let loose = 0;
  for (const { seed, task } of solvable.filter(({ fewest }) => fewest <= BOUND)) {
    const { plan = [], after = [] } = ENGINES["plan-space"](task);
    const changes = (step: number) => [...task.actions[plan[step]].adds, ...task.actions[plan[step]].deletes];
    const uses = (step: number) => [
      ...changes(step),
      ...task.actions[plan[step]].needs,
      ...task.actions[plan[step]].forbids,
    ];
    const order: number[] = [];
    while (order.length < plan.length) {
      const ready = [...plan.keys()].filter((i) => !order.includes(i) && after[i].every((j) => order.includes(j)));
      const clash = ready.some((i) => ready.some((j) => i !== j && changes(i).some((atom) => uses(j).includes(atom))));
      expect([seed, clash]).toEqual([seed, false]);
      if (ready.length > 1) loose++;
      order.push(random.pick(ready));
    }
    expect(
      replay(
        task,
        order.map((step) => plan[step]),
      ),
      `seed ${seed}`,
    ).not.toBeNaN();
  }
  expect(loose).toBeGreaterThan(SAMPLES.length / 6);
});
