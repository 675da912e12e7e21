// Chaining (Policella and others): every unit of a resource is handed from one activity to the next, so that any
// times that keep the precedences keep the capacities too. Units that travel together are one chain, and the choice
// among chains is one greedy pass, not a sample of many.
import type { Model } from "./model.ts";
import type { Precedence } from "./problem.ts";

/** The precedences of a partial-order schedule that holds `starts`, for all activities but the `free` ones. */
export function chain(model: Model, starts: readonly number[], free?: ReadonlySet<number>): Precedence[] {
  const { durations, resources, distances } = model;
  const precedences: Precedence[] = [];
  const endOf = (activity: number) => (activity < 0 ? 0 : starts[activity] + durations[activity]);
  const chains = resources.map(({ capacity }) => [{ last: -1, units: capacity }]);
  for (const activity of [...starts.keys()].sort((a, b) => starts[a] - starts[b])) {
    if (free?.has(activity)) continue;
    const before = new Set<number>();
    // A chain costs no freedom if its last activity is a predecessor anyway.
    const cost = (last: number) =>
      last >= 0 && (before.has(last) || distances.least(last, activity) >= durations[last]) ? -1 : endOf(last);
    for (const [index, { amounts }] of resources.entries()) {
      let wanted = amounts[activity];
      if (wanted === 0) continue;
      const idle = chains[index].filter(({ last }) => endOf(last) <= starts[activity]);
      for (const link of idle.sort((a, b) => cost(a.last) - cost(b.last))) {
        const taken = Math.min(wanted, link.units);
        link.units -= taken;
        wanted -= taken;
        if (taken > 0 && link.last >= 0) before.add(link.last);
      }
      if (wanted > 0) throw new RangeError(`The schedule overloads a resource when activity ${activity} starts.`);
      chains[index] = [...chains[index].filter(({ units }) => units > 0), { last: activity, units: amounts[activity] }];
    }
    for (const last of before) precedences.push([last, activity]);
  }
  return precedences;
}
