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
