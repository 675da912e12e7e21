// Encloses a mesh in a few boxes and cylinders, which is what the collision checks work on. A piece is cut in two
// while that saves much of its volume.
import { poseAt, type Solid, type Vec3 } from "../geometry.ts";

type Polygon = Vec3[];

interface Fit {
  solid: Solid;
  volume: number;
}

const DEEPEST = 3;
/** A cut is kept if the two halves take up no more than this share of the whole. */
const WORTHWHILE = 0.85;
const CUTS = [0.25, 0.375, 0.5, 0.625, 0.75];
/** Turns a cylinder's own axis, which is Z, onto X, Y or Z. */
const ONTO: Vec3[] = [
  [0, Math.PI / 2, 0],
  [Math.PI / 2, 0, 0],
  [0, 0, 0],
];

/** `corners` has nine coordinates a triangle. */
export function enclose(corners: readonly number[]): Solid[] {
  const polygons = Array.from({ length: corners.length / 9 }, (_, t) =>
    [0, 3, 6].map((k) => corners.slice(9 * t + k, 9 * t + k + 3) as Vec3),
  );
  return divide(polygons, DEEPEST);
}

function divide(polygons: Polygon[], depth: number): Solid[] {
  const whole = fit(polygons);
  if (depth === 0) return [whole.solid];
  const [low, high] = boundsOf(polygons);
  let best = { volume: WORTHWHILE * whole.volume, halves: [] as Polygon[][] };
  for (const k of [0, 1, 2]) {
    for (const share of CUTS) {
      const halves = [-1, 1].map((side) => clip(polygons, k, low[k] + share * (high[k] - low[k]), side));
      const volume = fit(halves[0]).volume + fit(halves[1]).volume;
      if (volume < best.volume) best = { volume, halves };
    }
  }
  return best.halves.length > 0 ? best.halves.flatMap((half) => divide(half, depth - 1)) : [whole.solid];
}

function boundsOf(polygons: Polygon[]): [Vec3, Vec3] {
  const [low, high] = [1, -1].map((sign): Vec3 => [sign * Infinity, sign * Infinity, sign * Infinity]);
  for (const polygon of polygons) {
    for (const point of polygon) {
      for (let k = 0; k < 3; k++) {
        if (point[k] < low[k]) low[k] = point[k];
        if (point[k] > high[k]) high[k] = point[k];
      }
    }
  }
  return [low, high];
}

/** The smallest of the bounding box and the three bounding cylinders along its axes. */
function fit(polygons: Polygon[]): Fit {
  const [low, high] = boundsOf(polygons);
  const size = high.map((value, k) => value - low[k]) as Vec3;
  const centre = high.map((value, k) => (value + low[k]) / 2) as Vec3;
  const squares = [0, 0, 0];
  for (const polygon of polygons) {
    for (const point of polygon) {
      const x = (point[0] - centre[0]) ** 2;
      const y = (point[1] - centre[1]) ** 2;
      const z = (point[2] - centre[2]) ** 2;
      squares[0] = Math.max(squares[0], y + z);
      squares[1] = Math.max(squares[1], x + z);
      squares[2] = Math.max(squares[2], x + y);
    }
  }
  return squares.reduce(
    (best: Fit, square, k): Fit => {
      const volume = Math.PI * square * size[k];
      if (!(volume < best.volume)) return best;
      return {
        volume,
        solid: {
          shape: { type: "cylinder", radius: Math.sqrt(square), height: size[k] },
          pose: poseAt(centre, ONTO[k]),
        },
      };
    },
    { volume: size[0] * size[1] * size[2], solid: { shape: { type: "box", size }, pose: poseAt(centre) } },
  );
}

/** What lies on one side of the plane at `level` across axis `k`. */
function clip(polygons: Polygon[], k: number, level: number, side: number): Polygon[] {
  const isIn = (point: Vec3): boolean => side * (point[k] - level) >= 0;
  const kept: Polygon[] = [];
  for (const polygon of polygons) {
    if (polygon.every(isIn)) kept.push(polygon);
    else if (polygon.some(isIn)) {
      const points = polygon.flatMap((point, i): Vec3[] => {
        const next = polygon[(i + 1) % polygon.length];
        const share = (level - point[k]) / (next[k] - point[k]);
        const crossing =
          isIn(point) === isIn(next) ? [] : [point.map((value, j) => value + share * (next[j] - value)) as Vec3];
        return isIn(point) ? [point, ...crossing] : crossing;
      });
      kept.push(points);
    }
  }
  return kept;
}
