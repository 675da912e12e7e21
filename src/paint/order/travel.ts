// Travel between the ends of strokes. Stroke i has ends 2i and 2i + 1, and a route lists the end by which each stroke
// is entered. The other end of `end` is `end ^ 1`.
import type { GunPose } from "../film/spray.ts";
import type { MotionLimits } from "../job.ts";
import type { Stroke } from "../strokes/stroke.ts";
import { angleBetween, distance, plus } from "../vectors.ts";

/**
 * Seconds from rest at one pose to rest at another, taken to be the same both ways; Infinity if there is no way.
 * The poses are the strokes' own first and last points, so what is worked out for one can be kept in a Map.
 */
export type TravelTime = (from: GunPose, to: GunPose) => number;

/** A straight move within the limits, or the turning of the gun if that takes longer. */
export function gantryTravel({ speed, acceleration, turnRate }: MotionLimits): TravelTime {
  return (from, to) => {
    const way = distance(from.position, to.position);
    const moving =
      way * acceleration < speed ** 2 ? 2 * Math.sqrt(way / acceleration) : way / speed + speed / acceleration;
    return Math.max(moving, angleBetween(from.direction, to.direction) / turnRate);
  };
}

/** Seconds. A move that cannot be made stays finite, so that routes can still be compared. */
const NO_WAY = 1e6;
/** Up to this many strokes, every move is timed. Beyond, only the moves between ends that lie close are. */
const FEW = 150;
/** Up to some 500 strokes, no move is timed twice. */
const SLOTS = 2 ** 20;
/** Metres of travel that a radian of turning is like. */
const LEVER = 0.25;

export class Travel {
  /** The ends that stand for where the gun comes from, and for where it goes afterwards. */
  readonly start: number;
  readonly finish: number;
  private readonly poses: (GunPose | undefined)[];
  private readonly time: TravelTime;
  /** Moves already timed: a row of slots for each end. The search spends most of its time here, and a Map is too slow. */
  private readonly row: number;
  private readonly partners: Int32Array;
  private readonly seconds: Float64Array;
  private readonly places: Float64Array;

  constructor(strokes: readonly Stroke[], time: TravelTime, start?: GunPose, finish?: GunPose) {
    this.poses = [...strokes.flatMap(({ points }) => [points[0], points[points.length - 1]]), start, finish];
    [this.start, this.finish] = [2 * strokes.length, 2 * strokes.length + 1];
    this.time = time;
    this.row = Math.min(this.poses.length, Math.ceil(SLOTS / this.poses.length));
    this.partners = new Int32Array(this.row * this.poses.length).fill(-1);
    this.seconds = new Float64Array(this.partners.length);
    this.places = new Float64Array(6 * this.poses.length);
    this.poses.forEach((pose, end) => {
      if (pose) this.places.set([...pose.position, ...plus([0, 0, 0], pose.direction, LEVER)], 6 * end);
    });
  }

  between(a: number, b: number): number {
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    const slot = low * this.row + (high % this.row);
    if (this.partners[slot] !== high) {
      const from = this.poses[a];
      const to = this.poses[b];
      const seconds = from && to ? this.time(from, to) : 0;
      this.partners[slot] = high;
      this.seconds[slot] = Number.isNaN(seconds) ? NO_WAY : Math.min(seconds, NO_WAY);
    }
    return this.seconds[slot];
  }

  /** Ranks moves from one end much as `between` does, and is cheap enough to ask of every pair. */
  remoteness(a: number, b: number): number {
    if (this.start <= 2 * FEW || a >= this.start) return this.between(a, b);
    const { places } = this;
    let total = 0;
    for (let k = 0; k < 6; k++) {
      const apart = places[6 * a + k] - places[6 * b + k];
      total += apart * apart;
    }
    return total;
  }

  along(route: ArrayLike<number>): number {
    let [at, total] = [this.start, 0];
    for (let i = 0; i < route.length; i++) {
      total += this.between(at, route[i]);
      at = route[i] ^ 1;
    }
    return total + this.between(at, this.finish);
  }
}

/** Takes each list of strokes in turn, and within it always the nearest end. */
export function nearestNeighbour(lists: readonly (readonly number[])[], travel: Travel): number[] {
  const route: number[] = [];
  let at = travel.start;
  for (const list of lists) {
    for (const left = [...list]; left.length > 0; ) {
      let chosen = 0;
      let least = Infinity;
      for (let k = 0; k < 2 * left.length; k++) {
        const remoteness = travel.remoteness(at, 2 * left[k >> 1] + (k & 1));
        if (remoteness < least) [chosen, least] = [k, remoteness];
      }
      route.push(2 * left.splice(chosen >> 1, 1)[0] + (chosen & 1));
      at = route[route.length - 1] ^ 1;
    }
  }
  return route;
}
