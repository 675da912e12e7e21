// Builds a whole order round a cycle. The set-up is the cycle's laps without the products that are not there yet, and
// the run-out its laps without those that never come. Both are then annealed, with the laps between them held fixed.
import type { Outline, Step } from "../outline.ts";
import { carriedBy, ENTRY, EXIT } from "../structure/routes.ts";
import { anneal, type Cooling } from "./anneal.ts";
import { productsIn } from "./design.ts";
import { conditionOf } from "./floor.ts";
import { type Job, jobOf, NOWHERE } from "./legs.ts";
import { lapsFor } from "./links.ts";
import { fold } from "./macro.ts";
import type { Sequence, Workshop } from "./workshop.ts";

/** Enough to show how the set-up and the run-out bear on the critical circuit. */
const FIXED_LAPS = 2;

interface Waiting {
  product: number;
  state: number;
}

export interface Size {
  count: number;
  /** Whether to search all of it, and keep no cycle, even if it is long enough for one. */
  whole: boolean;
}

export function orderOf(
  workshop: Workshop,
  cycle: Sequence,
  { count, whole }: Size,
  cooling: Cooling,
): Outline | undefined {
  const perLap = productsIn(cycle.jobs);
  const before = leastOutside(workshop, cycle) + perLap;
  const after = count % perLap;
  return count > before + after && !whole
    ? cyclicOrder(workshop, cycle, { before, after }, cooling)
    : wholeOrder(workshop, cycle, count, cooling);
}

/** An order of `count` with no cycle in it. */
function wholeOrder(workshop: Workshop, cycle: Sequence, count: number, cooling: Cooling): Outline | undefined {
  const products = cycleProducts(workshop, cycle);
  const jobs = [...lapsFor(products, cycle.jobs, 0, count)].flat();
  const first = workshop.evaluate([...jobs, jobOf(workshop.legs.wall(workshop.floor.goal))], false);
  if (!first) return undefined;
  const setUp = runOf(workshop, anneal(workshop, first, cooling));
  return { setUp, cycle: [], runOut: [], perLap: productsIn(cycle.jobs), outside: count };
}

/** The steps of a sequence that starts with an empty cell. */
export const runOf = (workshop: Workshop, { jobs }: Sequence): Step[] =>
  stepsOf(workshop, jobs, follow(jobs, [], 0).products, []);

/** The fewest products that a set-up and a run-out must begin between them. */
function leastOutside(workshop: Workshop, cycle: Sequence): number {
  const perLap = productsIn(cycle.jobs);
  return perLap * Math.ceil(-Math.min(...cycleProducts(workshop, cycle)) / perLap);
}

/** The set-up begins `before` products, a multiple of the cycle's, and the run-out `after`. */
function cyclicOrder(
  workshop: Workshop,
  cycle: Sequence,
  { before, after }: { before: number; after: number },
  cooling: Cooling,
): Outline | undefined {
  const { floor, legs, shop } = workshop;
  const perLap = productsIn(cycle.jobs);
  const products = cycleProducts(workshop, cycle);
  const laps = [...lapsFor(products, cycle.jobs, 0, before + FIXED_LAPS * perLap + after)];
  const needed = fold(cycle.jobs.flatMap(({ macro }) => macro?.moves ?? []))?.condition;
  if (!needed) return undefined;
  const ready = conditionOf(
    needed.needs.filter((bit) => !shop.ofProduct[floor.atoms[bit]]),
    needed.forbids,
  );
  const fixed = cycle.jobs.map(({ leg, macro }) => jobOf(leg, macro, "fixed"));
  const first = workshop.evaluate(
    [
      ...laps.slice(0, before / perLap).flat(),
      jobOf(legs.wall(ready)),
      ...Array.from({ length: FIXED_LAPS }, () => fixed).flat(),
      ...laps.slice(before / perLap + FIXED_LAPS).flat(),
      jobOf(legs.wall(floor.goal)),
    ],
    false,
  );
  if (!first) return undefined;
  const { jobs } = anneal(workshop, first, cooling);
  const split = jobs.findIndex(({ hold }) => hold === "fixed");
  const [setUp, runOut] = [jobs.slice(0, split), jobs.slice(split + FIXED_LAPS * fixed.length)];

  const inCycle = cycleProducts(workshop, cycle).map((product) => product + before);
  const underWay = cycle.jobs
    .flatMap(({ leg }, i) =>
      Array.from({ length: workshop.links.laps[i] }, (_, lap) => ({
        product: inCycle[i] + lap * perLap,
        state: leg.from,
      })),
    )
    .sort((a, b) => a.product - b.product);
  return {
    setUp: stepsOf(workshop, setUp, numberSetUp(setUp, underWay, before), []),
    cycle: stepsOf(workshop, cycle.jobs, inCycle, underWay),
    runOut: stepsOf(workshop, runOut, follow(runOut, underWay, before).products, underWay),
    perLap,
    outside: before + after,
  };
}

function cycleProducts({ links }: Workshop, { jobs }: Sequence): number[] {
  links.follow(jobs, true);
  return links.products(jobs);
}

/** Each job's product, first come first served, and the products that are left under way. */
function follow(
  jobs: readonly Job[],
  underWay: readonly Waiting[],
  next: number,
): { products: number[]; left: Waiting[] } {
  const left = [...underWay];
  let entered = next;
  const take = (state: number): number =>
    left.splice(
      left.findIndex((one) => one.state === state),
      1,
    )[0].product;
  const products = jobs.map(({ leg: { from, to } }) => {
    if (from === NOWHERE) return -1;
    const product = from === ENTRY ? entered++ : take(from);
    if (to !== EXIT) left.push({ product, state: to });
    return product;
  });
  return { products, left };
}

/** One product may have overtaken another, so each is given the number that the cycle expects in its place. */
function numberSetUp(jobs: readonly Job[], expected: readonly Waiting[], count: number): number[] {
  const { products, left } = follow(jobs, [], 0);
  const numbers = new Map<number, number>();
  for (const { product, state } of expected) {
    numbers.set(left.find((one) => one.state === state && !numbers.has(one.product))?.product ?? -1, product);
  }
  const all = Array.from({ length: count }, (_, product) => product);
  const spare = all.filter((product) => !expected.some((one) => one.product === product));
  for (const product of all) if (!numbers.has(product)) numbers.set(product, spare.shift() ?? -1);
  return products.map((product) => numbers.get(product) ?? -1);
}

function stepsOf(
  { shop, legs }: Workshop,
  jobs: readonly Job[],
  products: number[],
  underWay: readonly Waiting[],
): Step[] {
  const states = new Map(underWay.map(({ product, state }) => [product, state]));
  const carried = (action: number): number | undefined =>
    [...states].find(([, state]) => (legs.routes.states[state] >> BigInt(carriedBy(shop, action))) & 1n)?.[0];
  return jobs.flatMap(({ leg, macro }, i) => {
    const steps = Array.from(macro?.actions ?? [], (action): Step => {
      const role = shop.roles[action];
      return role === "shared" ? { action } : { action, product: role === "route" ? products[i] : carried(action) };
    });
    if (leg.to === EXIT) states.delete(products[i]);
    else if (leg.to !== NOWHERE) states.set(products[i], leg.to);
    return steps;
  });
}
