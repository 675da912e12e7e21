// Restates a task with positive conditions only, and without what cannot matter to its goal.
import type { Task } from "../task.ts";

export interface Operator {
  /** Its index in the task's actions. */
  action: number;
  /** Never empty: an operator that needs nothing needs `ALWAYS`. */
  needs: number[];
  adds: number[];
  deletes: number[];
  cost: number;
}

export interface Strips {
  /** For each fact, a number that it shares with the other facts of its predicate and sign. */
  families: number[];
  operators: Operator[];
  init: number[];
  goal: number[];
}

/** The fact that holds in every state. */
export const ALWAYS = 0;

const distinct = (list: readonly number[]): number[] => list.filter((item, i) => list.indexOf(item) === i);

/** Gives each atom two facts, "true" and "false", so that the heuristics see negative conditions too. */
function withComplements(task: Task): Strips {
  const yes = (atom: number): number => 2 * atom;
  const no = (atom: number): number => 2 * atom + 1;
  const predicates = new Map<string, number>();
  const families = task.atoms.flatMap(({ predicate }) => {
    const family = predicates.get(predicate) ?? predicates.size;
    predicates.set(predicate, family);
    return [yes(family), no(family)];
  });
  const operators = task.actions.map(({ needs, forbids, adds, deletes, cost }, action) => {
    if (!(cost >= 0 && cost < Infinity)) throw new RangeError(`${task.actions[action].name} has a cost of ${cost}`);
    const lost = deletes.filter((atom) => !adds.includes(atom));
    const before = distinct(needs.map(yes).concat(forbids.map(no)));
    const after = distinct(adds.map(yes).concat(lost.map(no))).filter((fact) => !before.includes(fact));
    return { action, needs: before, adds: after, deletes: after.map((fact) => fact ^ 1), cost };
  });
  const initial = new Set(task.init);
  return {
    families,
    operators,
    init: task.atoms.map((_, atom) => (initial.has(atom) ? yes(atom) : no(atom))),
    goal: [...new Set([...task.goal.needs.map(yes), ...task.goal.forbids.map(no)])],
  };
}

/** For each fact, the operators that have it in this list. */
export function operatorsByFact(strips: Strips, list: "needs" | "adds"): number[][] {
  const byFact = strips.families.map((): number[] => []);
  strips.operators.forEach((operator, index) => {
    for (const fact of operator[list]) byFact[fact].push(index);
  });
  return byFact;
}

/** The operators that can apply if deletes are ignored and the banned ones are never used. */
export function relaxedReach(strips: Strips, readers: number[][], banned: ReadonlySet<number> = new Set()): Uint8Array {
  const { operators } = strips;
  const missing = operators.map((operator) => operator.needs.length);
  const applicable = new Uint8Array(operators.length);
  const reached = new Set(strips.init);
  const apply = (index: number): void => {
    applicable[index] = 1;
    if (!banned.has(index)) for (const fact of operators[index].adds) reached.add(fact);
  };
  for (let index = 0; index < operators.length; index++) if (missing[index] === 0) apply(index);
  for (const fact of reached) for (const index of readers[fact]) if (--missing[index] === 0) apply(index);
  return applicable;
}

/** An operator that deletes a goal for good is in no plan, yet would lure a heuristic that ignores deletes. */
function withoutFatalOperators(strips: Strips): Strips {
  const achievers = operatorsByFact(strips, "adds");
  const fragile = new Set(strips.goal.filter((fact) => achievers[fact].length === 0));
  return { ...strips, operators: strips.operators.filter(({ deletes }) => !deletes.some((fact) => fragile.has(fact))) };
}

export function toStrips(task: Task): Strips {
  const full = withoutFatalOperators(withComplements(task));
  const applicable = relaxedReach(full, operatorsByFact(full, "needs"));
  const achievers = operatorsByFact(full, "adds");
  const useful = new Uint8Array(full.operators.length);
  const wanted = new Set(full.goal);
  for (const fact of wanted) {
    for (const index of achievers[fact]) {
      if (useful[index] || !applicable[index]) continue;
      useful[index] = 1;
      for (const need of full.operators[index].needs) wanted.add(need);
    }
  }
  const operators = full.operators.filter((_, index) => useful[index]);
  const constant = new Set(full.init);
  for (const operator of operators) for (const fact of operator.deletes) constant.delete(fact);

  const families = [-1];
  const numbers = full.families.map((family, fact) =>
    wanted.has(fact) && !constant.has(fact) ? families.push(family) - 1 : -1,
  );
  const renumber = (facts: number[]): number[] => facts.map((fact) => numbers[fact]).filter((fact) => fact >= 0);
  const orAlways = (facts: number[]): number[] => (facts.length > 0 ? facts : [ALWAYS]);
  return {
    families,
    operators: operators
      .map(({ action, needs, adds, deletes, cost }) => ({
        action,
        needs: orAlways(renumber(needs)),
        adds: renumber(adds),
        deletes: renumber(deletes),
        cost,
      }))
      .filter((operator) => operator.adds.length > 0),
    init: [ALWAYS, ...renumber(full.init)],
    goal: orAlways(renumber(full.goal)),
  };
}
