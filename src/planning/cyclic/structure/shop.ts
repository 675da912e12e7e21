// The structure of a one-product task: what belongs to the product, what is shared, and what each action is for.
import type { GroundAction, Task } from "../../task.ts";
import { type Exchange, exchangeOf, findGroups, type Group, type Literal, negative, positive } from "./groups.ts";

/**
 * A `route` action takes a product a step further. The others are support: `shared` ones involve no product, and
 * `carry` ones read, but do not change, whichever product owns some lock.
 */
export type Role = "route" | "carry" | "shared";

export interface Shop {
  task: Task;
  /** The objects that make up the product. */
  objects: readonly string[];
  ofProduct: boolean[];
  exchanges: Exchange[];
  groups: Group[];
  /** For each literal, the groups that it is in. */
  groupsOf: number[][];
  roles: Role[];
  /** The atoms that support actions add. */
  supplied: Set<number>;
  ticksPerUnit: number;
  /** Each action's duration. */
  ticks: number[];
}

export const changesOf = ({ adds, deletes }: GroundAction): number[] => [...new Set([...adds, ...deletes])];

/** Without what it also changes. */
export function readsOf(action: GroundAction): number[] {
  const changes = changesOf(action);
  return [...action.needs, ...action.forbids].filter((atom) => !changes.includes(atom));
}

export function analyse(task: Task, objects: readonly string[]): Shop {
  const mentions = ({ args }: { args: readonly string[] }): boolean => args.some((arg) => objects.includes(arg));
  const ofProduct = task.atoms.map(mentions);
  const exchanges = task.actions.map(exchangeOf);
  // A task with no product is planned as it stands, which takes no groups.
  const groups = objects.length > 0 ? findGroups(task, ofProduct, exchanges) : [];
  const groupsOf: number[][] = Array.from({ length: 2 * task.atoms.length }, () => []);
  for (const [index, { literals }] of groups.entries()) for (const literal of literals) groupsOf[literal].push(index);
  const roles = task.actions.map((action): Role => {
    if (!mentions(action)) return "shared";
    const owns = action.needs.some((atom) => ofProduct[atom] && groupsOf[positive(atom)].length > 0);
    return owns && !changesOf(action).some((atom) => ofProduct[atom]) ? "carry" : "route";
  });
  let ticksPerUnit = 1;
  const isWhole = ({ cost }: GroundAction): boolean =>
    Math.abs(cost - Math.round(cost * ticksPerUnit) / ticksPerUnit) < 1e-9;
  while (ticksPerUnit < 1e6 && !task.actions.every(isWhole)) ticksPerUnit *= 10;
  const ticks = task.actions.map(({ cost }) => Math.round(cost * ticksPerUnit));
  const supplied = new Set(task.actions.flatMap(({ adds }, action) => (roles[action] === "route" ? [] : adds)));
  return { task, objects, ofProduct, exchanges, groups, groupsOf, roles, supplied, ticksPerUnit, ticks };
}

/** Whether at most one product at a time can have this atom of its own. */
export const isOwner = (shop: Shop, atom: number): boolean =>
  shop.ofProduct[atom] && shop.groupsOf[positive(atom)].length > 0;

/** What a route action leaves in the cell that is no lock, and that no support step could make: a filled tank, say. */
export function legacyOf({ task, ofProduct, groups, groupsOf, supplied }: Shop, action: number): number[] {
  const { adds, needs } = task.actions[action];
  const isLock = (atom: number): boolean =>
    [...groupsOf[positive(atom)], ...groupsOf[negative(atom)]].some((group) => groups[group].owners.length > 0);
  return adds.filter((atom) => !ofProduct[atom] && !needs.includes(atom) && !supplied.has(atom) && !isLock(atom));
}

/** Whether one product's steps can do part of the work for another, or change what the next one finds. */
export const hasLegacies = (shop: Shop): boolean => shop.roles.some((_, action) => legacyOf(shop, action).length > 0);

export const shareGroup = ({ groupsOf }: Shop, a: Literal, b: Literal): boolean =>
  groupsOf[a].some((group) => groupsOf[b].includes(group));
