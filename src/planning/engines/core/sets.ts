// What the constraints ask of whole sets of bits.
import { type Bits, wordsFor } from "../../search/bits.ts";

/** The numbers from 0 up to `count`. */
export function everything(count: number): Bits {
  const bits = new Int32Array(wordsFor(count)).fill(-1);
  if (count % 32 > 0) bits[bits.length - 1] = ~(-1 << count);
  return bits;
}

export function meet(one: Bits, other: Bits): boolean {
  for (let word = 0; word < one.length; word++) if ((one[word] & other[word]) !== 0) return true;
  return false;
}

export function isWithin(part: Bits, whole: Bits): boolean {
  for (let word = 0; word < part.length; word++) if ((part[word] & ~whole[word]) !== 0) return false;
  return true;
}

export function unite(into: Bits, other: Bits): void {
  for (let word = 0; word < into.length; word++) into[word] |= other[word];
}

export function intersect(into: Bits, other: Bits): void {
  for (let word = 0; word < into.length; word++) into[word] &= other[word];
}

export function subtract(into: Bits, other: Bits): void {
  for (let word = 0; word < into.length; word++) into[word] &= ~other[word];
}

/** Of the members that the sets have in common. */
export function sizeOf(bits: Bits, among: Bits = bits): number {
  let count = 0;
  for (let word = 0; word < bits.length; word++) {
    for (let rest = bits[word] & among[word]; rest !== 0; rest &= rest - 1) count++;
  }
  return count;
}

/** -1 for an empty set. */
export function least(bits: Bits): number {
  for (let word = 0; word < bits.length; word++) {
    if (bits[word] !== 0) return 32 * word + 31 - Math.clz32(bits[word] & -bits[word]);
  }
  return -1;
}

/** -1 for an empty set. */
export function greatest(bits: Bits): number {
  for (let word = bits.length - 1; word >= 0; word--) {
    if (bits[word] !== 0) return 32 * word + 31 - Math.clz32(bits[word]);
  }
  return -1;
}

export const isSingle = (bits: Bits): boolean => least(bits) === greatest(bits);
