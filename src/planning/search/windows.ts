// Large neighbourhood search on a plan: reorder its independent steps, cut out a window, and fill the gap more cheaply
// with A*. After Siddiqui and Haslum, with random orders of the plan's partial order in place of block deordering.
import type { Random } from "../random.ts";
import { astar } from "./astar.ts";
import type { Model } from "./model.ts";
import { type Context, cheaper, type Search, within } from "./search.ts";

const FIRST_EFFORT = 30;
/** Expansions for one window. Each failure allows a little more, and at this figure the search ends. */
const MAX_EFFORT = 5000;
const EFFORT_GROWTH = 1.01;

/** For each step, the later steps that must stay after it. */
function successorsOf(model: Model, plan: readonly number[]): number[][] {
  const successors = plan.map((): number[] => []);
  const lastChange = new Map<number, number>();
  const readSince = new Map<number, number[]>();
  plan.forEach((operator, step) => {
    const { needs, adds, deletes } = model.operators[operator];
    const changes = [...adds, ...deletes];
    const earlier = new Set([
      ...[...needs, ...changes].flatMap((fact) => lastChange.get(fact) ?? []),
      ...changes.flatMap((fact) => readSince.get(fact) ?? []),
    ]);
    for (const other of earlier) successors[other].push(step);
    for (const fact of needs) if (!readSince.get(fact)?.push(step)) readSince.set(fact, [step]);
    for (const fact of changes) {
      lastChange.set(fact, step);
      readSince.delete(fact);
    }
  });
  return successors;
}

/** The same steps in another valid order, which mostly follows one chain of steps as far as it goes. */
function reorder(model: Model, plan: readonly number[], random: Random): number[] {
  const successors = successorsOf(model, plan);
  const waiting = plan.map(() => 0);
  for (const step of successors.flat()) waiting[step]++;
  const ready = random.shuffle([...plan.keys()].filter((step) => waiting[step] === 0));
  const jumpiness = random.next() ** 3;
  const order: number[] = [];
  while (ready.length > 0) {
    const [step] = ready.splice(random.chance(jumpiness) ? random.below(ready.length) : -1, 1);
    order.push(plan[step]);
    for (const later of random.shuffle(successors[step])) if (--waiting[later] === 0) ready.push(later);
  }
  return order;
}

/** What must hold for these steps to run and meet the goal. */
function regress(model: Model, steps: number[]): number[] {
  const wanted = new Set(model.goal);
  for (const operator of steps.toReversed()) {
    for (const fact of model.operators[operator].adds) wanted.delete(fact);
    for (const fact of model.operators[operator].needs) wanted.add(fact);
  }
  return [...wanted];
}

export function* replanWindows(context: Context): Search<undefined> {
  const { model, best, random } = context;
  let width = 6;
  for (let effort = FIRST_EFFORT; effort < MAX_EFFORT; ) {
    const costBefore = best.cost;
    const plan = reorder(model, best.plan, random);
    const length = Math.ceil(width * (0.5 + random.next()));
    // Windows may hang over the ends, so that the first and last steps get their share.
    const from = Math.floor(random.next() * (plan.length + length / 2) - length * 0.75);
    const [head, tail] = [plan.slice(0, Math.max(0, from)), plan.slice(Math.max(0, from + length))];
    const start = model.after(model.start, head);
    const gap = {
      cost: model.costOf(plan.slice(head.length, plan.length - tail.length)),
      offer: (steps: number[]): void => best.offer([...head, ...steps, ...tail]),
    };
    yield 400 * plan.length;

    const query = { start, goal: regress(model, tail), best: gap, weight: random.chance(0.5) ? 1 : 2 };
    const ending = yield* within(effort, astar(context, query));
    width = ending ? Math.min(plan.length, width + 1) : Math.max(3, width - 2);
    effort = cheaper(best.cost, costBefore) ? Math.max(FIRST_EFFORT, effort * 0.8) : effort * EFFORT_GROWTH;
  }
}
