// A macro: a job's own step with the support steps that lead up to it, folded into one test and one effect.
import { conditionOf, type Floor, type Move } from "./floor.ts";
import { type Mask, maskOf } from "./masks.ts";

export interface Macro {
  /** In order. The last is the job's own, or its mere condition. */
  moves: Move[];
  actions: Int32Array;
  test: Mask;
  effect: Mask;
  ticks: number;
  /** The posts that it uses, in order. */
  wants: number[];
  /** The steps that only get something out of the way: which step, the post that it ends at or -1, and its time. */
  asides: { index: number; post: number; ticks: number }[];
  /** Nothing could be quicker from the state that it was found in. */
  direct: boolean;
}

/** What must hold for these steps to run in turn, and what they leave. Undefined if one spoils a later one. */
export function fold(moves: readonly Move[]): { condition: Move; results: Map<number, boolean> } | undefined {
  const before = new Map<number, boolean>();
  const results = new Map<number, boolean>();
  const require = (bit: number, value: boolean): boolean => {
    const known = results.get(bit) ?? before.get(bit);
    if (known === undefined) before.set(bit, value);
    return known !== !value;
  };
  for (const { needs, forbids, adds, deletes } of moves) {
    if (!needs.every((bit) => require(bit, true)) || !forbids.every((bit) => require(bit, false))) return undefined;
    for (const bit of deletes) results.set(bit, false);
    for (const bit of adds) results.set(bit, true);
  }
  return { condition: conditionOf(bitsWith(before, true), bitsWith(before, false)), results };
}

function bitsWith(values: Map<number, boolean>, wanted: boolean): number[] {
  return [...values.keys()].filter((bit) => values.get(bit) === wanted);
}

export const postsUsed = ({ posts }: Floor, { needs, deletes }: Move): number[] =>
  needs.filter((bit) => posts.has(bit) && !deletes.includes(bit));

export function macroOf(floor: Floor, moves: Move[]): Macro | undefined {
  const folded = fold(moves);
  if (!folded) return undefined;
  const asides = moves.slice(0, -1).flatMap(({ adds, ticks }, index) => {
    const posts = adds.filter((bit) => floor.posts.has(bit));
    const later = moves.slice(index + 1);
    const leadsOn = (posts.length > 0 ? posts : adds).some((bit) => later.some(({ needs }) => needs.includes(bit)));
    return leadsOn ? [] : [{ index, post: posts[0] ?? -1, ticks }];
  });
  return {
    moves,
    actions: Int32Array.from(moves.map(({ action }) => action).filter((action) => action >= 0)),
    test: folded.condition.test,
    effect: maskOf(bitsWith(folded.results, true), bitsWith(folded.results, false)),
    ticks: moves.reduce((sum, { ticks }) => sum + ticks, 0),
    wants: [...new Set(moves.flatMap((move) => postsUsed(floor, move)))],
    asides,
    direct: false,
  };
}

/** The same steps, but with one of the steps aside ending somewhere else. */
export function otherAsides(floor: Floor, { moves, asides }: Macro): Move[][] {
  return asides.flatMap(({ index }) => {
    const original = moves[index];
    const left = original.needs.filter((bit) => original.deletes.includes(bit));
    const kept = postsUsed(floor, original);
    return floor.support
      .filter((move) => move !== original && left.some((bit) => move.deletes.includes(bit) && move.needs.includes(bit)))
      .filter((move) => kept.every((bit) => move.needs.includes(bit)))
      .map((move) => moves.with(index, move));
  });
}
