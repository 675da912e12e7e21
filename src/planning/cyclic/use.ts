// How busy each resource is, how full each place, and which resource is the bottleneck.
import type { Step } from "./outline.ts";
import type { Analysis, PlanStep } from "./plan.ts";
import { atomOf, netDeletes } from "./structure/groups.ts";
import { nameOf } from "./structure/resources.ts";
import type { Study } from "./study.ts";

type Use = Omit<Analysis, "gap" | "criticalCircuit">;

/** `starts` and `period` are in ticks. `perLap` is 0 for steps that run only once. */
export function measureUse(
  { shop, resources, doers }: Study,
  steps: readonly Step[],
  starts: Float64Array,
  period: number,
  perLap: number,
  circuit: readonly PlanStep[],
): Use {
  const share = (ticks: number): number => (period > 0 ? Math.min(1, ticks / period) : 0);
  const work = totals(
    steps
      .filter(({ action }) => doers[action] >= 0)
      .map(({ action }) => [resources[doers[action]].name, shop.ticks[action]]),
  );

  // The steps again, each at its time for the first lap's products.
  const lapOf = (product: number): number => (perLap > 0 ? Math.floor(product / perLap) : 0);
  const timed = steps.flatMap(({ action, product }, i) => {
    if (product === undefined) return [];
    const start = starts[i] - lapOf(product) * period;
    const one = shop.task.actions[action];
    return { one, product: product - lapOf(product) * perLap, start, end: start + shop.ticks[action] };
  });

  const stays = shop.groups.flatMap(({ literals, owners }) => {
    const name = nameOf(shop, literals.map(atomOf));
    const owns = (atoms: readonly number[]): boolean => atoms.some((atom) => owners.includes(atom));
    const held = timed.reduce((sum, { one, start, end }) => {
      const [before, after] = [owns(one.needs), owns(one.adds)];
      if (after && !before) return sum - start;
      return before && !after && owns(netDeletes(one)) ? sum + end : sum;
    }, 0);
    return held > 0 ? { name, occupancy: share(held) } : [];
  });

  const lives = [...new Set(timed.map(({ product }) => product))].map((product) => {
    const own = timed.filter((step) => step.product === product);
    return { from: Math.min(...own.map(({ start }) => start)), to: Math.max(...own.map(({ end }) => end)) };
  });
  const copiesAt = (time: number, { from, to }: { from: number; to: number }): number =>
    perLap > 0 && period > 0
      ? Math.floor((time - from) / period) - Math.floor((time - to) / period)
      : Number(from <= time && time < to);
  const crowds = lives.map(({ from }) => lives.reduce((sum, life) => sum + copiesAt(from + 0.5, life), 0));

  const bottleneck = totals(circuit.map(({ resource, duration }) => [resource, duration]))[0]?.[0];
  return {
    ...(bottleneck === undefined ? {} : { bottleneck }),
    resources: work.map(([name, ticks]) => ({ name, utilisation: share(ticks) })),
    places: stays
      .sort((a, b) => b.occupancy - a.occupancy)
      .filter(({ name }, i) => stays.findIndex((other) => other.name === name) === i),
    productsInCell: crowds.reduce((most, crowd) => Math.max(most, crowd), 1),
  };
}

/** Largest first. */
export function totals(amounts: readonly [string, number][]): [string, number][] {
  const sums = new Map<string, number>();
  for (const [name, amount] of amounts) sums.set(name, (sums.get(name) ?? 0) + amount);
  return [...sums].sort((a, b) => b[1] - a[1]);
}
