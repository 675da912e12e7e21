// Learned clauses over bounds, each watched at its first two literals.
import type { Reason, Trail } from "./trail.ts";

interface Clause {
  readonly literals: number[];
  /** How many decision levels it joined when it was learned. The fewer, the more it is worth. */
  readonly levels: number;
  lastUse: number;
}

const ALWAYS_KEPT = 3;

export class Clauses implements Reason {
  private readonly trail: Trail;
  private all: Clause[] = [];
  /** By side, in fours: the bound that falsifies the watched literal, the clause, and a literal that may satisfy it. */
  private readonly watches: number[][];
  private uses = 0;
  private room = 2000;

  constructor(trail: Trail) {
    this.trail = trail;
    this.watches = Array.from(trail.bounds, () => []);
  }

  /** Adds a clause whose literals are false but for the first, the last to become so second, and asserts it. */
  learn(literals: number[], levels: number): void {
    const index = this.all.push({ literals, levels, lastUse: this.uses }) - 1;
    if (literals.length > 2) this.watch(index);
    this.trail.raise(literals[0], literals[1], this, index, 0);
  }

  explain(event: number, _value: number, into: number[]): void {
    const clause = this.all[this.trail.a[event]];
    const { literals } = clause;
    clause.lastUse = ++this.uses;
    for (let at = 2; at < literals.length; at += 2) into.push(literals[at] ^ 1, 1 - literals[at + 1]);
  }

  /** After `side` has risen from `was`. */
  propagate(side: number, was: number): boolean {
    const { bounds } = this.trail;
    const watches = this.watches[side];
    const bound = bounds[side];
    for (let at = watches.length - 4; at >= 0; at -= 4) {
      if (watches[at] > bound || watches[at] <= was || bounds[watches[at + 2]] >= watches[at + 3]) continue;
      const index = watches[at + 1];
      const { literals } = this.all[index];
      if (literals[0] === (side ^ 1)) swap(literals, 0, 2);
      watches[at + 2] = literals[0];
      watches[at + 3] = literals[1];
      if (bounds[literals[0]] >= literals[1]) continue;
      let open = 4;
      while (open < literals.length && bounds[literals[open] ^ 1] + literals[open + 1] > 0) open += 2;
      if (open === literals.length) {
        if (!this.trail.raise(literals[0], literals[1], this, index, 0)) return false;
        continue;
      }
      swap(literals, 2, open);
      this.watches[literals[2] ^ 1].push(1 - literals[3], index, literals[0], literals[1]);
      for (let part = 3; part >= 0; part--) {
        watches[at + part] = watches[watches.length - 1];
        watches.pop();
      }
    }
    return true;
  }

  /** Forgets the less useful half when there are too many. Only while no decision stands. */
  tidy(): void {
    if (this.all.length < this.room) return;
    const { bounds } = this.trail;
    const isMet = ({ literals }: Clause) =>
      literals.some((side, at) => at % 2 === 0 && bounds[side] >= literals[at + 1]);
    const worth = ({ levels, lastUse }: Clause) => lastUse + (levels <= ALWAYS_KEPT ? this.uses : 0);
    const open = this.all.filter((clause) => !isMet(clause)).sort((a, b) => worth(b) - worth(a));
    this.all = open.slice(0, this.room / 2);
    this.room = Math.min(this.room + 200, 30_000);
    for (const watches of this.watches) watches.length = 0;
    for (const index of this.all.keys()) this.watch(index);
  }

  private watch(index: number): void {
    const [first, firstValue, second, secondValue] = this.all[index].literals;
    this.watches[first ^ 1].push(1 - firstValue, index, second, secondValue);
    this.watches[second ^ 1].push(1 - secondValue, index, first, firstValue);
  }
}

function swap(literals: number[], a: number, b: number): void {
  const side = literals[a];
  const value = literals[a + 1];
  literals[a] = literals[b];
  literals[a + 1] = literals[b + 1];
  literals[b] = side;
  literals[b + 1] = value;
}
