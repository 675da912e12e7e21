// The plan that needs no insight: the classical planner's template, repeated for one product after another.
import type { Outline, Step } from "../outline.ts";
import type { Shop } from "../structure/shop.ts";
import { type Effort, exactly, type Failure, sharedAfter, sharedPart, solveBatch } from "./template.ts";

/** How many products may go by before the cell comes back to a state that it has been in. */
const LONGEST_RUN_IN = 3;

const shifted = (steps: readonly Step[], by: number): Step[] =>
  steps.map((step) => (step.product === undefined ? step : { ...step, product: step.product + by }));

function sharedGoal(shop: Shop): Shop["task"]["goal"] {
  return { needs: sharedPart(shop, shop.task.goal.needs), forbids: sharedPart(shop, shop.task.goal.forbids) };
}

/** A cycle of one product, or else of two. Undefined if none is found, as where each product uses something up. */
export function repeatedTemplate(shop: Shop, effort: Effort): Outline | undefined {
  const goal = sharedGoal(shop);
  const setUp: Step[] = [];
  let from = sharedPart(shop, shop.task.init);
  for (let outside = 0; outside <= LONGEST_RUN_IN; outside++) {
    for (const perLap of [1, 2]) {
      const cycle = solveBatch(shop, { size: perLap, from, to: exactly(shop, from) }, effort);
      if (typeof cycle === "string") continue;
      const runOut = solveBatch(shop, { size: 0, from, to: goal }, effort);
      if (typeof runOut !== "string") return { setUp, cycle: shifted(cycle, outside), runOut, perLap, outside };
    }
    const first = solveBatch(shop, { size: 1, from, to: { needs: [], forbids: [] } }, effort);
    if (typeof first === "string") return undefined;
    setUp.push(...shifted(first, outside));
    from = sharedAfter(shop, from, first);
  }
  return undefined;
}

/** The whole order with no cycle: each product in turn from where the last left off, or failing that all at once. */
export function withoutCycle(shop: Shop, count: number, effort: Effort): Outline | Failure {
  const [start, goal] = [sharedPart(shop, shop.task.init), sharedGoal(shop)];
  let steps: Step[] | Failure = [];
  for (let product = 0, from = start; product < count && typeof steps !== "string"; product++) {
    const to = product === count - 1 ? goal : { needs: [], forbids: [] };
    const next = solveBatch(shop, { size: 1, from, to }, effort);
    if (typeof next !== "string") {
      steps.push(...shifted(next, product));
      from = sharedAfter(shop, from, next);
    } else steps = count === 1 ? next : solveBatch(shop, { size: count, from: start, to: goal }, effort);
    if (typeof next === "string") break;
  }
  return typeof steps === "string" ? steps : { setUp: steps, cycle: [], runOut: [], perLap: 1, outside: count };
}
