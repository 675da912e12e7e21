// Boils the atoms down to those that decide which steps may overlap. Most say nothing that another does not.
import { setOf } from "./routes.ts";
import { changesOf, readsOf, type Shop } from "./shop.ts";

export interface Conflicts {
  /** For each action, in the new numbering, in which the shared atoms come first. */
  reads: number[][];
  changes: number[][];
  sharedAtoms: number;
  productAtoms: number;
}

/** `kinds` says of each atom whether it orders any two steps, only steps of one product, or is to be left out. */
export function findConflicts({ task }: Shop, kinds: readonly ("shared" | "product" | undefined)[]): Conflicts {
  const reads = task.actions.map(readsOf);
  const changes = task.actions.map(changesOf);
  const byAtom = (lists: number[][]): bigint[] => {
    const actions: number[][] = task.atoms.map(() => []);
    for (const [action, atoms] of lists.entries()) for (const atom of atoms) actions[atom].push(action);
    return actions.map(setOf);
  };
  const changers = byAtom(changes);
  const users = byAtom(reads).map((readers, atom) => readers | changers[atom]);
  const covers = (big: number, small: number): boolean =>
    (kinds[big] === "shared" || kinds[big] === kinds[small]) &&
    (changers[small] & changers[big]) === changers[small] &&
    (users[small] & users[big]) === users[small];
  let kept: number[] = [];
  for (const atom of task.atoms.keys()) {
    if (!kinds[atom] || changers[atom] === 0n || kept.some((other) => covers(other, atom))) continue;
    kept = [...kept.filter((other) => !covers(atom, other)), atom];
  }
  const shared = kept.filter((atom) => kinds[atom] === "shared");
  const numbers = new Map([...shared, ...kept.filter((atom) => kinds[atom] === "product")].map((atom, i) => [atom, i]));
  const renumber = (atoms: number[]): number[] => atoms.flatMap((atom) => numbers.get(atom) ?? []);
  return {
    reads: reads.map(renumber),
    changes: changes.map(renumber),
    sharedAtoms: shared.length,
    productAtoms: kept.length - shared.length,
  };
}
