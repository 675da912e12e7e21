// A lane is the cell as one resource sees it: an arm's place with what it holds, or a station with what is on it.
// Every plan takes a walk through every lane, and the resource's steps along that walk never overlap.
import { atomOf, isNegative, type Literal, negative, netDeletes, positive } from "../structure/groups.ts";
import type { Resource } from "../structure/resources.ts";
import { productCondition, type Routes, satisfies, setOf } from "../structure/routes.ts";
import type { Shop } from "../structure/shop.ts";

/** An action; and for a route action, the edge of the route graph that it takes its product along. */
export interface Deed {
  action: number;
  edge?: { from: number; to: number };
}

export interface Arc {
  from: number;
  to: number;
  deed: number;
  /** False for a step that changes what the lane sees, but that may overlap the resource's own. */
  exclusive: boolean;
}

export interface Lane {
  /** For each node, the shared literals that hold there. */
  nodes: Literal[][];
  arcs: Arc[];
  /** Each time that one of these is done, it is one of the arcs. */
  deeds: Set<number>;
}

export interface Scope {
  shop: Shop;
  routes: Routes;
  /** The product's atoms that the route graph tells apart. */
  seen: readonly boolean[];
  deeds: readonly Deed[];
  /** In any one lane. */
  maxArcs: number;
}

const MAX_GROUPS = 3;

export function listDeeds(shop: Shop, { edges, operations }: Routes): Deed[] {
  return [
    ...shop.roles.flatMap((role, action) => (role === "route" ? [] : { action })),
    ...edges.flatMap((edge) => operations[edge.operation].actions.map((action) => ({ action, edge }))),
  ];
}

/** Whether no action makes a member false without knowing which member holds. */
function isTraceable({ task, groups, exchanges }: Shop, group: number): boolean {
  const isMember = (literal: Literal): boolean => groups[group].literals.includes(literal);
  return task.actions.every(
    (action, index) =>
      exchanges[index].requires.some(isMember) ||
      ![...netDeletes(action).map(positive), ...action.adds.map(negative)].some(isMember),
  );
}

/** Each resource's own group, with those of the resources that it contains: an arm's place, and its hand. */
export function findLanes(scope: Scope, resources: readonly Resource[]): Lane[] {
  const usable = resources
    .flatMap(({ actions, group }) => (group !== undefined && isTraceable(scope.shop, group) ? { actions, group } : []))
    .sort((a, b) => b.actions.length - a.actions.length);
  const merged = new Set<number>();
  return usable.flatMap(({ actions, group }) => {
    if (merged.has(group)) return [];
    const own = new Set(actions);
    const inside = usable.filter((other) => other.group !== group && other.actions.every((one) => own.has(one)));
    // A place that only this resource serves is inside it too, but would multiply the nodes for little gain.
    const hand = inside.find((other) => scope.shop.groups[other.group].owners.length > 0);
    const parts = inside.filter((other) => other.actions.length === own.size || other === hand);
    for (let size = Math.min(parts.length, MAX_GROUPS - 1); size >= 0; size--) {
      const lane = explore(scope, own, [group, ...parts.slice(0, size).map((part) => part.group)]);
      if (!lane) continue;
      for (const part of parts.slice(0, size)) if (part.actions.length === own.size) merged.add(part.group);
      return lane;
    }
    return [];
  });
}

/** Undefined if it would be too large. */
function explore({ shop, routes, seen, deeds, maxArcs }: Scope, own: Set<number>, groups: number[]): Lane | undefined {
  const watched = setOf(groups);
  const members = groups.flatMap((group) => shop.groups[group].literals);
  const shared = new Set(members.filter((literal) => !shop.ofProduct[atomOf(literal)]));
  const inView = (state: number): boolean => (routes.locks[state] & watched) !== 0n;
  const rules = deeds.flatMap(({ action, edge }, deed) => {
    if (!own.has(action) && !(edge && (inView(edge.from) || inView(edge.to)))) return [];
    const { requires, consumes, produces } = shop.exchanges[action];
    const [needs, takes, gives] = [requires, consumes, produces].map((list) => list.filter((one) => shared.has(one)));
    const carries = !edge && requires.some((one) => !shared.has(one) && members.includes(one));
    const load = carries ? productCondition(shop.task.actions[action], seen) : undefined;
    return { deed, edge, needs, takes, gives, load, exclusive: own.has(action) };
  });

  const nodes: Literal[][] = [];
  const products: number[][] = [];
  const numbers = new Map<string, number>();
  const intern = (literals: Literal[], states: number[]): number => {
    const key = `${literals.sort()}/${states.sort()}`;
    if (!numbers.has(key)) {
      numbers.set(key, nodes.push(literals) - 1);
      products.push(states);
    }
    return numbers.get(key) ?? 0;
  };
  const initial = new Set(shop.task.init);
  intern(
    [...shared].filter((literal) => initial.has(atomOf(literal)) !== isNegative(literal)),
    [],
  );
  const arcs: Arc[] = [];
  for (let from = 0; from < nodes.length; from++) {
    const [literals, states] = [nodes[from], products[from]];
    for (const { deed, edge, needs, takes, gives, load, exclusive } of rules) {
      if (!needs.every((one) => literals.includes(one))) continue;
      if (edge && inView(edge.from) && !states.includes(edge.from)) continue;
      if (load && !states.some((state) => satisfies(routes.states[state], load))) continue;
      const after = states.filter((state) => state !== edge?.from);
      if (edge && inView(edge.to)) after.push(edge.to);
      const to = intern([...new Set([...literals.filter((one) => !takes.includes(one)), ...gives])], after);
      if (arcs.push({ from, to, deed, exclusive }) > maxArcs) return undefined;
    }
  }
  return { nodes, arcs, deeds: new Set(rules.map(({ deed }) => deed)) };
}
