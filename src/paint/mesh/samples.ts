// Points that stand for a surface, each with the area around it. Huge triangles are cut into facets, and facets that
// share a small cube and face alike are pooled, so the count follows the area and not the way it was triangulated.
import type { Vec3 } from "../../model/geometry.ts";
import { PaintError } from "../error.ts";
import { best } from "../numbers.ts";
import { distance, dot, minus, mix, plus, scale, vectorAt } from "../vectors.ts";
import { BoxTree } from "./box-tree.ts";
import type { Selection } from "./faces.ts";
import type { Mesh } from "./mesh.ts";

export interface Samples {
  count: number;
  spacing: number;
  positions: Float64Array;
  normals: Float64Array;
  areas: Float64Array;
  tree: BoxTree;
}

/** The whole surface in small triangles. Each takes its colour from one sample, or from none (−1) if it is masked. */
export interface DisplayMesh {
  corners: Float32Array;
  sampleOf: Int32Array;
}

type Emit = (a: Vec3, b: Vec3, c: Vec3, share: number) => void;

/** Cuts in columns along the longest edge, so that a sliver gives few facets. `share` is of the triangle's area. */
function cut(corners: Vec3[], size: number, emit: Emit): void {
  const k = best([0, 1, 2], (i) => distance(corners[i], corners[(i + 1) % 3]));
  const [a, b, apex] = [corners[k], corners[(k + 1) % 3], corners[(k + 2) % 3]];
  const base = distance(a, b);
  if (base <= size) {
    emit(a, b, apex, 1);
    return;
  }
  const split = dot(minus(apex, a), minus(b, a)) / base ** 2;
  const foot = mix(a, b, split);
  const height = distance(foot, apex);
  for (const [tip, part] of [[a, split] as const, [b, 1 - split] as const]) {
    const columns = Math.ceil((part * base) / size - 1e-6);
    const at = (along: number, up: number): Vec3 => mix(mix(tip, foot, along), mix(tip, apex, along), up);
    const wound: Emit = tip === a ? emit : (p, q, r, share) => emit(p, r, q, share);
    for (let column = 0; column < columns; column++) {
      const [near, far] = [column / columns, (column + 1) / columns];
      const rows = Math.ceil((far * height) / size);
      for (let row = 0; row < rows; row++) {
        const [low, high] = [at(near, row / rows), at(far, (row + 1) / rows)];
        wound(low, at(far, row / rows), high, (part * far) / columns / rows);
        if (column > 0) wound(low, high, at(near, (row + 1) / rows), (part * near) / columns / rows);
      }
    }
  }
}

/**
 * Samples the chosen surface about `spacing` apart. They lie at facets' centres; with `random`, each lies anywhere
 * in its facet, and so apart from those of any other sampling.
 */
export function sampleSurface(
  mesh: Mesh,
  chosen: Selection,
  spacing: number,
  random?: () => number,
): { samples: Samples; display: DisplayMesh } {
  const facets: number[] = [];
  const sampleOf: number[] = [];
  const triangleOf: number[] = [];
  const pools: { area: number; moment: Vec3; facet: number; miss: number }[] = [];
  const poolAt = new Map<number, number>();
  const origin = plus(mesh.bounds.low, [1, 1, 1], -0.37 * spacing);
  const [, ny, nz] = minus(mesh.bounds.high, origin).map((side) => Math.ceil(side / spacing) + 1);
  const pointOf = (a: Vec3, b: Vec3, c: Vec3, u = 0.5, v = 1 / 3): Vec3 => mix(mix(a, b, u), c, v);
  const cornersOf = (list: ArrayLike<number>, i: number): [Vec3, Vec3, Vec3] => [
    vectorAt(list, 3 * i),
    vectorAt(list, 3 * i + 1),
    vectorAt(list, 3 * i + 2),
  ];

  mesh.areas.forEach((area, triangle) => {
    const facing = vectorAt(mesh.normals, triangle).reduce((key, part) => 5 * key + Math.round(2 * part) + 2, 0);
    cut(cornersOf(mesh.corners, triangle), spacing, (a, b, c, share) => {
      const centre = pointOf(a, b, c);
      facets.push(a[0], a[1], a[2], b[0], b[1], b[2], c[0], c[1], c[2]);
      triangleOf.push(triangle);
      if (!chosen(triangle, centre)) {
        sampleOf.push(-1);
        return;
      }
      const cell = (k: number): number => Math.floor((centre[k] - origin[k]) / spacing);
      const key = ((cell(0) * ny + cell(1)) * nz + cell(2)) * 125 + facing;
      const index = poolAt.get(key) ?? pools.length;
      if (index === pools.length) {
        poolAt.set(key, index);
        pools.push({ area: 0, moment: [0, 0, 0], facet: 0, miss: Infinity });
      }
      pools[index].area += area * share;
      pools[index].moment = plus(pools[index].moment, centre, area * share);
      sampleOf.push(index);
    });
  });
  if (pools.length === 0) throw new PaintError("the choice of faces and masks leaves nothing to paint");

  // A pool's centre of area may lie off a curved surface, so its nearest facet stands for it.
  sampleOf.forEach((index, facet) => {
    const pool = pools[index];
    if (!pool) return;
    const miss = distance(pointOf(...cornersOf(facets, facet)), scale(pool.moment, 1 / pool.area));
    if (miss < pool.miss) [pool.facet, pool.miss] = [facet, miss];
  });
  const [positions, normals] = [new Float64Array(3 * pools.length), new Float64Array(3 * pools.length)];
  pools.forEach(({ facet }, i) => {
    positions.set(pointOf(...cornersOf(facets, facet), random?.(), random && 1 - Math.sqrt(random())), 3 * i);
    normals.set(vectorAt(mesh.normals, triangleOf[facet]), 3 * i);
  });
  const areas = Float64Array.from(pools, ({ area }) => area);
  return {
    samples: { count: pools.length, spacing, positions, normals, areas, tree: new BoxTree(positions, 1, 12) },
    display: { corners: Float32Array.from(facets), sampleOf: Int32Array.from(sampleOf) },
  };
}

export function areaOf(samples: Samples, members: Iterable<number>): number {
  let area = 0;
  for (const i of members) area += samples.areas[i];
  return area;
}

/** Splits samples into islands, largest first. Two samples within `gap` are on the same one. */
export function islands(samples: Samples, members: readonly number[], gap: number): number[][] {
  const waiting = new Uint8Array(samples.count);
  for (const i of members) waiting[i] = 1;
  const found: number[][] = [];
  for (const seed of members) {
    if (!waiting[seed]) continue;
    waiting[seed] = 0;
    const island = [seed];
    for (const i of island) {
      const from = vectorAt(samples.positions, i);
      samples.tree.someNear(from, gap, (other) => {
        if (waiting[other] && distance(from, vectorAt(samples.positions, other)) <= gap) {
          waiting[other] = 0;
          island.push(other);
        }
        return false;
      });
    }
    found.push(island);
  }
  return found
    .map((island) => ({ island, area: areaOf(samples, island) }))
    .sort((a, b) => b.area - a.area)
    .map(({ island }) => island);
}

/** The mean of the samples' positions or normals, by area. */
export function meanOf(samples: Samples, members: readonly number[], what: "positions" | "normals"): Vec3 {
  const total = members.reduce<Vec3>((so, i) => plus(so, vectorAt(samples[what], i), samples.areas[i]), [0, 0, 0]);
  return scale(total, 1 / areaOf(samples, members));
}
