// A ground planning task: what every planner works on. Atoms are indices into `atoms`.

/**
 * The lists are as the domain wrote them, less static atoms. An atom that is both deleted and added stays true, and
 * stays in both lists: two steps may overlap only if neither changes an atom that the other reads or changes.
 */
export interface GroundAction {
  name: string;
  args: readonly string[];
  needs: readonly number[];
  forbids: readonly number[];
  adds: readonly number[];
  deletes: readonly number[];
  /** Also its duration. */
  cost: number;
}

export interface Atom {
  predicate: string;
  args: readonly string[];
}

export interface Task {
  atoms: readonly Atom[];
  actions: readonly GroundAction[];
  init: readonly number[];
  goal: { needs: readonly number[]; forbids: readonly number[] };
}
