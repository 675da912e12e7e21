// Greatest lags, which PDDL cannot say: they are given beside it, between two of a product's atoms.
import type { Atom } from "../../task.ts";
import type { Shop } from "../structure/shop.ts";

/**
 * At most `max` passes from the end of the step that adds `from` to the start of the one that adds `to`, which the task
 * must put later. In both, the argument `?` stands for the product.
 */
export interface Window {
  from: Atom;
  to: Atom;
  max: number;
  /** For messages. */
  name: string;
}

/** A window of one product of a ground task. */
export interface GroundWindow {
  name: string;
  ticks: number;
  /** Actions. */
  openers: Set<number>;
  closers: Set<number>;
}

/** The share of a window that is kept in hand for jitter, where that costs nothing. */
export const MARGIN = 0.2;

export function groundWindows({ task, ticksPerUnit }: Shop, windows: readonly Window[]): GroundWindow[] {
  const addersOf = (pattern: Atom, product: string): Set<number> => {
    const fits = ({ predicate, args }: Atom): boolean =>
      predicate === pattern.predicate && pattern.args.every((arg, i) => args[i] === (arg === "?" ? product : arg));
    const atom = task.atoms.findIndex(fits);
    return new Set(task.actions.flatMap(({ adds }, action) => (adds.includes(atom) ? action : [])));
  };
  return windows.flatMap(({ from, to, max, name }) => {
    const kin = task.atoms.filter(({ predicate }) => predicate === from.predicate);
    const products = new Set(kin.map(({ args }) => args[from.args.indexOf("?")]));
    const ticks = Math.floor(max * ticksPerUnit + 1e-6);
    return [...products]
      .map((product) => ({ name, ticks, openers: addersOf(from, product), closers: addersOf(to, product) }))
      .filter(({ openers, closers }) => openers.size > 0 && closers.size > 0);
  });
}

/** The indices of the windows that an action opens and closes. Either is left out if there are none. */
export function partIn(windows: readonly GroundWindow[], action: number): { opens?: number[]; closes?: number[] } {
  const opens = windows.flatMap(({ openers }, i) => (openers.has(action) ? i : []));
  const closes = windows.flatMap(({ closers }, i) => (closers.has(action) ? i : []));
  return { ...(opens.length > 0 && { opens }), ...(closes.length > 0 && { closes }) };
}
