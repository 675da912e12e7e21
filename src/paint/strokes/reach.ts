// From which directions a gun may spray, and what it can see from them. An approach points from the surface to the gun.
import type { Vec3 } from "../../model/geometry.ts";
import type { GunPose } from "../film/spray.ts";
import type { GunProfile, MotionLimits } from "../job.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Samples } from "../mesh/samples.ts";
import { angleBetween, cross, dot, plus, scale, spreadDirections, squareTo, vectorAt } from "../vectors.ts";

/** The cosine of the most glancing incidence, 80°, that still counts as seeing a surface. */
export const GRAZE = 0.17;

/** In stand-offs: how near the nozzle may come to the part. */
export const CLEARANCE = 0.3;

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

/** Whether the arm can hold the gun at a pose, in the mesh's frame. */
export type Reachable = (pose: GunPose) => boolean;

/** What the gun's limits, the part's own shape and the arm leave open. */
export class Reach {
  /** The arm's own answer. */
  readonly holds: Reachable;
  private readonly mesh: Mesh;
  private readonly gun: GunProfile;
  private readonly limits: MotionLimits;
  private readonly known?: Map<string, boolean>;
  private readonly roomy = new Map<number, boolean>();

  constructor(mesh: Mesh, gun: GunProfile, limits: MotionLimits, reachable?: Reachable) {
    this.mesh = mesh;
    this.gun = gun;
    this.limits = limits;
    this.holds = reachable ?? (() => true);
    this.known = reachable && new Map();
  }

  /** Whether the arm can aim at a point. It is slow to ask, so one answer serves for half a fan's width around. */
  canAim(point: Vec3, approach: Vec3): boolean {
    if (!this.known) return true;
    const position = plus(point, approach, this.gun.standoff);
    const place = position.map((part) => Math.floor((2 * part) / this.gun.width));
    const key = `${place} ${approach.map((part) => Math.round(4 * part))}`;
    let answer = this.known.get(key);
    if (answer === undefined) {
      const [direction, axis] = [scale(approach, -1), squareTo(approach, [1, 0, 0])];
      answer = [axis, cross(direction, axis)].some((fan) => this.holds({ position, direction, axis: fan }));
      this.known.set(key, answer);
    }
    return answer;
  }

  /** Whether the nozzle stays clear of the part while it aims at a point. One answer serves for a small cube. */
  hasRoom(point: Vec3, approach: Vec3): boolean {
    const { standoff } = this.gun;
    const side = (CLEARANCE * standoff) / 2;
    const { low } = this.mesh.bounds;
    const cell = (k: number): number => Math.round((point[k] + standoff * approach[k] - low[k]) / side);
    const key = (cell(0) * 2 ** 16 + cell(1)) * 2 ** 16 + cell(2);
    let answer = this.roomy.get(key);
    if (answer === undefined) {
      answer = !this.mesh.obstacle.comesWithin(plus(low, [cell(0), cell(1), cell(2)], side), CLEARANCE * standoff);
      this.roomy.set(key, answer);
    }
    return answer;
  }

  /** Whether the gun can see a sample from anywhere. */
  covers(samples: Samples, i: number): boolean {
    const sees = (wanted: Vec3): boolean => {
      const approach = allowed(wanted, this.limits);
      return view(this.mesh, samples, i, approach) > 0 && this.canAim(vectorAt(samples.positions, i), approach);
    };
    return sees(vectorAt(samples.normals, i)) || SKY.some(sees);
  }
}
