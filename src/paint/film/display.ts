// The surface in small triangles, for drawing a film. It is plain data, and so can be sent to a page once; after
// that the samples' thicknesses are all that changes.
import type { Vec3 } from "../../model/geometry.ts";
import type { Selection } from "../mesh/faces.ts";
import { centreOf, type Facet, forEachFacet } from "../mesh/facets.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { type Samples, samplesAround } from "../mesh/samples.ts";
import { sum } from "../numbers.ts";
import { mix, vectorAt } from "../vectors.ts";

export interface DisplayMesh {
  /** Three numbers a vertex, in the mesh's frame. */
  positions: Float32Array;
  normals: Float32Array;
  /** Three vertices a triangle. */
  triangles: Uint32Array;
  /** For each vertex, four samples and their weights. The weights add up to 1, or to 0 if the vertex is masked. */
  sources: Uint32Array;
  weights: Float32Array;
}

const SOURCES = 4;
const MOST_FACETS = 300_000;
const MOST_HALVINGS = 3;

export function displayMesh(mesh: Mesh, chosen: Selection, samples: Samples): DisplayMesh {
  const [positions, normals, triangles, sources, weights]: number[][] = [[], [], [], [], []];
  const known = new Map<string, number>();
  const vertex = (point: Vec3, normal: Vec3, painted: boolean): number => {
    const [x, y, z] = point.map((part) => Math.round(part * 1e6));
    const key = `${x} ${y} ${z} ${normal.map((part) => Math.round(5 * part))} ${painted}`;
    const index = known.get(key) ?? known.size;
    if (index < known.size) return index;
    known.set(key, index);
    positions.push(...point);
    normals.push(...normal);
    const around = painted ? samplesAround(samples, point, normal) : [];
    const nearest = around.sort((a, b) => b.weight - a.weight).slice(0, SOURCES);
    const total = sum(nearest, ({ weight }) => weight);
    for (let k = 0; k < SOURCES; k++) {
      sources.push(nearest[k]?.sample ?? 0);
      weights.push(nearest[k] ? nearest[k].weight / total : 0);
    }
    return index;
  };
  const add = (triangle: number, corners: Facet, halvings: number): void => {
    const centre = centreOf(corners);
    const painted = chosen(triangle, centre);
    // A facet that the edge of a mask crosses is quartered, or that edge would look like a saw's.
    if (halvings < MOST_HALVINGS && corners.some((at) => chosen(triangle, mix(at, centre, 0.01)) !== painted)) {
      const middles = corners.map((at, k) => mix(at, corners[(k + 1) % 3], 0.5)) as Facet;
      for (const [k, at] of corners.entries()) add(triangle, [at, middles[k], middles[(k + 2) % 3]], halvings + 1);
      add(triangle, middles, halvings + 1);
    } else for (const corner of corners) triangles.push(vertex(corner, vectorAt(mesh.normals, triangle), painted));
  };
  forEachFacet(mesh, 1.5 * samples.spacing, MOST_FACETS, (triangle, corners) => add(triangle, corners, 0));
  return {
    positions: Float32Array.from(positions),
    normals: Float32Array.from(normals),
    triangles: Uint32Array.from(triangles),
    sources: Uint32Array.from(sources),
    weights: Float32Array.from(weights),
  };
}

/** The film at each vertex, from that at each sample; −1 where the surface is masked. */
export function vertexThickness({ sources, weights }: DisplayMesh, thickness: ArrayLike<number>): Float32Array {
  return new Float32Array(sources.length / SOURCES).map((_, vertex) => {
    let total = 0;
    for (let k = SOURCES * vertex; k < SOURCES * (vertex + 1); k++) total += weights[k] * thickness[sources[k]];
    return weights[SOURCES * vertex] > 0 ? total : -1;
  });
}
