// Finds the sets of facts of which at most one holds at a time, however many products there are. This is the paper's
// owner/lock detection, done on ground actions: a group with a product's atom in it is a lock, and those atoms are its
// owners. "Not occupied" and "available" are both just members, so the two forms of a lock need no telling apart.
import type { GroundAction, Task } from "../../task.ts";

/** Twice an atom, plus one if negated. */
export type Literal = number;
export const positive = (atom: number): Literal => 2 * atom;
export const negative = (atom: number): Literal => 2 * atom + 1;
export const atomOf = (literal: Literal): number => literal >> 1;
export const isNegative = (literal: Literal): boolean => (literal & 1) === 1;

export interface Group {
  literals: Literal[];
  /** The product's atoms among them. No two products hold one each. */
  owners: number[];
}

/** What an action requires, what of that it makes false, and what else it makes true. */
export interface Exchange {
  requires: Literal[];
  consumes: Literal[];
  produces: Literal[];
}

export const netDeletes = ({ adds, deletes }: GroundAction): number[] => deletes.filter((atom) => !adds.includes(atom));

export function exchangeOf(action: GroundAction): Exchange {
  const requires = [...action.needs.map(positive), ...action.forbids.map(negative)];
  const results = [...action.adds.map(positive), ...netDeletes(action).map(negative)];
  return {
    requires,
    consumes: requires.filter((literal) => results.includes(literal ^ 1)),
    produces: results.filter((literal) => !requires.includes(literal)),
  };
}

const TRIES_PER_SEED = 400;

/** Grows each atom into groups: an action that produces a member must consume one. */
export function findGroups(task: Task, ofProduct: readonly boolean[], exchanges: readonly Exchange[]): Group[] {
  const initial = new Set(task.init);
  const holdsAtFirst = (literal: Literal): boolean => initial.has(atomOf(literal)) !== isNegative(literal);
  // Every product starts with the same atoms, so these would be in a group many times over.
  const mayJoin = (literal: Literal): boolean =>
    !ofProduct[atomOf(literal)] || !(isNegative(literal) || holdsAtFirst(literal));
  const producers: Exchange[][] = Array.from({ length: 2 * task.atoms.length }, () => []);
  for (const exchange of exchanges) for (const literal of exchange.produces) producers[literal].push(exchange);

  const found = new Map<string, Literal[]>();
  const members = new Set<Literal>();
  const has = (literal: Literal): boolean => members.has(literal);
  let tries = 0;
  const grow = (literal: Literal, open: readonly Exchange[], tokens: number): void => {
    if (tokens > 1 || has(literal ^ 1) || producers[literal].some(({ produces }) => produces.some(has))) return;
    members.add(literal);
    const unbalanced = [...open, ...producers[literal]].filter(({ consumes }) => !consumes.some(has));
    if (unbalanced.length === 0) {
      const literals = [...members].sort((a, b) => a - b);
      if (tokens === 1 && literals.length > 1) found.set(literals.join(), literals);
    } else {
      const tightest = unbalanced.reduce((a, b) => (b.consumes.length < a.consumes.length ? b : a));
      for (const next of tightest.consumes) {
        if (mayJoin(next) && tries++ < TRIES_PER_SEED) grow(next, unbalanced, tokens + Number(holdsAtFirst(next)));
      }
    }
    members.delete(literal);
  };
  for (let atom = 0; atom < task.atoms.length; atom++) {
    tries = 0;
    if (mayJoin(positive(atom))) grow(positive(atom), [], Number(initial.has(atom)));
  }

  const all = [...found.values()];
  return all
    .filter((small) => !all.some((big) => big.length > small.length && small.every((one) => big.includes(one))))
    .map((literals) => ({ literals, owners: literals.map(atomOf).filter((atom) => ofProduct[atom]) }));
}
