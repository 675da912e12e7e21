// A part's surface in metres, with every triangle facing outward, whatever state its file was in.
import type { Vec3 } from "../../model/geometry.ts";
import { PaintError } from "../error.ts";
import type { PaintJob } from "../job.ts";
import { indices } from "../numbers.ts";
import { type Bounds, boundsOf, cross, minus, norm, scale, unit, vectorAt } from "../vectors.ts";
import { Obstacle } from "./obstacle.ts";
import { turnOutward } from "./orient.ts";
import { readMesh } from "./read.ts";
import type { Soup } from "./soup.ts";
import { checkSize, METRES_PER } from "./units.ts";

export interface Mesh {
  /** Nine coordinates a triangle, anticlockwise seen from outside. */
  corners: Float64Array;
  normals: Float64Array;
  areas: Float64Array;
  /** Each triangle's index in the file. */
  source: number[];
  groups: Soup["groups"];
  bounds: Bounds;
  obstacle: Obstacle;
  /** Counts of triangles. */
  repairs: { degenerate: number; duplicate: number; flipped: number };
  warnings: string[];
}

/** Corners closer than the mesh's size divided by this are one vertex. Three such coordinates fit one exact number. */
const WELD_STEPS = 200_000;

function weld(corners: number[], { low, high }: Bounds): Int32Array {
  const step = Math.max(...minus(high, low)) / WELD_STEPS;
  const ids = new Map<number, number>();
  return new Int32Array(corners.length / 3).map((_, corner) => {
    let key = 0;
    for (let k = 0; k < 3; k++) key = key * (WELD_STEPS + 1) + Math.round((corners[3 * corner + k] - low[k]) / step);
    if (!ids.has(key)) ids.set(key, ids.size);
    return ids.get(key) ?? 0;
  });
}

/** The normal, with twice the triangle's area as its length. */
function areaVector(corners: ArrayLike<number>, triangle: number): Vec3 {
  const a = vectorAt(corners, 3 * triangle);
  return cross(minus(vectorAt(corners, 3 * triangle + 1), a), minus(vectorAt(corners, 3 * triangle + 2), a));
}

/** Throws a `PaintError` that names the cause if the bytes are no usable mesh. */
export function loadMesh(bytes: Uint8Array, job: Pick<PaintJob, "units" | "flip" | "limits">): Mesh {
  const soup = readMesh(bytes);
  const written = boundsOf(soup.corners);
  const size = minus(written.high, written.low);
  const ids = weld(soup.corners, written);
  const total = ids.length / 3;
  const sound = indices(total).filter((t) => {
    const [a, b, c] = vectorAt(ids, t);
    return a !== b && b !== c && a !== c && norm(areaVector(soup.corners, t)) > 1e-14 * norm(size) ** 2;
  });
  const warning = norm(size) > 0 ? checkSize(size, job.units) : undefined;
  if (sound.length === 0) throw new PaintError("the mesh is empty: none of its triangles has any area");
  const seen = new Set<string>();
  const source = sound.filter((t) => {
    const key = String(vectorAt(ids, t).sort((a, b) => a - b));
    return !seen.has(key) && seen.add(key);
  });

  const factor = METRES_PER[job.units];
  const corners = new Float64Array(9 * source.length).map(
    (_, i) => factor * soup.corners[9 * source[Math.floor(i / 9)] + (i % 9)],
  );
  const [normals, areas] = [new Float64Array(3 * source.length), new Float64Array(source.length)];
  for (let t = 0; t < source.length; t++) {
    const vector = areaVector(corners, t);
    normals.set(unit(vector), 3 * t);
    areas[t] = norm(vector) / 2;
  }
  const obstacle = new Obstacle(corners);
  const vertices = new Int32Array(3 * source.length).map((_, i) => ids[3 * source[Math.floor(i / 3)] + (i % 3)]);
  const flipped = turnOutward({ corners, normals, areas, obstacle }, vertices, job);
  for (const t of flipped) {
    corners.set([...vectorAt(corners, 3 * t + 2), ...vectorAt(corners, 3 * t + 1)], 9 * t + 3);
    normals.set(scale(vectorAt(normals, t), -1), 3 * t);
  }
  return {
    corners,
    normals,
    areas,
    source,
    groups: soup.groups,
    bounds: boundsOf(corners),
    obstacle,
    repairs: { degenerate: total - sound.length, duplicate: sound.length - source.length, flipped: flipped.length },
    warnings: warning ? [warning] : [],
  };
}
