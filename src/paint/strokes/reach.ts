// From which directions a gun may spray, and what it can see from them. An approach points from the surface to the gun.
import type { Vec3 } from "../../model/geometry.ts";
import type { MotionLimits } from "../job.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Samples } from "../mesh/samples.ts";
import { angleBetween, dot, plus, scale, spreadDirections, squareTo, vectorAt } from "../vectors.ts";

/** The cosine of the most glancing incidence, 80°, that still counts as seeing a surface. */
export const GRAZE = 0.17;

const AXES = [0, 1, 2].flatMap((k) => [1, -1].map((sign) => [0, 0, 0].with(k, sign) as Vec3));
export const SKY = [...AXES, ...spreadDirections(90)];

/** The nearest approach that the limits allow. */
export function allowed(approach: Vec3, { direction, tilt }: MotionLimits): Vec3 {
  const middle = scale(direction, -1);
  if (tilt >= Math.PI || angleBetween(approach, middle) <= tilt) return approach;
  return plus(scale(middle, Math.cos(tilt)), squareTo(middle, approach), Math.sin(tilt));
}

/** The cosine of the incidence at which an approach sees a sample; 0 if it does not. */
export function view({ obstacle }: Mesh, samples: Samples, i: number, approach: Vec3): number {
  const facing = dot(vectorAt(samples.normals, i), approach);
  return facing >= GRAZE && obstacle.isOpen(vectorAt(samples.positions, i), approach) ? facing : 0;
}

export function isReachable(mesh: Mesh, samples: Samples, i: number, limits: MotionLimits): boolean {
  const sees = (approach: Vec3): boolean => view(mesh, samples, i, allowed(approach, limits)) > 0;
  return sees(vectorAt(samples.normals, i)) || SKY.some(sees);
}
