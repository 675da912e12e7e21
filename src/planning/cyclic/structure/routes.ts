// Every way that one product can go: a graph of the product's own states, joined by the route actions.
import { atomOf, netDeletes, positive } from "./groups.ts";
import { isOwner, legacyOf, type Shop } from "./shop.ts";

/** Before a product's first step, and after its last. */
export const ENTRY = 0;
export const EXIT = 1;
/** For a graph that is to be searched. */
export const MAX_EDGES = 20_000;

/** Route actions that do the same to a product, use the same locks and leave the same legacy. Which of them runs is left open. */
export interface Operation {
  actions: number[];
  /** Sets of the product's atoms. */
  needs: bigint;
  forbids: bigint;
  adds: bigint;
  deletes: bigint;
  /** The groups that it takes, or needs for a moment, and so that no product may hold beforehand. */
  uses: bigint;
}

export interface Edge {
  from: number;
  to: number;
  operation: number;
}

export interface Routes {
  operations: Operation[];
  /** Each state's atoms, and the groups that a product in it holds. */
  states: bigint[];
  locks: bigint[];
  edges: Edge[];
  /** False if the graph was cut short, and so lacks some ways. */
  complete: boolean;
}

export const setOf = (items: Iterable<number>): bigint => {
  let set = 0n;
  for (const item of items) set |= 1n << BigInt(item);
  return set;
};

export const satisfies = (state: bigint, { needs, forbids }: { needs: bigint; forbids: bigint }): boolean =>
  (state & needs) === needs && (state & forbids) === 0n;

/** A condition's part that is about the product, less the atoms that are not `seen`. */
export function productCondition(
  condition: { needs: readonly number[]; forbids: readonly number[] },
  seen: readonly boolean[],
): { needs: bigint; forbids: bigint } {
  const own = (atoms: readonly number[]): bigint => setOf(atoms.filter((atom) => seen[atom]));
  return { needs: own(condition.needs), forbids: own(condition.forbids) };
}

function listOperations(shop: Shop, seen: readonly boolean[]): Operation[] {
  const operations = new Map<string, Operation>();
  shop.task.actions.forEach((action, index) => {
    if (shop.roles[index] !== "route") return;
    const { needs, forbids } = productCondition(action, seen);
    const { needs: adds, forbids: deletes } = productCondition(
      { needs: action.adds, forbids: netDeletes(action) },
      seen,
    );
    const shared = shop.exchanges[index].requires.filter((literal) => !shop.ofProduct[atomOf(literal)]);
    const uses = setOf(shared.flatMap((one) => shop.groupsOf[one]).filter((one) => shop.groups[one].owners.length > 0));
    // A counter's steps are all one legacy: which of them runs depends on the count at the time.
    const legacy = legacyOf(shop, index).map((atom) => shop.groupsOf[positive(atom)][0] ?? -1 - atom);
    const key = [needs, forbids, adds, deletes, uses, legacy].join();
    const operation = operations.get(key) ?? { actions: [], needs, forbids, adds, deletes, uses };
    operations.set(key, operation).get(key)?.actions.push(index);
  });
  return [...operations.values()];
}

export interface RouteOptions {
  maxEdges: number;
  /** A route that must be in the graph. If the graph is cut short, it holds the ways nearest to this one. */
  around?: readonly number[];
  /** The product's atoms to tell states apart by. All of them, unless given. */
  seen?: readonly boolean[];
}

export function findRoutes(shop: Shop, { maxEdges, around = [], seen = shop.ofProduct }: RouteOptions): Routes {
  const operations = listOperations(shop, seen);
  const goal = productCondition(shop.task.goal, seen);
  const owners = shop.groups.map((group) => setOf(group.owners));
  const first = setOf(shop.task.init.filter((atom) => seen[atom]));
  const states = [first, 0n];
  const locks = [0n, 0n];
  const numbers = new Map<bigint, number>();
  const intern = (atoms: bigint): number => {
    if (!numbers.has(atoms)) {
      numbers.set(atoms, states.push(atoms) - 1);
      locks.push(setOf([...owners.keys()].filter((group) => (owners[group] & atoms) !== 0n)));
    }
    return numbers.get(atoms) ?? EXIT;
  };
  const result = (atoms: bigint, { adds, deletes }: Operation): bigint => (atoms & ~deletes) | adds;
  let along = first;
  for (const action of around) {
    const operation = operations.find(({ actions }) => actions.includes(action));
    if (operation) along = states[intern(result(along, operation))];
  }

  const edges: Edge[] = [];
  let complete = true;
  const certain = states.length;
  for (let from = ENTRY; from < states.length; from++) {
    if (from === EXIT) continue;
    operations.forEach((operation, index) => {
      if (!satisfies(states[from], operation) || (locks[from] & operation.uses) !== 0n) return;
      const atoms = result(states[from], operation);
      if (edges.length >= maxEdges && from >= certain && !numbers.has(atoms)) complete = false;
      else {
        const to = intern(atoms);
        edges.push({ from, to, operation: index });
        if (locks[to] === 0n && satisfies(atoms, goal)) edges.push({ from, to: EXIT, operation: index });
      }
    });
  }
  const toExit = distancesTo(EXIT, edgesBy("to", edges, states.length));
  return { operations, states, locks, edges: edges.filter(({ to }) => toExit[to] >= 0), complete };
}

export function edgesBy<Link extends Pick<Edge, "from" | "to">>(
  end: "from" | "to",
  edges: readonly Link[],
  states: number,
): Link[][] {
  const lists = Array.from({ length: states }, (): Link[] => []);
  for (const edge of edges) lists[edge[end]].push(edge);
  return lists;
}

/** The fewest edges from each state to `goal`, or -1. */
export function distancesTo(goal: number, incoming: readonly (readonly Edge[])[]): Int16Array {
  const distances = new Int16Array(incoming.length).fill(-1);
  distances[goal] = 0;
  const queue = [goal];
  for (const state of queue) {
    for (const { from } of incoming[state]) {
      if (distances[from] >= 0) continue;
      distances[from] = distances[state] + 1;
      queue.push(from);
    }
  }
  return distances;
}

/** The owner atom by which a carry action's product is known. */
export function carriedBy(shop: Shop, action: number): number {
  return shop.task.actions[action].needs.find((atom) => isOwner(shop, atom)) ?? -1;
}
