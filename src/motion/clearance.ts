// Proves that an arm keeps its distance over the whole of a move, by conservative advancement: a pair of shapes is
// looked at again before it could have closed its gap, so nothing is missed between samples, however thin.
import { type ArmBody, canMeet, type Piece } from "./arm-body.ts";
import type { Collider } from "./collision/collider.ts";
import { distance } from "./collision/distance.ts";
import { slopes } from "./moves.ts";
import { jointsAlong } from "./trajectory.ts";

export interface Blocker {
  name: string;
  collider: Collider;
}

export interface Surroundings {
  blockers: readonly Blocker[];
  clearance: number;
  /** The gap to keep where it is not `clearance`: 0 to come close without touching, or "ignore". */
  exception?(piece: Piece, blocker: Blocker): 0 | "ignore" | undefined;
}

export interface Conflict {
  piece: string;
  blocker: string;
  distance: number;
  wanted: number;
}

interface Pair {
  piece: Piece;
  blocker: Blocker;
  wanted: number;
  /** The most that the gap can shrink for one unit of s. */
  closing: number;
  /** The s up to which the gap is proved. */
  safeUntil: number;
}

/** Samples must keep this much more than the gap wanted, which is what pays for the stretch to the next one. */
const ALLOWANCE = 0.0004;
/** Gaps wider than the one wanted by this much are not measured precisely. */
const FAR = 0.1;
/** As a share of the path. */
const STRETCH = 0.04;

/** The first place along a path, given as evenly spaced joint positions, where the arm comes too close to something. */
export function findConflict(body: ArmBody, points: number[][], around: Surroundings): Conflict | undefined {
  const path = { points: points.length > 1 ? points : [points[0], points[0]] };
  let pairs = listPairs(body, slopes(path.points), around);
  const joints: number[] = [];
  const isDue = ({ safeUntil, closing }: Pair, s: number): boolean => (safeUntil - s) * closing < 10 * ALLOWANCE;
  for (let s = 0; pairs.length > 0; pairs = pairs.filter(({ safeUntil }) => safeUntil <= 1)) {
    // A few close pairs set the pace, and the many others rest until the end of a stretch.
    const end = s + STRETCH;
    const close: Pair[] = [];
    let rested = Infinity;
    for (const pair of pairs) {
      if (isDue(pair, end)) close.push(pair);
      else rested = Math.min(rested, pair.safeUntil);
    }
    while (s <= Math.min(end, 1)) {
      body.set(jointsAlong(path, s, joints));
      let next = rested;
      for (const pair of close) {
        // Taking pairs that are nearly due along with those that are saves placing the arm for each in turn.
        if (pair.safeUntil <= 1 && isDue(pair, s)) {
          const { piece, blocker, wanted } = pair;
          const gap = distance(piece.collider, blocker.collider, wanted + FAR);
          if (gap < wanted + ALLOWANCE) return { piece: piece.name, blocker: blocker.name, distance: gap, wanted };
          pair.safeUntil = s + (gap - wanted) / pair.closing;
        }
        if (pair.safeUntil < next) next = pair.safeUntil;
      }
      s = next;
    }
  }
  return undefined;
}

function listPairs(
  { pieces, kinematics }: ArmBody,
  slope: number[],
  { blockers, clearance, exception }: Surroundings,
): Pair[] {
  const pairs: Pair[] = [];
  // Joints before two links move both alike, unless a mimic repeats one of them farther on.
  const serial = kinematics.stages.length === slope.length;
  const speedOf = (piece: Piece, from: number): number =>
    piece.reach.reduce((sum, reach, j) => (j < from ? sum : sum + reach * slope[j]), 0);
  for (const piece of pieces) {
    // The base never moves, and touches what it is mounted on.
    if (piece.link === 0) continue;
    const closing = speedOf(piece, 0);
    for (const blocker of blockers) {
      const wanted = exception?.(piece, blocker) ?? clearance;
      if (wanted !== "ignore") pairs.push({ piece, blocker, wanted, closing, safeUntil: 0 });
    }
    for (const other of pieces) {
      if (other.link > piece.link || !canMeet(piece, other)) continue;
      const blocker = { name: `its own ${other.name}`, collider: other.collider };
      pairs.push({
        piece,
        blocker,
        wanted: 0,
        closing: serial ? speedOf(piece, other.link) : closing + speedOf(other, 0),
        safeUntil: 0,
      });
    }
  }
  return pairs;
}
