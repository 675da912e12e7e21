// The propagation core of `fdp` and `plan-space`: domains that only shrink, constraints that are revised until nothing
// changes (AC-3), and a trail that takes back both removals and constraints.
import type { Bits } from "../../search/bits.ts";
import { least } from "./sets.ts";

interface Constraint {
  revise(): void;
  queued: boolean;
}

export class Domain {
  /** Changed only through the store. */
  readonly bits: Bits;
  readonly watchers: Constraint[] = [];

  constructor(bits: Bits) {
    this.bits = bits;
  }
}

/** On the trail, in place of a word's index: the domain gained a watcher. */
const WATCHED = -1;

export class Store {
  #revisions = 0;
  #failed = false;
  readonly #queue: Constraint[] = [];
  readonly #changed: Domain[] = [];
  /** For each entry of `#changed`, a word's index and its earlier value. */
  readonly #earlier: number[] = [];

  /** `revise` runs at the next propagation, and again whenever one of these domains has shrunk. */
  post(watched: readonly Domain[], revise: () => void): void {
    const constraint = { revise, queued: true };
    this.#queue.push(constraint);
    for (const domain of watched) {
      domain.watchers.push(constraint);
      this.#changed.push(domain);
      this.#earlier.push(WATCHED, 0);
    }
  }

  fail(): void {
    this.#failed = true;
  }

  keep(domain: Domain, values: Bits): void {
    for (let word = 0; word < values.length; word++) this.keepInWord(domain, word, values[word]);
  }

  drop(domain: Domain, values: Bits): void {
    for (let word = 0; word < values.length; word++) this.keepInWord(domain, word, ~values[word]);
  }

  remove(domain: Domain, value: number): void {
    if (value >= 0 && value < 32 * domain.bits.length) this.keepInWord(domain, value >>> 5, ~(1 << value));
  }

  /** Both ends included. */
  keepBetween(domain: Domain, low: number, high: number): void {
    const from = (bit: number): number => (bit <= 0 ? -1 : bit > 31 ? 0 : -1 << bit);
    for (let word = 0; word < domain.bits.length; word++) {
      this.keepInWord(domain, word, from(low - 32 * word) & ~from(high + 1 - 32 * word));
    }
  }

  /** Fails if that empties the domain. */
  keepInWord(domain: Domain, word: number, mask: number): void {
    const { bits, watchers } = domain;
    if ((bits[word] & ~mask) === 0) return;
    this.#changed.push(domain);
    this.#earlier.push(word, bits[word]);
    bits[word] &= mask;
    if (bits[word] === 0 && least(bits) < 0) this.#failed = true;
    for (const constraint of watchers) {
      if (!constraint.queued) this.#queue.push(constraint);
      constraint.queued = true;
    }
  }

  /** False if there is no solution, and then only `undo` makes the store usable again. */
  propagate(): boolean {
    for (const constraint of this.#queue) {
      constraint.queued = false;
      if (this.#failed) continue;
      this.#revisions++;
      constraint.revise();
    }
    this.#queue.length = 0;
    return !this.#failed;
  }

  /** How many revisions were made since this was last asked. */
  takeRevisions(): number {
    const revisions = this.#revisions;
    this.#revisions = 0;
    return revisions;
  }

  /** Take it, and undo to it, only after `propagate`. */
  get mark(): number {
    return this.#changed.length;
  }

  undo(mark: number): void {
    for (let entry = this.#changed.length - 1; entry >= mark; entry--) {
      const word = this.#earlier[2 * entry];
      if (word === WATCHED) this.#changed[entry].watchers.pop();
      else this.#changed[entry].bits[word] = this.#earlier[2 * entry + 1];
    }
    this.#changed.length = mark;
    this.#earlier.length = 2 * mark;
    this.#failed = false;
  }
}
