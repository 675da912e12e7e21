/** A seeded source of numbers from `low` up to `high`. */
export function seededRange(seed: number) {
  let state = (Math.imul(seed, 2654435761) >>> 1) % 2147483646 || 1;
  return (low = 0, high = 1) => {
    state = (state * 48271) % 2147483647;
    return low + ((high - low) * state) / 2147483647;
  };
}
