// Points that stand for a surface, each with the area around it. Huge triangles are cut into facets, and facets that
// share a small cube and face alike are pooled, so the count follows the area and not the way it was triangulated.
import type { Vec3 } from "../../model/geometry.ts";
import { PaintError } from "../error.ts";
import { seeded } from "../numbers.ts";
import { distance, dot, minus, mix, plus, scale, vectorAt } from "../vectors.ts";
import { BoxTree } from "./box-tree.ts";
import type { Selection } from "./faces.ts";
import { centreOf, type Facet, forEachFacet } from "./facets.ts";
import type { Mesh } from "./mesh.ts";

export interface Samples {
  count: number;
  spacing: number;
  positions: Float64Array;
  normals: Float64Array;
  areas: Float64Array;
  tree: BoxTree;
}

const MOST_FACETS = 1_000_000;

/**
 * Samples the chosen surface about `spacing` apart. They lie at facets' centres; with `random`, each lies anywhere
 * in its facet, and so apart from those of any other sampling.
 */
export function sampleSurface(mesh: Mesh, chosen: Selection, spacing: number, random?: () => number): Samples {
  const [points, poolOf, triangleOf]: number[][] = [[], [], []];
  const pools: { area: number; moment: Vec3; facet: number; miss: number }[] = [];
  const poolAt = new Map<number, number>();
  const origin = plus(mesh.bounds.low, [1, 1, 1], -0.37 * spacing);
  const [, ny, nz] = minus(mesh.bounds.high, origin).map((side) => Math.ceil(side / spacing) + 1);
  const scatter = seeded(0);
  const anywhere = ([a, b, c]: Facet, draw: () => number): Vec3 => mix(mix(a, b, draw()), c, 1 - Math.sqrt(draw()));

  forEachFacet(mesh, spacing, MOST_FACETS, (triangle, corners, area, oversize) => {
    // The centres of oversize facets would fall in rows, with bare surface between them.
    const centre = oversize ? anywhere(corners, scatter) : centreOf(corners);
    if (!chosen(triangle, centre)) return;
    const facing = vectorAt(mesh.normals, triangle).reduce((key, part) => 5 * key + Math.round(2 * part) + 2, 0);
    const cell = (k: number): number => Math.floor((centre[k] - origin[k]) / spacing);
    const key = ((cell(0) * ny + cell(1)) * nz + cell(2)) * 125 + facing;
    const index = poolAt.get(key) ?? pools.length;
    if (index === pools.length) {
      poolAt.set(key, index);
      pools.push({ area: 0, moment: [0, 0, 0], facet: 0, miss: Infinity });
    }
    pools[index].area += area;
    pools[index].moment = plus(pools[index].moment, centre, area);
    points.push(...(random && !oversize ? anywhere(corners, random) : centre));
    poolOf.push(index);
    triangleOf.push(triangle);
  });
  if (pools.length === 0) throw new PaintError("the choice of faces and masks leaves nothing to paint");

  // A pool's centre of area may lie off a curved surface, so its nearest facet stands for it.
  poolOf.forEach((index, facet) => {
    const pool = pools[index];
    const miss = distance(vectorAt(points, facet), scale(pool.moment, 1 / pool.area));
    if (miss < pool.miss) [pool.facet, pool.miss] = [facet, miss];
  });
  const positions = Float64Array.from(pools.flatMap(({ facet }) => vectorAt(points, facet)));
  const normals = Float64Array.from(pools.flatMap(({ facet }) => vectorAt(mesh.normals, triangleOf[facet])));
  const areas = Float64Array.from(pools, ({ area }) => area);
  return { count: pools.length, spacing, positions, normals, areas, tree: new BoxTree(positions, 1, 12) };
}

/** The samples near a point of the surface that face its way, weighted for interpolation. */
export function samplesAround(samples: Samples, point: Vec3, normal?: Vec3): { sample: number; weight: number }[] {
  const { positions, normals, tree, spacing } = samples;
  const found: { sample: number; weight: number }[] = [];
  for (let radius = 1.3 * spacing; found.length === 0 && radius < 3 * spacing; radius *= 2) {
    tree.someNear(point, radius, (sample) => {
      const near = 1 - (distance(point, vectorAt(positions, sample)) / radius) ** 2;
      const alike = normal ? dot(normal, vectorAt(normals, sample)) - 0.6 : 1;
      if (near > 0 && alike > 0) found.push({ sample, weight: near ** 2 * alike ** 4 });
      return false;
    });
  }
  return found;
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
