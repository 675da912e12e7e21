// LAMA's best-first search (Richter and Westphal): deferred evaluation, and queues for FF and landmarks that take turns,
// with a boost for preferred operators. It departs from LAMA in queueing a state once, with a cursor over its operators,
// and in a greedy search's extra queue for states that show a fact new to their estimates (Lipovetzky and Geffner).
import { type Bits, hasAll, withRoom } from "./bits.ts";
import { RelaxedPlan } from "./ff.ts";
import { Frontier } from "./frontier.ts";
import { LandmarkCount } from "./landmark-count.ts";
import type { Landmark } from "./landmarks.ts";
import { type Context, cheaper, type Ending, type Search, shuffle } from "./search.ts";
import { StateSpace } from "./state-space.ts";

export interface LazyOptions {
  landmarks: Landmark[];
  /** The operators' costs as the heuristics see them; all above zero. */
  costs: Float64Array;
  /** Of the estimate against the cost so far. Infinite for a greedy search, which reopens no state. */
  weight: number;
}

function isNovel(seen: Map<number, Bits>, group: number, state: Bits): boolean {
  const facts = seen.get(group) ?? new Int32Array(state.length);
  seen.set(group, facts);
  let fresh = 0;
  for (let word = 0; word < state.length; word++) {
    fresh |= state[word] & ~facts[word];
    facts[word] |= state[word];
  }
  return fresh !== 0;
}

export function greedySearch(context: Context, landmarks: Landmark[]): Search<Ending> {
  return lazySearch(context, { landmarks, costs: context.model.costs.map(() => 1), weight: Infinity });
}

export function* lazySearch(context: Context, { landmarks, costs, weight }: LazyOptions): Search<Ending> {
  const { model, best, random, maxBytes } = context;
  const greedy = weight === Infinity;
  const relaxed = new RelaxedPlan(model, costs);
  const counter = new LandmarkCount(model, landmarks, costs);
  const space = new StateSpace(model.start.length);
  const frontier = new Frontier();
  const seen = new Map<number, Bits>();
  const state = model.start.slice();
  /** FF's and the landmarks', for each state in turn. */
  let estimates = new Float64Array(0);
  let leastRelaxed = Infinity;
  let leastCounted = Infinity;

  const evaluate = (id: number, parent: number): void => {
    const byRelaxed = relaxed.estimate(state);
    estimates = withRoom(estimates, 2 * id + 2);
    estimates[2 * id] = byRelaxed;
    if (byRelaxed === Infinity) return;
    const byCount = counter.estimate(state, id, parent);
    estimates[2 * id + 1] = byCount;
    if (byRelaxed < leastRelaxed || byCount < leastCounted) frontier.boost();
    leastRelaxed = Math.min(leastRelaxed, byRelaxed);
    leastCounted = Math.min(leastCounted, byCount);
    const preferred: number[] = [];
    const others: number[] = [];
    for (const operator of shuffle(model.applicable(state), random)) {
      (relaxed.prefers(operator) || counter.prefers(operator) ? preferred : others).push(operator);
    }
    frontier.store(id, preferred, others);
  };

  for (let parent = -1, operator = -1, cost = 0; ; ) {
    let work = state.length;
    if (cheaper(cost, best.cost)) {
      const known = space.size;
      const id = space.intern(state);
      if (id === known || (!greedy && cheaper(cost, space.cost[id]))) {
        space.link(id, parent, operator, cost);
        if (hasAll(state, model.goal)) {
          best.offer(space.pathTo(id));
          return "improved";
        }
        if (id === known) {
          evaluate(id, parent);
          work += 2 * model.size;
        }
        const [byRelaxed, byCount] = [estimates[2 * id], estimates[2 * id + 1]];
        if (byRelaxed < Infinity) {
          if (!greedy) frontier.open(id, cost + weight * byRelaxed, cost + weight * byCount, false);
          else frontier.open(id, byRelaxed, byCount, isNovel(seen, byCount * 4096 + byRelaxed, state));
        }
        yield work + 100;
      }
    }
    if (space.bytes + frontier.bytes + counter.bytes + estimates.byteLength > maxBytes) return "out-of-memory";
    // Without reopening, a state may have been cut off by the incumbent only because it was reached the dear way.
    if (!frontier.next()) return greedy && best.cost < Infinity ? "improved" : "proved";
    ({ parent, operator } = frontier);
    cost = space.cost[parent] + model.costs[operator];
    model.apply(space.read(parent, state), operator, state);
  }
}
