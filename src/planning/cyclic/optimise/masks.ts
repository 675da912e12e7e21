// Tests of and changes to a packed state, kept as short lists of the words that they concern.
import type { Bits } from "../../search/bits.ts";

/** Triples: a word, the bits of it that matter, and their values. */
export type Mask = Int32Array;

export function maskOf(ones: Iterable<number>, zeros: Iterable<number>): Mask {
  const words = new Map<number, [number, number, number]>();
  const mark = (bit: number, value: number): void => {
    const triple = words.get(bit >>> 5) ?? [bit >>> 5, 0, 0];
    triple[1] |= 1 << bit;
    triple[2] |= value << bit;
    words.set(bit >>> 5, triple);
  };
  for (const bit of ones) mark(bit, 1);
  for (const bit of zeros) mark(bit, 0);
  return Int32Array.from([...words.values()].flat());
}

export function passes(state: Bits, test: Mask): boolean {
  for (let i = 0; i < test.length; i += 3) if ((state[test[i]] & test[i + 1]) !== test[i + 2]) return false;
  return true;
}

export function apply(state: Bits, effect: Mask): void {
  for (let i = 0; i < effect.length; i += 3) state[effect[i]] = (state[effect[i]] & ~effect[i + 1]) | effect[i + 2];
}

/** Of the bits in `within`. Small enough to be a quick key for a Map. */
export function hashOf(state: Bits, within: Bits): number {
  let hash = 0;
  for (let word = 0; word < state.length; word++) {
    hash = Math.imul(hash ^ (state[word] & within[word]), 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    hash ^= hash >>> 13;
  }
  return hash >> 2;
}

export function same(a: Bits, b: Bits): boolean {
  for (let word = 0; word < a.length; word++) if (a[word] !== b[word]) return false;
  return true;
}
