// A plan's bare steps, before they are timed, and an independent run through them that shows the plan to be valid.
import type { Shop } from "./structure/shop.ts";

/** An action of the one-product task, and the product that it is for, if any. */
export interface Step {
  action: number;
  product?: number;
}

/** Each lap adds `perLap` to the products of the cycle and of the run-out. */
export interface Outline {
  setUp: Step[];
  cycle: Step[];
  runOut: Step[];
  perLap: number;
  /** It serves orders of this many products, plus `perLap` for each lap. */
  outside: number;
}

export const repeatsFor = ({ perLap, outside }: Outline, count: number): number => (count - outside) / perLap;

/** What is wrong with it as a plan for this order, if anything. Laps are run until one leaves things as it found them. */
export function findFault({ task, ofProduct }: Shop, outline: Outline, count: number): string | undefined {
  const { setUp, cycle, runOut, perLap, outside } = outline;
  const repeats = repeatsFor(outline, count);
  if (!Number.isInteger(repeats) || repeats < 0) return `it does not make ${count} products`;
  const shared = new Set(task.init.filter((atom) => !ofProduct[atom]));
  const products: Set<number>[] = [];
  const stateOf = (product: number): Set<number> =>
    (products[product] ??= new Set(task.init.filter((atom) => ofProduct[atom])));
  const meets = ({ needs, forbids }: typeof task.goal, own: Set<number>): boolean => {
    const holds = (atom: number): boolean => (ofProduct[atom] ? own : shared).has(atom);
    return needs.every(holds) && !forbids.some(holds);
  };
  const run = (steps: readonly Step[], shift: number, end: number): string | undefined => {
    for (const { action, product } of steps) {
      const one = task.actions[action];
      const own = product === undefined ? new Set<number>() : stateOf(product + shift);
      const known = product === undefined || (product >= 0 && product + shift < end);
      if (!known || !meets(one, own)) return `(${[one.name, ...one.args].join(" ")}) cannot run`;
      for (const atom of one.deletes) (ofProduct[atom] ? own : shared).delete(atom);
      for (const atom of one.adds) (ofProduct[atom] ? own : shared).add(atom);
    }
    return undefined;
  };
  const picture = (shift: number): string =>
    [shared, ...Array.from({ length: outside + perLap }, (_, i) => stateOf(shift + i))]
      .map((atoms) => [...atoms].sort().join())
      .join("/");

  let fault = run(setUp, 0, outside);
  let made = 0;
  for (let before = ""; !fault && made < repeats * perLap && before !== picture(made); made += perLap) {
    before = picture(made);
    fault = run(cycle, made, made + outside + perLap);
  }
  fault ??= run(runOut, made, made + outside);
  for (let product = 0; product < made + outside; product++) {
    if (!meets(task.goal, stateOf(product))) fault ??= "the goal is not met";
  }
  return fault;
}
