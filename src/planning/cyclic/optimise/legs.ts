// The pieces that a sequence is made of. A leg is an edge of the route graph, or a condition on the floor alone.
import { atomOf, isNegative, type Literal } from "../structure/groups.ts";
import { distancesTo, type Edge, edgesBy, type Routes } from "../structure/routes.ts";
import { changesOf, hasLegacies } from "../structure/shop.ts";
import { conditionOf, type Move } from "./floor.ts";
import { type LockWord, lockWords } from "./locks.ts";
import type { Macro } from "./macro.ts";
import { type Mask, maskOf } from "./masks.ts";
import { type Surroundings, Target } from "./target.ts";

/** `from` and `to` of a leg that takes no product anywhere. */
export const NOWHERE = -1;

export interface Leg extends Edge {
  /** An edge's index; or, below 0, -1 less the bit that a waypoint asks for. */
  id: number;
  target: Target;
  /** Sets of locks: what the product holds before, what must be free, and what it holds after. */
  holds: number;
  takes: number;
  keeps: number;
  /** What it does to the loads. */
  effect: Mask;
  /** The product's atoms that it reads or changes, and changes, folded into a word. */
  touches: number;
  alters: number;
  /** Whether the product is being carried afterwards. */
  aloft: boolean;
  /** Whether it is a condition that must stay where it is, such as the goal. */
  wall: boolean;
}

/**
 * A `free` job takes whichever macro suits best. A `pinned` one keeps its own while that works, and without one draws
 * one at random. A `fixed` one works with its own or not at all.
 */
export interface Job {
  readonly leg: Leg;
  readonly macro: Macro | undefined;
  readonly hold: "free" | "pinned" | "fixed";
  /** Extra laps for which its product waits beforehand, in a buffer that has no lock. */
  readonly lag: number;
}

export const jobOf = (leg: Leg, macro?: Macro, hold: Job["hold"] = "free", lag = 0): Job => ({ leg, macro, hold, lag });

const MAX_DISTANCE_TABLES = 2000;

function foldToWord(set: bigint): number {
  let word = 0;
  for (let rest = set; rest > 0n; rest >>= 32n) word |= Number(BigInt.asIntN(32, rest));
  return word;
}

export class Legs {
  readonly routes: Routes;
  readonly all: Leg[];
  readonly outgoing: Leg[][];
  /** Whether the locks alone say how the floor changes when products are put here and there. */
  readonly tidy: boolean;
  readonly moreLocks: LockWord[];
  private readonly around: Surroundings;
  private readonly incoming: Leg[][];
  private readonly distances = new Map<number, Int16Array>();
  private readonly waypoints = new Map<number, Leg>();
  private readonly presences = new Map<number, { arrive: Mask; leave: Mask }>();
  /** For each group, the literals that a product leaves when it lets go of it. */
  private readonly freed: Literal[][];

  constructor(around: Surroundings, routes: Routes) {
    const { shop, floor } = around;
    this.around = around;
    this.routes = routes;
    const targets = routes.operations.map(({ actions }) => {
      const ends = actions.map((action) => floor.moves[action]);
      return new Target(around, ends);
    });
    const [{ held: locks, used: uses }, ...moreLocks] = lockWords(shop, routes);
    this.moreLocks = moreLocks;
    const loads = routes.states.map((atoms) => floor.loadsOf(atoms));
    this.all = routes.edges.map(({ from, to, operation }, id): Leg => {
      const { needs, forbids, adds, deletes } = routes.operations[operation];
      const dropped = loads[from].filter((bit) => !loads[to].includes(bit));
      return {
        ...this.blank(id, targets[operation]),
        from,
        to,
        operation,
        holds: locks[from],
        takes: (uses[operation] | locks[to]) & ~locks[from],
        keeps: locks[to],
        effect: maskOf(loads[to], dropped),
        touches: foldToWord(needs | forbids | adds | deletes),
        alters: foldToWord(adds | deletes),
        aloft: loads[to].length > 0,
      };
    });
    this.outgoing = edgesBy("from", this.all, routes.states.length);
    this.incoming = edgesBy("to", this.all, routes.states.length);

    this.freed = shop.groups.map(({ literals, owners }) => {
      const releases = shop.exchanges.filter(({ consumes }) => consumes.some((one) => owners.includes(atomOf(one))));
      const left = new Set(releases.flatMap(({ produces }) => produces));
      return literals.filter((literal) => left.has(literal) && !shop.ofProduct[atomOf(literal)]);
    });
    const explained = new Set([
      ...shop.groups.flatMap(({ literals, owners }) => (owners.length > 0 ? literals.map(atomOf) : [])),
      ...floor.support.flatMap(({ action }) => changesOf(shop.task.actions[action])),
    ]);
    this.tidy =
      !hasLegacies(shop) &&
      this.freed.every((literals) => literals.length <= 1) &&
      floor.moves.every(({ adds, deletes }) => [...adds, ...deletes].every((bit) => explained.has(floor.atoms[bit])));
  }

  byId(id: number): Leg {
    return id >= 0 ? this.all[id] : this.waypoint(-1 - id);
  }

  /** A leg that only asks for a bit, and so lets a support step run earlier than its job would ask for it. */
  waypoint(bit: number): Leg {
    const leg = this.waypoints.get(bit) ?? this.blank(-1 - bit, new Target(this.around, [conditionOf([bit], [])]));
    this.waypoints.set(bit, leg);
    return leg;
  }

  wall(condition: Move): Leg {
    return { ...this.blank(NOWHERE, new Target(this.around, [condition])), wall: true };
  }

  distancesTo(state: number): Int16Array {
    if (this.distances.size > MAX_DISTANCE_TABLES) this.distances.clear();
    const table = this.distances.get(state) ?? distancesTo(state, this.incoming);
    this.distances.set(state, table);
    return table;
  }

  /** What a product in this state does to a tidy floor by appearing there, and by vanishing. */
  presence(state: number): { arrive: Mask; leave: Mask } {
    const known = this.presences.get(state);
    if (known) return known;
    const { shop, floor } = this.around;
    const held = [...shop.groups.keys()].filter((group) => (this.routes.locks[state] >> BigInt(group)) & 1n);
    const loads = floor.loadsOf(this.routes.states[state]);
    const bits = (literals: Literal[], negated: boolean): number[] =>
      literals
        .flatMap((one) => (isNegative(one) === negated ? floor.bitOf[atomOf(one)] : []))
        .filter((bit) => bit >= 0);
    const ousted = held.flatMap((group) => shop.groups[group].literals);
    const freed = held.flatMap((group) => this.freed[group]);
    const presence = {
      arrive: maskOf([...loads, ...bits(ousted, true)], bits(ousted, false)),
      leave: maskOf(bits(freed, false), [...loads, ...bits(freed, true)]),
    };
    this.presences.set(state, presence);
    return presence;
  }

  private blank(id: number, target: Target): Leg {
    const nothing = { holds: 0, takes: 0, keeps: 0, effect: maskOf([], []), touches: 0, alters: 0 };
    return { id, target, from: NOWHERE, to: NOWHERE, operation: NOWHERE, ...nothing, aloft: false, wall: false };
  }
}
