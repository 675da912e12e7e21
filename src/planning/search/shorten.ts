// Makes a plan cheaper with no heuristic: action elimination and plan neighbourhood graph search (Nakhost and Müller).
import { hasAll } from "./bits.ts";
import { Heap } from "./heap.ts";
import type { Model } from "./model.ts";
import { type Context, cheaper, type Search } from "./search.ts";
import { StateSpace } from "./state-space.ts";

/** These expansions are so cheap that this many count as one. */
const BATCH = 16;
const WORK_PER_SUCCESSOR = 40;

/** Drops each step in turn, with the later steps that then cannot run, wherever the goal is still met. */
export function* dropNeedlessSteps(model: Model, steps: readonly number[]): Search<number[]> {
  let plan = [...steps];
  const before = model.start.slice();
  const state = model.start.slice();
  for (let at = 0, tries = 1; at < plan.length; tries++) {
    state.set(before);
    const rest = plan
      .slice(at + 1)
      .filter((operator) => hasAll(state, model.operators[operator].needs) && model.apply(state, operator, state));
    if (hasAll(state, model.goal)) plan = [...plan.slice(0, at), ...rest];
    else model.apply(before, plan[at++], before);
    if (tries % BATCH === 0) yield BATCH * 10 * plan.length;
  }
  return plan;
}

/** Offers the cheapest plan through the `size` states nearest to the best plan's. False if they do not fit in memory. */
function* searchNeighbourhood({ model, best, maxBytes }: Context, size: number): Search<boolean> {
  const space = new StateSpace(model.start.length);
  const state = model.start.slice();
  const successor = model.start.slice();
  let expansions = 0;
  let work = 0;
  const expand = (id: number): number[] => {
    const operators = model.applicable(space.read(id, state));
    work = (expansions++ % BATCH === 0 ? 0 : work) + (operators.length + 4) * (WORK_PER_SUCCESSOR + state.length);
    return operators;
  };

  space.intern(state);
  for (const operator of best.plan) space.intern(model.apply(state, operator, state));
  for (let id = 0; id < space.size && space.size < size; id++) {
    for (const operator of expand(id)) space.intern(model.apply(state, operator, successor));
    if (2 * space.bytes > maxBytes) return false;
    if (expansions % BATCH === 0) yield work;
  }

  const open = new Heap();
  space.link(0, -1, -1, 0);
  open.push(0, 0);
  while (open.size > 0) {
    const reachedAt = open.topKey;
    const id = open.pop();
    if (reachedAt > space.cost[id]) continue;
    const operators = expand(id);
    if (hasAll(state, model.goal)) {
      best.offer(space.pathTo(id));
      break;
    }
    for (const operator of operators) {
      const next = space.find(model.apply(state, operator, successor));
      const cost = reachedAt + model.costs[operator];
      if (next < 0 || !cheaper(cost, space.cost[next])) continue;
      space.link(next, id, operator, cost);
      open.push(next, cost);
    }
    if (expansions % BATCH === 0) yield work;
  }
  return true;
}

/** Doubles the neighbourhood whenever it holds nothing cheaper, until it is too large. */
export function* shorten(context: Context): Search<undefined> {
  const { model, best } = context;
  for (let size = 1000, tidied = Infinity, fits = true; fits; ) {
    if (best.cost < tidied) best.offer(yield* dropNeedlessSteps(model, best.plan));
    tidied = best.cost;
    fits = (yield* searchNeighbourhood(context, size + 8 * best.plan.length)) && size < context.maxBytes;
    if (best.cost === tidied) size *= 2;
  }
}
