// Template plans, by the classical planner: a few products made one batch at a time, leaving the cell as it was found.
import { solve } from "../../search/solve.ts";
import type { Task } from "../../task.ts";
import type { Step } from "../outline.ts";
import type { Shop } from "../structure/shop.ts";

export interface Effort {
  seed: number;
  /** The most expansions, and whether to spend those that are left after the first plan on a cheaper one. */
  patience: number;
  improve: boolean;
  shouldStop(): boolean;
}

export type Failure = "unsolvable" | "gave-up";

export interface Batch {
  size: number;
  /** The shared atoms that hold at first. */
  from: readonly number[];
  /** What must hold of the shared atoms at the end. */
  to: Task["goal"];
}

export const sharedPart = (shop: Shop, atoms: readonly number[]): number[] =>
  atoms.filter((atom) => !shop.ofProduct[atom]);

/** The condition that exactly these shared atoms hold. */
export const exactly = (shop: Shop, atoms: readonly number[]): Task["goal"] => ({
  needs: atoms,
  forbids: sharedPart(shop, [...shop.task.atoms.keys()]).filter((atom) => !atoms.includes(atom)),
});

export function solveWith(task: Task, { seed, patience, improve, shouldStop }: Effort): number[] | Failure {
  let enough = false;
  const onPlan = (): void => {
    enough = !improve;
  };
  const found = solve(task, { seed, maxExpansions: patience, onPlan, shouldStop: () => enough || shouldStop() });
  return found.plan ?? found.status;
}

export function solveBatch(shop: Shop, { size, from, to }: Batch, effort: Effort): Step[] | Failure {
  const { task, ofProduct, roles } = shop;
  const products = Array.from({ length: size }, (_, product) => product);
  const own = [...task.atoms.keys()].filter((atom) => ofProduct[atom]);
  const rank = new Map(own.map((atom, index) => [atom, index]));
  const copy = (atoms: readonly number[], product = 0): number[] =>
    atoms.map((atom) =>
      product > 0 && ofProduct[atom] ? task.atoms.length + (product - 1) * own.length + (rank.get(atom) ?? 0) : atom,
    );
  const forAll = (atoms: readonly number[]): number[] => {
    const theirs = atoms.filter((atom) => ofProduct[atom]);
    return products.flatMap((product) => copy(theirs, product));
  };
  const steps = roles.flatMap((role, action): Step[] =>
    role === "shared" ? [{ action }] : products.map((product) => ({ action, product })),
  );
  const batch: Task = {
    atoms: [...task.atoms, ...products.slice(1).flatMap(() => own.map((atom) => task.atoms[atom]))],
    actions: steps.map(({ action, product }) => {
      const one = task.actions[action];
      const [needs, forbids, adds, deletes] = [one.needs, one.forbids, one.adds, one.deletes].map((atoms) =>
        copy(atoms, product),
      );
      return { ...one, needs, forbids, adds, deletes };
    }),
    init: [...from, ...forAll(task.init)],
    goal: { needs: [...to.needs, ...forAll(task.goal.needs)], forbids: [...to.forbids, ...forAll(task.goal.forbids)] },
  };
  const plan = solveWith(batch, effort);
  return typeof plan === "string" ? plan : plan.map((index) => steps[index]);
}

/** The shared atoms that hold after these steps. */
export function sharedAfter(shop: Shop, from: readonly number[], steps: readonly Step[]): number[] {
  const state = new Set(from);
  for (const { action } of steps) {
    for (const atom of shop.task.actions[action].deletes) state.delete(atom);
    for (const atom of shop.task.actions[action].adds) state.add(atom);
  }
  return sharedPart(shop, [...state]);
}
