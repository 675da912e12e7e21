// An orthographic camera that frames a part.
import type { Vec3 } from "../../model/geometry.ts";
import type { DisplayMesh } from "../film/display.ts";
import type { Samples } from "../mesh/samples.ts";
import { meanOf } from "../mesh/samples.ts";
import { indices } from "../numbers.ts";
import { boundsOf, cross, dot, norm, plus, scale, squareTo, unit, vectorAt } from "../vectors.ts";

export interface Camera {
  width: number;
  height: number;
  /** Pixels a metre. */
  zoom: number;
  /** A direction as right, up and toward the viewer. */
  turn(direction: Vec3): Vec3;
  /** A point as its column, its row and its height toward the viewer, all in pixels. */
  project(point: Vec3): Vec3;
}

/** From the part to the viewer: a three-quarter view from above, leaning to the side that is painted. */
export function viewpoint(samples: Samples, up: Vec3): Vec3 {
  const front = squareTo(up, [0, -1, 0]);
  const usual = unit(plus(plus(front, cross(up, front), 0.55), up, 0.95));
  const facing = meanOf(samples, indices(samples.count), "normals");
  if (norm(facing) < 0.3) return usual;
  return unit(plus(scale(usual, dot(usual, facing) < 0 ? -1 : 1), unit(facing), 0.3));
}

/** Frames the mesh, and `also` any further points. */
export function frame(
  { positions }: DisplayMesh,
  toward: Vec3,
  up: Vec3,
  [width, height]: [number, number],
  also: Vec3[] = [],
): Camera {
  const upward = squareTo(toward, up);
  const right = cross(upward, toward);
  const turn = (v: Vec3): Vec3 => [dot(v, right), dot(v, upward), dot(v, toward)];
  const points = [...indices(positions.length / 3).map((i) => vectorAt(positions, i)), ...also];
  const { low, high } = boundsOf(points.flatMap(turn));
  const zoom = 0.9 * Math.min(width / (high[0] - low[0]), height / (high[1] - low[1]));
  const project = (point: Vec3): Vec3 => {
    const [x, y, z] = turn(point);
    return [
      width / 2 + zoom * (x - (low[0] + high[0]) / 2),
      height / 2 - zoom * (y - (low[1] + high[1]) / 2),
      zoom * z,
    ];
  };
  return { width, height, zoom, turn, project };
}
