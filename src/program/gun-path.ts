// Takes a gun on an arm along a stroke: at the stroke's own speeds, and rolled about the spray so as to suit the arm.
import { Matrix4, Quaternion, Vector3 } from "three";
import { type Pose, toMatrix, toPose } from "../model/geometry.ts";
import type { ArmBody } from "../motion/arm-body.ts";
import { findConflict, type Surroundings } from "../motion/clearance.ts";
import { jointDistance, type Trajectory } from "../motion/trajectory.ts";
import type { GunPose, Stroke } from "../paint/index.ts";
import { type Hindrance, hindranceOf } from "./findings.ts";
import { eased, type TimedStroke, timeStroke } from "./stroke-timing.ts";

export interface GunPath {
  /** As the arm paints it. */
  stroke: Stroke;
  trajectory: Trajectory;
  /** Where the gun sprays, in the trajectory's s. */
  spans: [number, number][];
}

interface Solution {
  roll: number;
  joints: number[][];
  /** At each point: how many times too fast it is for the joint that is most hard-pressed. */
  strain: number[];
  /** Grows as a joint nears its speed or its limit, and with the distance from home. */
  effort: number;
}

/** How often a stroke is slowed before it is given up. */
const ROUNDS = 16;
/** A joint's acceleration is judged over this many points each way, since a stroke is a chain of straight pieces. */
const SMOOTHING = 4;
/** A joint that turns more than this between two points is whipping round a singularity. */
const JUMP = 0.3;
/** The rolls that a round fan is tried at, in radians, nearest to the arm's home first. */
const FREE_ROLLS = [0, 1, -1, 2, -2, 3, -3, 4].map((eighths) => (eighths * Math.PI) / 4);

export class GunArm {
  readonly body: ArmBody;
  readonly around: Surroundings;
  /** The gun at the arm's home, in the mesh's frame. */
  readonly home: GunPose;
  /** The mesh's frame, in the world. */
  private readonly frame: Matrix4;
  private readonly freeRoll: boolean;
  private readonly rolls: number[];

  constructor(body: ArmBody, around: Surroundings, seat: Pose, freeRoll: boolean) {
    this.body = body;
    this.around = around;
    this.frame = toMatrix(seat);
    this.freeRoll = freeRoll;
    this.rolls = freeRoll ? FREE_ROLLS : [0, Math.PI];
    const { elements: m } = this.frame
      .clone()
      .invert()
      .multiply(toMatrix(body.kinematics.forward(body.arm.home)));
    this.home = { position: [m[12], m[13], m[14]], direction: [m[8], m[9], m[10]], axis: [m[0], m[1], m[2]] };
  }

  /** Whether the arm can hold the gun there at some roll, clear of everything. */
  reaches(pose: GunPose): boolean {
    const { body } = this;
    const natural = this.fanAxis(pose, true);
    return [0, Math.PI / 2, -Math.PI / 2, Math.PI].some((roll) => {
      const joints = body.kinematics.inverse(this.toolPose(pose, natural, roll), body.arm.home);
      return typeof joints !== "string" && !findConflict(body, [joints], this.around);
    });
  }

  /** The path at the roll that asks least of the arm, or why there is none. */
  follow(stroke: Stroke): GunPath | Hindrance {
    const timed = timeStroke(stroke);
    const tried = this.rolls.map((roll) => this.solve(timed, roll));
    const able = tried.flatMap((one) => ("cause" in one ? [] : [one])).sort((a, b) => a.effort - b.effort);
    const failures = tried.flatMap((one) => ("cause" in one ? [one] : []));
    for (const solution of able) {
      const path = this.withinLimits(timed, solution);
      const conflict = "cause" in path ? undefined : findConflict(this.body, path.trajectory.points, this.around);
      if (!conflict && !("cause" in path)) return path;
      failures.unshift("cause" in path ? path : hindranceOf(conflict ?? "singularity", "in a stroke"));
    }
    return failures.find(({ distant }) => !distant) ?? failures[0];
  }

  /** Where a joint cannot keep up, the stroke is slowed, just there. The film that is predicted allows for that. */
  private withinLimits(first: TimedStroke, start: Solution): GunPath | Hindrance {
    let [timed, solution]: [TimedStroke, Solution | Hindrance] = [first, start];
    for (let round = 0; round < ROUNDS && !("cause" in solution); round++) {
      const { stroke, profile, spans } = timed;
      if (solution.strain.every((times) => times <= 1))
        return { stroke, trajectory: { ...profile, points: solution.joints }, spans };
      timed = timeStroke(eased(timed, solution.strain));
      solution = this.solve(timed, start.roll);
    }
    return "cause" in solution ? solution : hindranceOf("singularity", "in a stroke");
  }

  private solve({ poses, step }: TimedStroke, roll: number): Solution | Hindrance {
    const { kinematics, arm } = this.body;
    const joints: number[][] = [];
    let axis: Vector3 | undefined;
    for (const pose of poses) {
      const next = this.fanAxis(pose, this.freeRoll);
      axis = next.dot(axis ?? this.fanAxis(pose, true)) < 0 ? next.negate() : next;
      const before = joints.at(-1);
      const here = kinematics.inverse(this.toolPose(pose, axis, roll), before ?? arm.home);
      if (typeof here === "string") return hindranceOf(here, "in a stroke");
      if (before && jointDistance(here, before) > JUMP) return hindranceOf("singularity", "in a stroke");
      joints.push(here);
    }
    const strain = joints.map(() => 0);
    let outward = 0;
    for (const [j, { speed, acceleration, lower, upper }] of kinematics.robot.joints.entries()) {
      const [fastest, hardest] = [speed * arm.motion.speed, arm.motion.acceleration ?? acceleration];
      joints.forEach(({ [j]: q }, i) => {
        const [before, after] = [joints[i - SMOOTHING]?.[j], joints[i + SMOOTHING]?.[j]];
        const bend = before === undefined || after === undefined ? 0 : Math.abs(before - 2 * q + after);
        const pace = Math.abs(q - (joints[i - 1]?.[j] ?? q)) / step;
        strain[i] = Math.max(strain[i], pace / fastest, Math.sqrt(bend / hardest) / (SMOOTHING * step));
        outward = Math.max(outward, Math.abs(2 * q - lower - upper) / (upper - lower));
      });
    }
    const away = jointDistance(joints[joints.length >> 1], arm.home) / Math.PI;
    return {
      roll,
      joints,
      strain,
      effort: strain.reduce((most, one) => Math.max(most, one)) ** 2 + outward ** 8 + away,
    };
  }

  /** With `natural`, the axis that the gun has if it is tilted straight from its attitude at home. */
  private fanAxis({ direction, axis }: GunPose, natural: boolean): Vector3 {
    const along = new Vector3(...direction);
    if (!natural) return new Vector3(...axis).projectOnPlane(along).normalize();
    const tilt = new Quaternion().setFromUnitVectors(new Vector3(...this.home.direction), along);
    return new Vector3(...this.home.axis).applyQuaternion(tilt);
  }

  private toolPose({ position, direction }: GunPose, axis: Vector3, roll: number): Pose {
    const z = new Vector3(...direction);
    const x = axis.clone().applyAxisAngle(z, roll);
    return toPose(
      new Matrix4()
        .makeBasis(x, z.clone().cross(x), z)
        .setPosition(...position)
        .premultiply(this.frame),
    );
  }
}
