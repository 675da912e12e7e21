// The shared state of the cell, packed in bits: arms, hands and locks, and whether each kind of load is being carried.
// Products have no names here, so one state stands for any of them.
import { type Bits, bitsOf } from "../../search/bits.ts";
import type { Task } from "../../task.ts";
import { atomOf, netDeletes, positive } from "../structure/groups.ts";
import { carriedBy, productCondition, satisfies } from "../structure/routes.ts";
import type { Shop } from "../structure/shop.ts";
import { type Mask, maskOf } from "./masks.ts";

/** An action as it sees and changes the floor, in bits. */
export interface Move {
  /** -1 for a mere condition. */
  action: number;
  needs: number[];
  forbids: number[];
  adds: number[];
  deletes: number[];
  test: Mask;
  effect: Mask;
  ticks: number;
}

/** A bit that is set while some product is in a state that a carry action needs. */
interface Load {
  bit: number;
  needs: bigint;
  forbids: bigint;
}

export function moveOf(lists: Omit<Move, "test" | "effect">): Move {
  return { ...lists, test: maskOf(lists.needs, lists.forbids), effect: maskOf(lists.adds, lists.deletes) };
}

export const conditionOf = (needs: number[], forbids: number[]): Move =>
  moveOf({ action: -1, needs, forbids, adds: [], deletes: [], ticks: 0 });

export class Floor {
  /** By action. */
  readonly moves: Move[];
  readonly support: Move[];
  readonly home: Bits;
  readonly goal: Move;
  /** Each bit's atom. For a load, its owner atom. */
  readonly atoms: number[] = [];
  /** Each atom's bit, or -1 for a product's atom and for one that always holds. */
  readonly bitOf: number[];
  /** For each group, its bits. */
  readonly groupBits: number[][];
  /** The bits that some action needs and leaves set, such as an arm's place. An arm that steps aside heads for one. */
  readonly posts: Set<number>;
  private readonly loads = new Map<string, Load>();

  constructor(shop: Shop) {
    const { task, ofProduct, roles } = shop;
    const initial = new Set(task.init);
    const doubtful = new Set([
      ...task.goal.forbids,
      ...task.actions.flatMap((one) => [...netDeletes(one), ...one.forbids]),
    ]);
    this.bitOf = task.atoms.map((_, atom) =>
      ofProduct[atom] || (initial.has(atom) && !doubtful.has(atom)) ? -1 : this.atoms.push(atom) - 1,
    );
    this.moves = task.actions.map((action, index) =>
      moveOf({
        action: index,
        needs: [...this.bits(action.needs), ...(roles[index] === "carry" ? [this.loadFor(shop, index)] : [])],
        forbids: this.bits(action.forbids),
        adds: this.bits(action.adds).filter((bit) => !action.needs.includes(this.atoms[bit])),
        deletes: this.bits(netDeletes(action)),
        ticks: shop.ticks[index],
      }),
    );
    this.support = this.moves.filter(
      ({ action, adds, deletes }) => roles[action] !== "route" && adds.length + deletes.length > 0,
    );
    this.home = bitsOf(this.bits(task.init), this.atoms.length + 1);
    this.goal = this.condition(task.goal);
    this.groupBits = shop.groups.map(({ literals }) => {
      const atoms = literals.map(atomOf);
      return [...this.atoms.keys()].filter((bit) => atoms.includes(this.atoms[bit]));
    });
    const read = this.moves.flatMap(({ needs, deletes }) => needs.filter((bit) => !deletes.includes(bit)));
    this.posts = new Set(read.filter((bit) => shop.groupsOf[positive(this.atoms[bit])].length > 0));
  }

  /** The loads that a product with these atoms is. */
  loadsOf(atoms: bigint): number[] {
    return [...this.loads.values()].filter((load) => satisfies(atoms, load)).map(({ bit }) => bit);
  }

  private condition({ needs, forbids }: Task["goal"]): Move {
    return conditionOf(this.bits(needs), this.bits(forbids));
  }

  private bits(atoms: readonly number[]): number[] {
    return atoms.map((atom) => this.bitOf[atom]).filter((bit) => bit >= 0);
  }

  private loadFor(shop: Shop, action: number): number {
    const { needs, forbids } = productCondition(shop.task.actions[action], shop.ofProduct);
    const key = `${needs} ${forbids}`;
    const load = this.loads.get(key) ?? { bit: this.atoms.push(carriedBy(shop, action)) - 1, needs, forbids };
    this.loads.set(key, load);
    return load.bit;
  }
}
