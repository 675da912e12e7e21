// Cuts a mesh's triangles, however large or thin, into facets of about one size.
import type { Vec3 } from "../../model/geometry.ts";
import { best, indices, sum } from "../numbers.ts";
import { distance, dot, minus, mix, vectorAt } from "../vectors.ts";
import type { Mesh } from "./mesh.ts";

export type Facet = [Vec3, Vec3, Vec3];

export const centreOf = ([a, b, c]: Facet): Vec3 => mix(mix(a, b, 0.5), c, 1 / 3);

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

/** Where a mass of long slivers would give more than about `most` facets, those are left oversize. */
export function forEachFacet(
  mesh: Mesh,
  size: number,
  most: number,
  visit: (triangle: number, corners: Facet, area: number, oversize: boolean) => void,
): void {
  const cornersOf = (triangle: number): Vec3[] => [0, 1, 2].map((k) => vectorAt(mesh.corners, 3 * triangle + k));
  const lengths = mesh.areas.map((_, triangle) => {
    const [a, b, c] = cornersOf(triangle);
    return Math.max(distance(a, b), distance(b, c), distance(c, a));
  });
  const isSliver = (t: number): boolean => lengths[t] > size && mesh.areas[t] < (lengths[t] * size) / 8;
  const sliverSize = Math.max(size, (2 * sum(indices(lengths.length), (t) => (isSliver(t) ? lengths[t] : 0))) / most);
  mesh.areas.forEach((area, triangle) => {
    const oversize = sliverSize > size && isSliver(triangle);
    cut(cornersOf(triangle), oversize ? sliverSize : size, (a, b, c, share) =>
      visit(triangle, [a, b, c], area * share, oversize),
    );
  });
}
