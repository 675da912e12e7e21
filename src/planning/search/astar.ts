// A* with LM-cut, reopening states because LM-cut is not consistent, and pruning by the incumbent's cost.
import { type Bits, hasAll, withRoom } from "./bits.ts";
import { Heap } from "./heap.ts";
import { LmCut } from "./lm-cut.ts";
import { type Context, cheaper, type Ending, type Incumbent, type Search } from "./search.ts";
import { StateSpace } from "./state-space.ts";

export interface Query {
  start: Bits;
  goal: readonly number[];
  best: Incumbent;
  /** Above 1 the search is greedier, and stops at its first plan with nothing proved. */
  weight: number;
}

export function* astar({ model, maxBytes }: Context, { start, goal, best, weight }: Query): Search<Ending> {
  const heuristic = new LmCut(model, goal);
  const space = new StateSpace(start.length);
  const open = new Heap();
  const state = start.slice();
  const successor = start.slice();
  let estimates = new Float64Array([heuristic.estimate(start)]);
  const keyOf = (id: number): number => space.cost[id] + weight * estimates[id];
  const promising = (id: number): boolean => cheaper(space.cost[id] + estimates[id], best.cost);
  space.link(space.intern(start), -1, -1, 0);
  open.push(0, keyOf(0));

  while (open.size > 0) {
    const key = open.topKey;
    const id = open.pop();
    if (key > keyOf(id) || !promising(id)) continue;
    if (hasAll(space.read(id, state), goal)) {
      best.offer(space.pathTo(id));
      return weight === 1 ? "proved" : "improved";
    }
    if (space.bytes + open.bytes + estimates.byteLength > maxBytes) return "out-of-memory";
    heuristic.passes = 0;
    const operators = cheaper(space.cost[id] + heuristic.estimate(state), best.cost) ? model.applicable(state) : [];
    for (const operator of operators) {
      const cost = space.cost[id] + model.costs[operator];
      if (!cheaper(cost, best.cost)) continue;
      const known = space.size;
      const next = space.intern(model.apply(state, operator, successor));
      if (!cheaper(cost, space.cost[next])) continue;
      space.link(next, id, operator, cost);
      if (next === known) {
        estimates = withRoom(estimates, space.size);
        estimates[next] = heuristic.estimateSuccessor(successor, operator, best.cost - cost);
      }
      if (promising(next)) open.push(next, keyOf(next), estimates[next]);
    }
    yield heuristic.passes * model.size;
  }
  return "proved";
}
