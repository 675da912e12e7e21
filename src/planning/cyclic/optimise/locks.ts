// The locks as words of 32 bits. Legs carry the first word, which is all that most cells need; this checks the others.
import type { Routes } from "../structure/routes.ts";
import type { Shop } from "../structure/shop.ts";
import type { Job } from "./legs.ts";

export interface LockWord {
  /** What a product holds in each state, and what each operation needs to be free. */
  held: Int32Array;
  used: Int32Array;
}

/** At least one. */
export function lockWords({ groups }: Shop, { locks, operations }: Routes): LockWord[] {
  const lockGroups = [...groups.keys()].filter((group) => groups[group].owners.length > 0);
  return Array.from({ length: Math.max(1, Math.ceil(lockGroups.length / 32)) }, (_, index) => {
    const own = lockGroups.slice(32 * index, 32 * index + 32);
    const word = (set: bigint): number =>
      own.reduce((bits, group, bit) => ((set >> BigInt(group)) & 1n ? bits | (1 << bit) : bits), 0);
    return { held: Int32Array.from(locks, word), used: Int32Array.from(operations, ({ uses }) => word(uses)) };
  });
}

/** Whether no two products ever hold one of this word's locks, given the states of those under way at the start. */
export function locksHold({ held, used }: LockWord, jobs: readonly Job[], underWay: readonly number[]): boolean {
  let busy = 0;
  for (const state of underWay) {
    if (busy & held[state]) return false;
    busy |= held[state];
  }
  for (let i = 0; i < jobs.length; i++) {
    const { from, to, operation } = jobs[i].leg;
    if (operation < 0) continue;
    busy &= ~held[from];
    if (busy & (used[operation] | held[to])) return false;
    busy |= held[to];
  }
  return true;
}
