// Stands things on whatever is under them: an obstacle such as a bench, or else the floor.
import { type Object3D, Raycaster, Vector3 } from "three";
import { type Pose, toMatrix, type Vec3 } from "../../src/model/geometry.ts";
import type { Assembly } from "./assembly.ts";
import { ALUMINIUM, GRAPHITE } from "./finishes.ts";

const DOWN = new Vector3(0, 0, -1);
/** Anything nearer than this to what is under it is taken to rest there. */
const RESTING = 0.004;

export class Ground {
  private readonly obstacles: Object3D;

  constructor(obstacles: Object3D) {
    this.obstacles = obstacles;
  }

  /** How far a point is above what is under it; 0 if it rests there. */
  drop(point: Vector3): number {
    const [hit] = new Raycaster(point.clone().setZ(point.z + RESTING), DOWN).intersectObject(this.obstacles);
    const height = point.z - (hit?.point.z ?? 0);
    return height < RESTING ? 0 : height;
  }

  /** Adds an upright of `side` square, down from `top`, which is given in `frame`. Leaves the assembly in the world. */
  leg(assembly: Assembly, frame: Pose, top: Vec3, side: number): void {
    const point = new Vector3(...top).applyMatrix4(toMatrix(frame));
    const height = this.drop(point);
    const [x, y, bottom] = [point.x, point.y, point.z - height];
    assembly.within();
    if (height === 0) return;
    const foot = Math.min(0.008, height / 2);
    assembly.box([side, side, height], [x, y, bottom + height / 2], ALUMINIUM);
    assembly.box([side + 0.03, side + 0.03, foot], [x, y, bottom + foot / 2], GRAPHITE);
  }
}
