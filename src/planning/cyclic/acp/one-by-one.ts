// The plans that need no insight: the classical planner's template, repeated for one product or batch after another.
import type { Outline, Step } from "../outline.ts";
import type { Shop } from "../structure/shop.ts";
import { type Effort, exactly, type Failure, sharedAfter, sharedPart, solveBatch, solveWith } from "./template.ts";

/** How many products may go by before the cell comes back to a state that it has been in. */
const LONGEST_RUN_IN = 64;
/** For this many of them, the planner is asked for a way back. After that it must come back by itself. */
const WAYS_BACK = 3;
const ANYWHERE = { needs: [], forbids: [] };

const shifted = (steps: readonly Step[], by: number): Step[] =>
  steps.map((step) => (step.product === undefined ? step : { ...step, product: step.product + by }));

function sharedGoal(shop: Shop): Shop["task"]["goal"] {
  return { needs: sharedPart(shop, shop.task.goal.needs), forbids: sharedPart(shop, shop.task.goal.forbids) };
}

/** A cycle of one product if there is one. Undefined if none is found, as where each product uses something up. */
export function repeatedTemplate(shop: Shop, effort: Effort): Outline | undefined {
  const made: Step[][] = [];
  const visited: string[] = [];
  let from = sharedPart(shop, shop.task.init);
  const around = (cycle: Step[], outside: number, perLap: number): Outline | undefined => {
    const runOut = solveBatch(shop, { size: 0, from, to: sharedGoal(shop) }, effort);
    return typeof runOut === "string"
      ? undefined
      : { setUp: made.slice(0, outside).flat(), cycle, runOut, perLap, outside };
  };
  while (made.length <= LONGEST_RUN_IN) {
    const state = from.toSorted().join();
    const since = visited.indexOf(state);
    if (since >= 0) return around(made.slice(since).flat(), since, made.length - since);
    visited.push(state);
    for (const perLap of made.length < WAYS_BACK ? [1, 2] : []) {
      const cycle = solveBatch(shop, { size: perLap, from, to: exactly(shop, from) }, effort);
      const outline = typeof cycle !== "string" && around(shifted(cycle, made.length), made.length, perLap);
      if (outline) return outline;
    }
    const next = solveBatch(shop, { size: 1, from, to: ANYWHERE }, effort);
    if (typeof next === "string") return undefined;
    made.push(shifted(next, made.length));
    from = sharedAfter(shop, from, next);
  }
  return undefined;
}

/** The template with a cycle of `perLap` products, which may share some of their work. */
export function batchTemplate(shop: Shop, template: Outline, perLap: number, effort: Effort): Outline | undefined {
  const from = sharedAfter(shop, sharedPart(shop, shop.task.init), template.setUp);
  const cycle = solveBatch(shop, { size: perLap, from, to: exactly(shop, from) }, effort);
  return typeof cycle === "string" ? undefined : { ...template, cycle: shifted(cycle, template.outside), perLap };
}

/** The template for just this order: products that do not fill a lap are made in the run-out. */
export function fitted(shop: Shop, template: Outline, count: number, effort: Effort): Outline | Failure {
  const { setUp, perLap, outside } = template;
  const rest = (count - outside) % perLap;
  if (count < outside + perLap) return withoutCycle(shop, count, effort);
  if (rest === 0) return template;
  const steps = inTurn(shop, rest, sharedAfter(shop, sharedPart(shop, shop.task.init), setUp), effort);
  return typeof steps === "string" ? steps : { ...template, runOut: shifted(steps, outside), outside: outside + rest };
}

export function withoutCycle(shop: Shop, count: number, effort: Effort): Outline | Failure {
  const steps = inTurn(shop, count, sharedPart(shop, shop.task.init), effort);
  return typeof steps === "string" ? steps : onlySetUp(steps, count);
}

const onlySetUp = (setUp: Step[], outside: number): Outline => ({ setUp, cycle: [], runOut: [], perLap: 1, outside });

/** Beyond this many products, a task with a copy of each would not be solved, and might not fit in memory. */
const LARGEST_BATCH = 200;

/** Each product from where the last left off, or failing that all at once. */
function inTurn(shop: Shop, count: number, start: readonly number[], effort: Effort): Step[] | Failure {
  const goal = sharedGoal(shop);
  const steps: Step[] = [];
  for (let product = 0, from = start; product < count; product++) {
    const next = solveBatch(shop, { size: 1, from, to: product === count - 1 ? goal : ANYWHERE }, effort);
    if (typeof next === "string") {
      if (count === 1) return next;
      return count > LARGEST_BATCH ? "gave-up" : solveBatch(shop, { size: count, from: start, to: goal }, effort);
    }
    steps.push(...shifted(next, product));
    from = sharedAfter(shop, from, next);
  }
  return steps;
}

/** For a task that holds all its products: one product's goals after another's, or failing that all at once. */
export function goalByGoal(shop: Shop, products: readonly string[], effort: Effort): Outline | Failure {
  const { task } = shop;
  const turnOf = (atom: number): number => {
    const turn = products.findLastIndex((name) => task.atoms[atom].args.includes(name));
    return turn < 0 ? products.length - 1 : turn;
  };
  const steps: Step[] = [];
  for (const turn of products.keys()) {
    const due = (atoms: readonly number[]): number[] => atoms.filter((atom) => turnOf(atom) <= turn);
    const goal = { needs: due(task.goal.needs), forbids: due(task.goal.forbids) };
    const plan = solveWith({ ...task, init: sharedAfter(shop, task.init, steps), goal }, effort);
    if (typeof plan === "string") return withoutCycle(shop, 1, { ...effort, patience: Infinity });
    steps.push(...plan.map((action) => ({ action })));
  }
  return onlySetUp(steps, 1);
}
