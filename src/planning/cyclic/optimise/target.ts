// What a job must bring about, with the macros learned for it so far, shelved by the state that they start from.

import type { Random } from "../../random.ts";
import { type Bits, bitsOf, members } from "../../search/bits.ts";
import { negative, positive } from "../structure/groups.ts";
import type { Shop } from "../structure/shop.ts";
import { conditionOf, type Floor, type Move } from "./floor.ts";
import { type Macro, macroOf, otherAsides, postsUsed } from "./macro.ts";
import { hashOf, passes } from "./masks.ts";
import { cheapestWay, type Meter, Projection, plainCost } from "./support-search.ts";

export interface Surroundings {
  shop: Shop;
  floor: Floor;
  meter: Meter;
  random: Random;
}

interface Shelf {
  macros: Macro[];
  /** Those whose other steps aside are on the shelf too. */
  varied: Set<Macro>;
  visits: number;
  nextSearch: number;
}

const MAX_EXPANSIONS = 1500;
const MAX_SHELVES = 20_000;

export class Target {
  /** The posts that it uses, for want of a macro. */
  readonly wants: number[];
  readonly ends: readonly Move[];
  private readonly around: Surroundings;
  private readonly known = new Map<string, Macro | undefined>();
  private readonly shelves = new Map<number, Shelf>();
  private readonly hopeless = new Set<number>();
  private readonly everything: Bits;
  private guide?: { projections: Projection[]; within: Bits };

  /** `ends` are the actions of an operation, or one condition. */
  constructor(around: Surroundings, ends: readonly Move[]) {
    this.around = around;
    this.ends = ends;
    this.wants = postsUsed(around.floor, ends[0]);
    this.everything = around.floor.home.map(() => -1);
  }

  /** The macro made of these steps, the last of which is an end. */
  learn(moves: Move[]): Macro | undefined {
    const key = moves.map(({ action }) => action).join();
    if (!this.known.has(key)) {
      this.around.meter.spent += 150;
      this.known.set(key, macroOf(this.around.floor, moves));
    }
    return this.known.get(key);
  }

  /** Macros for states like this one. Unless the job is out of reach, at least one of them passes its test. */
  macrosFor(state: Bits): readonly Macro[] {
    this.guide ??= this.project();
    const key = hashOf(state, this.guide.within);
    let shelf = this.shelves.get(key);
    if (!shelf) {
      if (this.shelves.size > MAX_SHELVES) this.shelves.clear();
      shelf = { macros: [], varied: new Set(), visits: 0, nextSearch: 4 };
      this.shelves.set(key, shelf);
    }
    const { macros } = shelf;
    let first = 0;
    while (first < macros.length && !passes(state, macros[first].test)) first++;
    if (first === macros.length) this.search(state, shelf, plainCost);
    else if (++shelf.visits >= shelf.nextSearch) {
      // What is on the shelf may be a detour round something that is no longer there, or only one of several ways.
      shelf.nextSearch *= 3;
      if (!macros[first].direct || this.ends.length > 1) this.search(state, shelf, this.noisyCost());
    }
    return macros;
  }

  private noisyCost(): (move: Move) => number {
    const { floor, random } = this.around;
    const spread = random.below(3);
    const factors = floor.moves.map(() => 1 + spread * random.next() ** 3);
    return (move) => plainCost(move) * (factors[move.action] ?? 1);
  }

  private search(state: Bits, shelf: Shelf, costOf: (move: Move) => number): void {
    const { floor, meter } = this.around;
    const key = hashOf(state, this.everything);
    if (this.hopeless.has(key)) return;
    const projections = this.guide?.projections ?? [];
    const estimate = (from: Bits): number => {
      let sum = 0;
      for (const projection of projections) sum += projection.distance(from);
      return sum;
    };
    const { ends } = this;
    const way = cheapestWay(state, {
      moves: floor.support,
      ends,
      costOf,
      estimate,
      maxExpansions: MAX_EXPANSIONS,
      meter,
    });
    const macro = typeof way === "string" ? undefined : this.learn(way);
    if (!macro) {
      if (this.hopeless.size > MAX_SHELVES) this.hopeless.clear();
      if (costOf === plainCost) this.hopeless.add(key);
      return;
    }
    if (macro.asides.length === 0 && projections.length === 1 && macro.ticks <= estimate(state)) macro.direct = true;
    const found = shelf.varied.has(macro)
      ? []
      : [macro, ...otherAsides(floor, macro).map((moves) => this.learn(moves))];
    shelf.varied.add(macro);
    for (const one of found) if (one && !shelf.macros.includes(one)) shelf.macros.push(one);
    shelf.macros.sort((a, b) => a.ticks - b.ticks);
  }

  /** One projection for an operation. A condition may be about every arm at once, so it gets one for each bit. */
  private project(): { projections: Projection[]; within: Bits } {
    const { shop, floor, meter } = this.around;
    const words = floor.home.length;
    const projection = (ends: readonly Move[]): Projection => {
      const literals = ends.flatMap(({ action, needs, forbids }) =>
        action >= 0
          ? shop.exchanges[action].requires
          : [...needs.map((bit) => positive(floor.atoms[bit])), ...forbids.map((bit) => negative(floor.atoms[bit]))],
      );
      const inGroups = literals.flatMap((one) => shop.groupsOf[one]).flatMap((group) => floor.groupBits[group]);
      const bits = [...inGroups, ...ends.flatMap(({ needs, forbids }) => [...needs, ...forbids])];
      return new Projection(bits, words, floor.support, ends, meter);
    };
    const [{ action, needs, forbids }] = this.ends;
    const parts = [...needs.map((bit) => conditionOf([bit], [])), ...forbids.map((bit) => conditionOf([], [bit]))];
    const projections = action >= 0 ? [projection(this.ends)] : parts.map((part) => projection([part]));
    const seen = projections.flatMap(({ within }) => members(within));
    return { projections, within: bitsOf(seen, 32 * words) };
  }
}
