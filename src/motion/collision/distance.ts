// The distance between two convex shapes, by the Gilbert–Johnson–Keerthi method.
// Unlike a test between meshes, it sees one shape wholly inside another, and it measures clearance.
import { boundsGap, type Collider } from "./collider.ts";

const PRECISION = 1e-6;
const MOST_STEPS = 48;

/** Up to four points of the difference of the two cores. */
const simplex = new Float64Array(12);
/** The point of the simplex nearest the origin, its squared length, and a bit for each vertex that it depends on. */
const nearest = new Float64Array(5);

/**
 * 0 if the shapes touch or overlap. The result is never more than the true distance. It is within a micrometre or so
 * of it unless it is over `beyond`, past which the caller needs no precision.
 */
export function distance(a: Collider, b: Collider, beyond = Number.POSITIVE_INFINITY): number {
  const apart = boundsGap(a.bounds, b.bounds);
  if (apart > beyond) return apart;
  const margins = a.margin + b.margin;
  let x = a.frame[9] - b.frame[9];
  let y = a.frame[10] - b.frame[10];
  let z = a.frame[11] - b.frame[11];
  let upper = Math.sqrt(x * x + y * y + z * z);
  let lower = 0;
  let size = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    if (upper <= margins + PRECISION / 10) return 0;
    const at = 3 * size;
    simplex[at] = simplex[at + 1] = simplex[at + 2] = 0;
    a.addSupport(-x, -y, -z, 1, simplex, at);
    b.addSupport(x, y, z, -1, simplex, at);
    lower = Math.max(lower, (x * simplex[at] + y * simplex[at + 1] + z * simplex[at + 2]) / upper);
    if (upper - lower < PRECISION || lower - margins > beyond) break;
    size = reduce(size + 1);
    if (size === 4) return 0;
    x = nearest[0];
    y = nearest[1];
    z = nearest[2];
    upper = Math.sqrt(nearest[3]);
  }
  return Math.max(0, lower - margins);
}

/** Finds `nearest`, and keeps only the vertices that it depends on. The answer always involves the newest one. */
function reduce(size: number): number {
  const last = 3 * (size - 1);
  if (size === 4 && enclosesOrigin()) return 4;
  nearest[3] = Number.POSITIVE_INFINITY;
  offer(simplex[last], simplex[last + 1], simplex[last + 2], 1 << (size - 1));
  for (let i = 0; i < size - 1; i++) {
    offerEdge(size - 1, i);
    for (let j = 0; j < i; j++) offerFace(size - 1, i, j);
  }
  let kept = 0;
  for (let i = 0; i < size; i++) {
    if (!(nearest[4] & (1 << i))) continue;
    for (let k = 0; k < 3; k++) simplex[3 * kept + k] = simplex[3 * i + k];
    kept++;
  }
  return kept;
}

function offer(x: number, y: number, z: number, vertices: number): void {
  const squared = x * x + y * y + z * z;
  if (squared >= nearest[3]) return;
  nearest[0] = x;
  nearest[1] = y;
  nearest[2] = z;
  nearest[3] = squared;
  nearest[4] = vertices;
}

function offerEdge(i: number, j: number): void {
  const x = simplex[3 * i];
  const y = simplex[3 * i + 1];
  const z = simplex[3 * i + 2];
  const ux = simplex[3 * j] - x;
  const uy = simplex[3 * j + 1] - y;
  const uz = simplex[3 * j + 2] - z;
  const t = -(x * ux + y * uy + z * uz) / (ux * ux + uy * uy + uz * uz);
  if (t > 0 && t < 1) offer(x + t * ux, y + t * uy, z + t * uz, (1 << i) | (1 << j));
}

function offerFace(i: number, j: number, k: number): void {
  const x = simplex[3 * i];
  const y = simplex[3 * i + 1];
  const z = simplex[3 * i + 2];
  const ux = simplex[3 * j] - x;
  const uy = simplex[3 * j + 1] - y;
  const uz = simplex[3 * j + 2] - z;
  const vx = simplex[3 * k] - x;
  const vy = simplex[3 * k + 1] - y;
  const vz = simplex[3 * k + 2] - z;
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const area = nx * nx + ny * ny + nz * nz;
  const s = (nx * (vy * z - vz * y) + ny * (vz * x - vx * z) + nz * (vx * y - vy * x)) / area;
  const t = (nx * (y * uz - z * uy) + ny * (z * ux - x * uz) + nz * (x * uy - y * ux)) / area;
  if (!(s > 0 && t > 0 && s + t < 1)) return;
  // Along the normal, rather than from s and t: on a large face a slight tilt would cost the lower bound dearly.
  const height = (x * nx + y * ny + z * nz) / area;
  offer(height * nx, height * ny, height * nz, (1 << i) | (1 << j) | (1 << k));
}

function volume(a: number, b: number, c: number): number {
  const p = simplex;
  return (
    p[a] * (p[b + 1] * p[c + 2] - p[b + 2] * p[c + 1]) +
    p[a + 1] * (p[b + 2] * p[c] - p[b] * p[c + 2]) +
    p[a + 2] * (p[b] * p[c + 1] - p[b + 1] * p[c])
  );
}

function enclosesOrigin(): boolean {
  const a = volume(3, 6, 9);
  const b = -volume(0, 6, 9);
  const c = volume(0, 3, 9);
  const d = -volume(0, 3, 6);
  return Math.abs(a + b + c + d) > 1e-18 && (Math.min(a, b, c, d) >= 0 || Math.max(a, b, c, d) <= 0);
}
