// The order with the least `mean + z × deviation`. The paper searches orders with a constraint solver; here a few
// assignment problems settle z ≥ 0 outright, and bound a short search for z < 0.
import { blend, type Flow, flowOf, type Job, limitAt, shortestFirst, sortedFlow } from "./flow.ts";

export interface Outcome {
  best: Flow;
  optimal: boolean;
}

/** Relative differences below this are rounding. */
const ROUNDING = 1e-12;
const MAX_NODES = 300_000;

export function leastLimit(jobs: readonly Job[], z: number, shouldStop: () => boolean): Outcome {
  if (z === 0 || jobs.every((job) => job.variance === 0)) return { best: shortestFirst(jobs), optimal: true };
  return z > 0 ? cautious(jobs, z, shouldStop) : daring(jobs, z, shouldStop);
}

/** The weight of variance against mean at which a blend touches the objective, at this flow. */
const slopeAt = (flow: Flow, z: number): number => z / (2 * Math.sqrt(flow.variance));

/** The objective is concave, so the best order is a corner of the hull of all (mean, variance): the best of a blend. */
function cautious(jobs: readonly Job[], z: number, shouldStop: () => boolean): Outcome {
  let optimal = true;
  const goOn = () => {
    optimal &&= !shouldStop();
    return optimal;
  };
  // The best order is also the best for its own slope. Following slopes from either end of the hull never passes it.
  const settle = (start: Flow): Flow => {
    let flow = start;
    while (goOn()) {
      const next = blend(jobs, slopeAt(flow, z));
      if (limitAt(next, z) >= limitAt(flow, z) * (1 - ROUNDING)) break;
      flow = next;
    }
    return flow;
  };
  const quick = settle(shortestFirst(jobs));
  const steady = settle(sortedFlow(jobs, (a, b) => a.variance - b.variance || a.mean - b.mean));
  let best = limitAt(quick, z) <= limitAt(steady, z) ? quick : steady;
  const edges: [Flow, Flow][] = [[quick, steady]];
  for (const [left, right] of edges) {
    const weight = (right.mean - left.mean) / (left.variance - right.variance);
    if (!(weight > 0 && weight < Infinity) || !goOn()) continue;
    const corner = blend(jobs, weight);
    if (corner.mean + weight * corner.variance >= (left.mean + weight * left.variance) * (1 - ROUNDING)) continue;
    if (limitAt(corner, z) < limitAt(best, z)) best = corner;
    edges.push([left, corner], [corner, right]);
  }
  return { best, optimal };
}

/** With the odds against us variance helps, and the objective is convex: every tangent to it is a lower bound. */
function daring(jobs: readonly Job[], z: number, shouldStop: () => boolean): Outcome {
  let best = shortestFirst(jobs);
  const offer = (flow: Flow) => {
    if (limitAt(flow, z) < limitAt(best, z)) best = flow;
  };
  let low = slopeAt(
    sortedFlow(jobs, (a, b) => a.variance - b.variance),
    z,
  );
  let high = 0;
  let weight = slopeAt(best, z);
  let tangent = { bound: -Infinity, extra: (_job: number, _place: number) => 0 };
  const rounding = ROUNDING * (best.mean - z * Math.sqrt(best.variance));
  const gap = () => limitAt(best, z) - tangent.bound - rounding;
  for (let round = 0; round < 16 && gap() > 0; round++) {
    if (shouldStop()) return { best, optimal: false };
    const flow = blend(jobs, weight);
    offer(flow);
    const bound = flow.mean + weight * flow.variance + (z * z) / (4 * weight);
    if (bound > tangent.bound) tangent = { bound, extra: flow.extra };
    const slope = slopeAt(flow, z);
    [low, high] = slope > weight ? [weight, Math.min(high, slope)] : [Math.max(low, slope), weight];
    weight = round % 2 === 0 ? slope : (low + high) / 2;
  }

  // A job that is no longer and no steadier than another goes before it; sorted so, those are among the earlier ones.
  const { order: ranked } = sortedFlow(jobs, (a, b) => a.mean - b.mean || b.variance - a.variance);
  const order: number[] = [];
  const placed = new Uint8Array(jobs.length);
  let nodes = 0;
  const extend = (spent: number): boolean => {
    if (++nodes > MAX_NODES || (nodes % 1024 === 0 && shouldStop())) return false;
    if (order.length === jobs.length) offer(flowOf(jobs, [...order]));
    let widest = -1;
    for (const job of ranked) {
      if (placed[job] || jobs[job].variance <= widest) continue;
      widest = jobs[job].variance;
      const total = spent + tangent.extra(job, order.length);
      if (total >= gap()) continue;
      placed[job] = 1;
      order.push(job);
      if (!extend(total)) return false;
      order.pop();
      placed[job] = 0;
    }
    return true;
  };
  const optimal = gap() <= 0 || extend(0);
  return { best, optimal };
}
