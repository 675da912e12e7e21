// Finds pairs of facts that never hold together: reachability over pairs (h², Haslum and Geffner).
import { type Bits, bitRows, bitsOf, exclude, has, hasAll, include, wordsFor } from "./bits.ts";
import type { Strips } from "./strips.ts";

/** Operations on words. A task that needs more goes without. */
const MAX_WORK = 2e8;
const MAX_FACTS = 10_000;

/** For each fact, the facts that may hold with it. Undefined for a task that is too large. */
export function compatibleFacts({ families, operators, init }: Strips): Bits[] | undefined {
  const count = families.length;
  if (count > MAX_FACTS) return undefined;
  const words = wordsFor(count);
  const rows = bitRows(count, count);
  const reached = bitsOf(init, count);
  for (const fact of init) rows[fact].set(reached);
  const after = new Int32Array(words);
  let work = 0;
  for (let grew = true; grew; ) {
    grew = false;
    for (const { needs, adds, deletes } of operators) {
      work += needs.length;
      if (!canHoldTogether(rows, needs)) continue;
      work += words * (needs.length + adds.length);
      after.set(reached);
      for (const need of needs) for (let word = 0; word < words; word++) after[word] &= rows[need][word];
      for (const fact of deletes) exclude(after, fact);
      for (const fact of adds) include(after, fact);
      for (const fact of adds) {
        include(reached, fact);
        for (let word = 0; word < words; word++) {
          for (let fresh = after[word] & ~rows[fact][word]; fresh !== 0; fresh &= fresh - 1) {
            include(rows[32 * word + 31 - Math.clz32(fresh & -fresh)], fact);
            grew = true;
          }
          rows[fact][word] |= after[word];
        }
      }
    }
    if (work > MAX_WORK) return undefined;
  }
  return rows;
}

export function canHoldTogether(compatible: Bits[], facts: readonly number[]): boolean {
  return facts.every((fact) => hasAll(compatible[fact], facts));
}

export const areMutex = (compatible: Bits[], one: number, other: number): boolean => !has(compatible[one], other);
