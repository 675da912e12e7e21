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

  /** Adds an upright of `side` square, down from `top`, which is given in `frame`. Leaves the assembly in the world. */
  leg(assembly: Assembly, frame: Pose, top: Vec3, side: number): void {
    const { x, y, z } = new Vector3(...top).applyMatrix4(toMatrix(frame));
    const [hit] = new Raycaster(new Vector3(x, y, z + RESTING), DOWN).intersectObject(this.obstacles);
    const bottom = hit?.point.z ?? 0;
    const height = z - bottom;
    assembly.within();
    if (height < RESTING) return;
    const foot = Math.min(0.008, height / 2);
    assembly.box([side, side, height], [x, y, bottom + height / 2], ALUMINIUM);
    assembly.box([side + 0.03, side + 0.03, foot], [x, y, bottom + foot / 2], GRAPHITE);
  }
}
