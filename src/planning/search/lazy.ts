// LAMA's best-first search (Richter and Westphal): deferred evaluation, and queues for FF and landmarks that take turns,
// with a boost for preferred operators. It departs from LAMA in queueing a state once, with a cursor over its operators,
// and in one more queue. From each state that makes progress, that queue follows chains of steps that each enable the
// next: a hand-over between two arms is such a chain, and is otherwise lost among the moves of the idle arms.
import { hasAll, withRoom } from "./bits.ts";
import { RelaxedPlan } from "./ff.ts";
import { type Choices, Frontier } from "./frontier.ts";
import { LandmarkCount } from "./landmark-count.ts";
import type { Landmark } from "./landmarks.ts";
import { type Context, cheaper, type Ending, type Search } from "./search.ts";
import { StateSpace } from "./state-space.ts";

export interface LazyOptions {
  landmarks: Landmark[];
  /** The operators' costs as the heuristics see them; all above zero. */
  costs: Float64Array;
  /** Of the estimate against the cost so far. Infinite for a greedy search, which reopens no state. */
  weight: number;
}

// Each state's estimates, and the lowest of each on the path to it.
const RELAXED = 0;
const COUNTED = 1;
const LOWEST = 2;
const FIELDS = 4;

/** Only for a first plan: against an incumbent, its "proved" would not hold. */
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
  const state = model.start.slice();
  const lowestEver = [Infinity, Infinity];
  let estimates = new Float64Array(0);

  /** Whether this is the lowest on the state's path. */
  const record = (id: number, kind: number, estimate: number): boolean => {
    const lowest = frontier.parent < 0 ? Infinity : estimates[FIELDS * frontier.parent + LOWEST + kind];
    estimates[FIELDS * id + kind] = estimate;
    estimates[FIELDS * id + LOWEST + kind] = Math.min(lowest, estimate);
    if (estimate < lowestEver[kind]) frontier.boost();
    lowestEver[kind] = Math.min(lowestEver[kind], estimate);
    return estimate < lowest;
  };

  const evaluate = (id: number): void => {
    estimates = withRoom(estimates, FIELDS * (id + 1));
    const nearer = record(id, RELAXED, relaxed.estimate(state));
    if (estimates[FIELDS * id + RELAXED] === Infinity) return;
    const inChain = record(id, COUNTED, counter.estimate(state, id, frontier.parent)) || nearer || frontier.chained;
    const justAdded = inChain && frontier.parent >= 0 ? model.operators[frontier.operator].adds : [];
    const choices: Choices = { chained: [], preferred: [], others: [] };
    for (const operator of random.shuffle(model.applicable(state))) {
      if (!relaxed.prefers(operator) && !counter.prefers(operator)) choices.others.push(operator);
      else if (justAdded.some((fact) => model.operators[operator].needs.includes(fact))) choices.chained.push(operator);
      else choices.preferred.push(operator);
    }
    frontier.store(id, choices);
  };

  const keyOf = (id: number, kind: number): number =>
    greedy ? estimates[FIELDS * id + kind] : space.cost[id] + weight * estimates[FIELDS * id + kind];

  for (let cost = 0; ; ) {
    const known = space.size;
    const id = cheaper(cost, best.cost) ? space.intern(state) : -1;
    if (id === known || (id >= 0 && !greedy && cheaper(cost, space.cost[id]))) {
      space.link(id, frontier.parent, frontier.operator, cost);
      if (hasAll(state, model.goal)) {
        best.offer(space.pathTo(id));
        return "improved";
      }
      if (id === known) evaluate(id);
      if (keyOf(id, RELAXED) < Infinity) frontier.open(id, keyOf(id, RELAXED), keyOf(id, COUNTED));
      yield 500 + (id === known ? 2 * model.size : 0);
    }
    if (space.bytes + frontier.bytes + counter.bytes + estimates.byteLength > maxBytes) return "out-of-memory";
    if (!frontier.next()) return "proved";
    cost = space.cost[frontier.parent] + model.costs[frontier.operator];
    model.apply(space.read(frontier.parent, state), frontier.operator, state);
  }
}
