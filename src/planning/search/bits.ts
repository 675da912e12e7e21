// Sets of small numbers packed 32 to a word, and typed arrays that grow.

export type Bits = Int32Array;

export const wordsFor = (count: number): number => (count + 31) >>> 5;
export const has = (bits: Bits, item: number): boolean => (bits[item >>> 5] & (1 << item)) !== 0;

export function include(bits: Bits, item: number): void {
  bits[item >>> 5] |= 1 << item;
}

export function exclude(bits: Bits, item: number): void {
  bits[item >>> 5] &= ~(1 << item);
}

export function hasAll(bits: Bits, items: readonly number[]): boolean {
  for (let i = 0; i < items.length; i++) if (!has(bits, items[i])) return false;
  return true;
}

export function bitsOf(items: Iterable<number>, count: number): Bits {
  const bits = new Int32Array(wordsFor(count));
  for (const item of items) include(bits, item);
  return bits;
}

export function members(bits: Bits): number[] {
  const items: number[] = [];
  for (let word = 0; word < bits.length; word++) {
    for (let rest = bits[word]; rest !== 0; rest &= rest - 1) items.push(32 * word + 31 - Math.clz32(rest & -rest));
  }
  return items;
}

/** Empty sets that share one buffer. */
export function bitRows(rows: number, count: number): Bits[] {
  const words = wordsFor(count);
  const all = new Int32Array(rows * words);
  return Array.from({ length: rows }, (_, row) => all.subarray(row * words, (row + 1) * words));
}

/** The array itself, or a longer copy if it is shorter than `length`. */
export function withRoom<Column extends Int32Array | Float64Array>(column: Column, length: number): Column {
  if (length <= column.length) return column;
  const longer = new (column.constructor as new (length: number) => Column)(Math.ceil(1.5 * length) + 16);
  longer.set(column);
  return longer;
}
