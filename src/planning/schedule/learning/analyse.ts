// Turns a conflict into a clause, at the first unique implication point, asking each bound for no more than it must give.
import type { Choices } from "./choices.ts";
import type { Trail } from "./trail.ts";

export interface Lesson {
  literals: number[];
  /** The level at which the clause asserts its first literal. */
  level: number;
  levels: number;
}

/** How many reasons deep a literal is followed, to see whether the others imply it. */
const MAX_DEPTH = 2;

/** Nothing if the conflict needs no decision: there is no solution. */
export function analyse(trail: Trail, choices: Choices): Lesson | undefined {
  const { side, level, reason, conflict } = trail;
  let top = 0;
  for (let at = 0; at < conflict.length; at += 2) {
    const event = trail.eventOf(conflict[at], conflict[at + 1]);
    if (event >= 0) top = Math.max(top, level[event]);
  }
  if (top === 0) return undefined;

  /** The bound needed of each event of the top level, and the strongest needed of each side below it. */
  const pending = new Map<number, number>();
  const earlier = new Map<number, { event: number; value: number }>();
  const require = (literals: number[]) => {
    for (let at = 0; at < literals.length; at += 2) {
      const value = literals[at + 1];
      const event = trail.eventOf(literals[at], value);
      if (event < 0) continue;
      if (level[event] === top) pending.set(event, Math.max(value, pending.get(event) ?? value));
      else if (value > (earlier.get(literals[at])?.value ?? -Infinity)) earlier.set(literals[at], { event, value });
    }
  };
  const explain = (event: number, value: number) => {
    const literals: number[] = [];
    reason[event]?.explain(event, value, literals);
    return literals;
  };
  require(conflict);
  const literals: number[] = [];
  for (let event = trail.size - 1; literals.length === 0; event--) {
    const value = pending.get(event);
    if (value === undefined) continue;
    pending.delete(event);
    choices.bump(side[event], value);
    if (pending.size > 0) require(explain(event, value));
    else {
      literals.push(side[event] ^ 1, 1 - value);
      earlier.delete(side[event]);
    }
  }

  // A literal may lean only on older ones, or two could each excuse the other.
  const isImplied = (event: number, value: number, before: number, depth: number): boolean => {
    if (!reason[event]) return false;
    const causes = explain(event, value);
    for (let at = 0; at < causes.length; at += 2) {
      const kept = earlier.get(causes[at]);
      if (kept && kept.value >= causes[at + 1] && kept.event < before) continue;
      const cause = trail.eventOf(causes[at], causes[at + 1]);
      if (cause >= 0 && (depth === MAX_DEPTH || !isImplied(cause, causes[at + 1], before, depth + 1))) return false;
    }
    return true;
  };
  for (const { event, value } of earlier.values()) choices.bump(side[event], value);
  const needed = [...earlier.values()].filter(({ event, value }) => !isImplied(event, value, event, 0));
  for (const { event, value } of needed.sort((a, b) => b.event - a.event)) literals.push(side[event] ^ 1, 1 - value);
  const levels = new Set(needed.map(({ event }) => level[event])).size + 1;
  return { literals, level: needed.length > 0 ? level[needed[0].event] : 0, levels };
}
