// Pairs of activities that cannot overlap. Their order is worth a variable: what is learned of it holds at any time.
import type { Model } from "../model.ts";
import type { Precedence } from "../problem.ts";

/** They only speed the search up, so a large problem does without the rest. */
const MAX_PAIRS = 60_000;

/** Those that the lags leave one order, and those that they leave both. Nothing if a pair has neither. */
export function exclusivePairs(
  model: Model,
  horizon: number,
): { forced: Precedence[]; open: Precedence[] } | undefined {
  const { durations, resources, origin, finish } = model;
  const distances = model.distances.copy();
  const isOrdered = (a: number, b: number) => distances.least(a, b) >= durations[a];
  const mayLead = (a: number, b: number) =>
    distances.allows(a, b, durations[a]) &&
    distances.least(origin, a) + durations[a] + distances.least(b, finish) <= horizon;
  let open: Precedence[] = [];
  for (let a = 0; a < origin && open.length < MAX_PAIRS; a++)
    for (let b = 0; b < a; b++) {
      if (isOrdered(a, b) || isOrdered(b, a)) continue;
      if (resources.some(({ amounts, capacity }) => amounts[a] + amounts[b] > capacity)) open.push([a, b]);
    }
  const forced: Precedence[] = [];
  for (let count = Infinity; open.length < count; ) {
    count = open.length;
    const left: Precedence[] = [];
    for (const [a, b] of open) {
      if (isOrdered(a, b) || isOrdered(b, a)) continue;
      const [forwards, backwards] = [mayLead(a, b), mayLead(b, a)];
      if (!forwards && !backwards) return undefined;
      if (forwards && backwards) left.push([a, b]);
      else {
        const [before, after] = forwards ? [a, b] : [b, a];
        distances.post(before, after, durations[before]);
        forced.push([before, after]);
      }
    }
    open = left;
  }
  return { forced, open };
}
