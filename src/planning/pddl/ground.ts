// Turns a domain and a problem into a ground task, without the atoms that no action changes.
import type { Atom, GroundAction, Task } from "../task.ts";
import { type Fact, Facts } from "./facts.ts";
import { type GroundOptions, type Instance, reachableActions } from "./reach.ts";
import { type Condition, type Domain, type Effect, EQUALS, type Problem } from "./syntax.ts";

type Lists = Record<keyof (Condition & Effect), Fact[]>;

const without = (facts: Fact[], others: Fact[]): Fact[] => facts.filter((fact) => !others.includes(fact));
const meet = (facts: Fact[], others: Fact[]): boolean => facts.some((fact) => others.includes(fact));

/**
 * A durative action as one step that nothing interferes with (conservative timing): its start, then its end.
 * Undefined where the start spoils a later condition.
 */
function fuse(start: Lists, end: Lists): Lists | undefined {
  const lost = without(start.deletes, start.adds);
  if (meet(end.needs, lost) || meet(end.forbids, start.adds)) return undefined;
  return {
    needs: [...start.needs, ...without(end.needs, start.adds)],
    forbids: [...start.forbids, ...without(end.forbids, lost)],
    adds: [...without(start.adds, end.deletes), ...end.adds],
    deletes: [...start.deletes, ...end.deletes],
  };
}

function instantiate({ join, args }: Instance, facts: Facts): Lists | undefined {
  const bind = (atoms: Atom[]): Fact[] =>
    atoms
      .filter((atom) => atom.predicate !== EQUALS)
      .map((atom) => facts.of(atom.predicate).intern(join.bind(atom, args)));
  const phase = ({ needs, forbids, adds, deletes }: Condition & Effect): Lists => ({
    needs: bind(needs),
    forbids: bind(forbids),
    adds: bind(adds),
    deletes: bind(deletes),
  });
  const { schema } = join;
  const lists = schema.end ? fuse(phase(schema), phase(schema.end)) : phase(schema);
  return lists?.needs.every((fact) => fact.reached) && !meet(lists.needs, lists.forbids) ? lists : undefined;
}

/** Throws a `PddlError` for a task that is too large. */
export function ground(domain: Domain, problem: Problem, options: GroundOptions = {}): Task {
  const facts = new Facts();
  const steps = reachableActions(domain, problem, facts, options).flatMap((instance) => {
    const lists = instantiate(instance, facts);
    return lists ? [{ instance, lists }] : [];
  });
  for (const { lists } of steps) for (const fact of [...lists.adds, ...lists.deletes]) fact.changed = true;

  const kept: Fact[] = [];
  const number = (list: Fact[]): number[] =>
    Array.from(new Set(list), (fact) => {
      if (fact.id < 0) fact.id = kept.push(fact) - 1;
      return fact.id;
    });
  const actions: GroundAction[] = [];
  for (const { instance, lists } of steps) {
    if (lists.needs.some((fact) => !fact.changed && !fact.initial)) continue;
    if (lists.forbids.some((fact) => !fact.changed && fact.initial)) continue;
    actions.push({
      name: instance.join.schema.name,
      args: instance.args,
      needs: number(lists.needs.filter((fact) => fact.changed)),
      forbids: number(lists.forbids.filter((fact) => fact.changed)),
      adds: number(lists.adds),
      deletes: number(lists.deletes),
      cost: instance.cost,
    });
  }

  // A static goal that is not met stays in the task, which then has no plan.
  const openGoals = (atoms: Atom[], wanted: boolean): number[] => {
    const goals = atoms.map((atom) => facts.intern(atom));
    for (const fact of goals) if (fact.predicate === EQUALS) fact.initial = fact.args[0] === fact.args[1];
    return number(goals.filter((fact) => fact.changed || fact.initial !== wanted));
  };
  const goal = { needs: openGoals(problem.goal.needs, true), forbids: openGoals(problem.goal.forbids, false) };
  return {
    atoms: kept.map(({ predicate, args }) => ({ predicate, args })),
    actions,
    init: kept.filter((fact) => fact.initial).map((fact) => fact.id),
    goal,
  };
}
