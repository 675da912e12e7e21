// Finds the resources: sets of actions of which no two can run at once, for the same product or for different ones.
import type { Atom } from "../../task.ts";
import { atomOf } from "./groups.ts";
import { changesOf, isOwner, readsOf, type Shop } from "./shop.ts";

export interface Resource {
  name: string;
  actions: number[];
  /** The group whose members they need. Absent where they only share an atom that they all change. */
  group?: number;
}

/**
 * Those that act come first. An arm acts in every one of its states, whereas a place that is free can only be taken;
 * so the share of a group's members that some action merely reads tells the one from the other.
 */
export function findResources(shop: Shop): Resource[] {
  const { task, groups, exchanges, ofProduct } = shop;
  const changes = task.actions.map(changesOf);
  const reads = task.actions.map(readsOf);
  const owned = task.actions.map(({ needs }) => needs.filter((atom) => isOwner(shop, atom)));
  const disturbs = (a: number, b: number, sameProduct: boolean): boolean =>
    changes[a].some(
      (atom) => (sameProduct || !ofProduct[atom]) && (changes[b].includes(atom) || reads[b].includes(atom)),
    );
  const clash = (a: number, b: number): boolean => {
    const sameProduct = owned[a].some((atom) => owned[b].includes(atom));
    return disturbs(a, b, sameProduct) || disturbs(b, a, sameProduct) || needRivals(shop, a, b);
  };
  const actions = [...task.actions.keys()];

  const ofGroups = groups.map(({ literals }, group): Resource => {
    // Actions that need different members exclude one another, and one that consumes a member excludes all the rest.
    const chosen = actions.filter((action) => exchanges[action].consumes.some((one) => literals.includes(one)));
    for (const literal of literals) {
      const readers = actions.filter(
        (action) => exchanges[action].requires.includes(literal) && !chosen.includes(action),
      );
      const kept: number[] = [];
      for (const action of readers.sort((a, b) => shop.ticks[b] - shop.ticks[a])) {
        if (clash(action, action) && kept.every((other) => clash(action, other))) kept.push(action);
      }
      chosen.push(...kept);
    }
    return { name: nameOf(shop, literals.map(atomOf)), actions: chosen, group };
  });

  const changers: number[][] = task.atoms.map(() => []);
  for (const action of actions) for (const atom of changes[action]) if (!ofProduct[atom]) changers[atom].push(action);
  const resources = ofGroups.filter((resource) => resource.actions.length > 0);
  const sets = resources.map((resource) => new Set(resource.actions));
  for (const atom of [...changers.keys()].sort((a, b) => changers[b].length - changers[a].length)) {
    if (changers[atom].length === 0 || sets.some((set) => changers[atom].every((action) => set.has(action)))) continue;
    resources.push({ name: nameOf(shop, [atom]), actions: changers[atom] });
    sets.push(new Set(changers[atom]));
  }
  const read = new Set(
    exchanges.flatMap(({ requires, consumes }) => requires.filter((one) => !consumes.includes(one))),
  );
  const agency = ({ group }: Resource): number => {
    const literals = group === undefined ? [] : groups[group].literals;
    return literals.length > 0 ? literals.filter((one) => read.has(one)).length / literals.length : -1;
  };
  return resources.sort((a, b) => agency(b) - agency(a) || b.actions.length - a.actions.length);
}

/** Whether two actions need different members of one group. */
function needRivals({ exchanges, groupsOf }: Shop, a: number, b: number): boolean {
  return exchanges[a].requires.some((one) =>
    exchanges[b].requires.some(
      (other) => one !== other && groupsOf[one].some((group) => groupsOf[other].includes(group)),
    ),
  );
}

/** The objects that all the atoms mention, such as the arm or the station. Names serve for display alone. */
export function nameOf({ task, objects }: Shop, atoms: readonly number[]): string {
  const facts: Atom[] = atoms.map((atom) => task.atoms[atom]);
  const common = facts[0].args.filter((arg) => !objects.includes(arg) && facts.every(({ args }) => args.includes(arg)));
  const shortest = facts.reduce((a, b) => (b.args.length < a.args.length ? b : a));
  const rest = shortest.args.filter((arg) => !objects.includes(arg));
  return (common.length > 0 ? common : [shortest.predicate, ...rest]).join(" ");
}

/** For each action, the index of the resource that does it, or -1. */
export function assignResources({ task }: Shop, resources: readonly Resource[]): number[] {
  const doer = task.actions.map(() => -1);
  for (const [index, { actions }] of resources.entries())
    for (const one of actions) if (doer[one] < 0) doer[one] = index;
  return doer;
}
