// The three process rules of Kołakowska and Madsen ("The Aspect of Quality in Scheduling Painting Tasks", 2006):
// the state that each rule reads from a stroke, and a count of the pairs that an order puts the wrong way round.
import type { Vec3 } from "../../model/geometry.ts";
import type { Rule } from "../../model/schema/paint.ts";
import type { GunProfile, Priority } from "../job.ts";
import { extremes, sum } from "../numbers.ts";
import type { Stroke } from "../strokes/stroke.ts";
import { type Bounds, boundsOf, distance, dot, mix, plus } from "../vectors.ts";

/** For each rule, whether a stroke is in the state that goes first: curved or cavity, top, short. */
export type Features = Record<Rule, boolean>;

/** Where a stroke sprays: the points that the gun is aimed at, each with the length that it stands for. */
export interface Track {
  aims: { point: Vec3; direction: Vec3; length: number }[];
  bounds: Bounds;
}

/** Metres. Strokes that differ by less than this are equally long, or equally high. */
const ALIKE = 0.001;

export function trackOf({ points }: Stroke, { standoff, width }: GunProfile): Track {
  const targets = points.map(({ position, direction }) => plus(position, direction, standoff));
  const aims = points.slice(0, -1).flatMap(({ on, direction }, i) => {
    const length = distance(targets[i], targets[i + 1]);
    const pieces = on ? Math.max(1, Math.ceil((4 * length) / width)) : 0;
    return Array.from({ length: pieces }, (_, k) => ({
      point: mix(targets[i], targets[i + 1], (k + 0.5) / pieces),
      direction,
      length: length / pieces,
    }));
  });
  return { aims, bounds: boundsOf(aims.flatMap(({ point }) => point)) };
}

/** A stroke is short if it is below the mean length, and at the top if it is in the upper half of the heights. */
export function featuresOf(strokes: readonly Stroke[], tracks: readonly Track[], up: Vec3): Features[] {
  const lengths = tracks.map(({ aims }) => sum(aims, ({ length }) => length));
  const heights = tracks.map(
    ({ aims }) =>
      sum(aims, ({ point, length }) => dot(point, up) * (length + 1e-12)) / sum(aims, ({ length }) => length + 1e-12),
  );
  const meanLength = sum(lengths, (length) => length) / lengths.length;
  const [lowest, highest] = extremes(heights, (height) => height);
  return strokes.map((stroke, i) => ({
    shape: stroke.class !== "flat",
    position: heights[i] >= (lowest + highest) / 2 - ALIKE,
    length: lengths[i] < meanLength - ALIKE,
  }));
}

/** Whether two stripes share surface: they come within a fan's width, from the same side. */
function overlap(a: Track, b: Track, width: number): boolean {
  for (let k = 0; k < 3; k++) {
    if (a.bounds.low[k] > b.bounds.high[k] + width || b.bounds.low[k] > a.bounds.high[k] + width) return false;
  }
  return a.aims.some((p) =>
    b.aims.some((q) => dot(p.direction, q.direction) > 0 && distance(p.point, q.point) < width),
  );
}

/** Pairs in `order` that break a rule, where no rule of the same or a stronger rank wants them that way round. */
export function countViolations(
  order: readonly number[],
  { features, tracks }: { features: readonly Features[]; tracks: readonly Track[] },
  priority: Priority,
  width: number,
): number {
  const rules = priority.flat();
  const bitsOf = (rank: Rule[]): number => sum(rank, (rule) => 1 << rules.indexOf(rule));
  const ranks = priority.map(bitsOf);
  const byLength = bitsOf(rules.filter((rule) => rule === "length"));
  const states = order.map((i) => bitsOf(rules.filter((rule) => features[i][rule])));
  let count = 0;
  for (let late = 1; late < order.length; late++) {
    for (let early = 0; early < late; early++) {
      const [kept, broken] = [states[early] & ~states[late], states[late] & ~states[early]];
      if (broken === 0) continue;
      for (const rank of ranks) {
        // Within a rank the rules vote.
        const margin = bitCount(broken & rank) - bitCount(kept & rank);
        if (margin < 0) break;
        if (margin === 0) continue;
        if ((broken & rank) === byLength && !overlap(tracks[order[early]], tracks[order[late]], width)) continue;
        count++;
        break;
      }
    }
  }
  return count;
}

const bitCount = (bits: number): number => (bits & 1) + ((bits >> 1) & 1) + (bits >> 2);
