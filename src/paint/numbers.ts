// Small helpers for lists of numbers.

export const indices = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

export function sum<T>(items: Iterable<T>, value: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += value(item);
  return total;
}

/** The first of the items that score highest. */
export function best<T>(items: readonly T[], score: (item: T) => number): T {
  let [chosen, highest] = [items[0], -Infinity];
  for (const item of items) {
    const value = score(item);
    if (value > highest) [chosen, highest] = [item, value];
  }
  return chosen;
}

export function extremes<T>(items: Iterable<T>, value: (item: T) => number): [least: number, most: number] {
  let [least, most] = [Infinity, -Infinity];
  for (const item of items) {
    const each = value(item);
    least = Math.min(least, each);
    most = Math.max(most, each);
  }
  return [least, most];
}

/** Splits a list wherever `apart` holds for two neighbours. */
export function splitWhere<T>(items: readonly T[], apart: (before: T, after: T) => boolean): T[][] {
  const runs: T[][] = [];
  items.forEach((item, i) => {
    if (i === 0 || apart(items[i - 1], item)) runs.push([]);
    runs[runs.length - 1].push(item);
  });
  return runs;
}

/** Numbers from 0 up to 1, the same for the same seed (a 32-bit linear congruential generator). */
export function seeded(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export interface SearchOptions {
  seed?: number;
  /** Once this is true, the search ends with the best that it has. */
  shouldStop?: () => boolean;
}
