// Conservative timing: two steps may overlap only if neither changes an atom that the other reads or changes.
import type { GroundAction } from "../task.ts";

/** Starts each step as early as the steps before it allow. */
export function earliestStarts(steps: readonly GroundAction[]): { starts: number[]; makespan: number } {
  const changedUntil = new Map<number, number>();
  const usedUntil = new Map<number, number>();
  let makespan = 0;
  const starts = steps.map(({ needs, forbids, adds, deletes, cost }) => {
    const [reads, changes] = [needs.concat(forbids), adds.concat(deletes)];
    let start = 0;
    for (const atom of reads) start = Math.max(start, changedUntil.get(atom) ?? 0);
    for (const atom of changes) start = Math.max(start, usedUntil.get(atom) ?? 0);
    for (const atom of reads.concat(changes)) usedUntil.set(atom, Math.max(start + cost, usedUntil.get(atom) ?? 0));
    for (const atom of changes) changedUntil.set(atom, start + cost);
    makespan = Math.max(makespan, start + cost);
    return start;
  });
  return { starts, makespan };
}

/** For each step, the earlier steps that it waits for. Through these it follows every step that it interferes with. */
export function partialOrder(steps: readonly GroundAction[]): number[][] {
  const lastChange = new Map<number, number>();
  const readSince = new Map<number, number[]>();
  const ancestors: bigint[] = [];
  return steps.map(({ needs, forbids, adds, deletes }, step) => {
    const [reads, changes] = [needs.concat(forbids), adds.concat(deletes)];
    const earlier = [
      ...reads.concat(changes).flatMap((atom) => lastChange.get(atom) ?? []),
      ...changes.flatMap((atom) => readSince.get(atom) ?? []),
    ];
    for (const atom of reads) if (!readSince.get(atom)?.push(step)) readSince.set(atom, [step]);
    for (const atom of changes) {
      lastChange.set(atom, step);
      readSince.delete(atom);
    }
    const implied = earlier.reduce((set, other) => set | ancestors[other], 0n);
    ancestors[step] = earlier.reduce((set, other) => set | (1n << BigInt(other)), implied);
    return [...new Set(earlier)].filter((other) => ((implied >> BigInt(other)) & 1n) === 0n).sort((a, b) => a - b);
  });
}
