// Takes a gun on an arm along a stroke: at the stroke's own speeds, and rolled about the spray so as to suit the arm.
import { Matrix4, Quaternion, Vector3 } from "three";
import { type Pose, toMatrix, toPose } from "../model/geometry.ts";
import type { ArmBody } from "../motion/arm-body.ts";
import { findConflict, type Surroundings } from "../motion/clearance.ts";
import { jointDistance, progressAt, type Trajectory, timeAt, timePath } from "../motion/trajectory.ts";
import { type GunPose, poseBetween, type Stroke, segmentTime } from "../paint/index.ts";
import { type Hindrance, hindranceOf } from "./findings.ts";

export interface GunPath {
  trajectory: Trajectory;
  /** Where the gun sprays, in the trajectory's s. */
  spans: [number, number][];
}

/** Seconds between the points of a trajectory, at full speed. */
const STEP = 0.02;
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
    const { points } = stroke;
    const times = [0];
    for (let i = 1; i < points.length; i++) times.push(times[i - 1] + segmentTime(points[i - 1], points[i]));
    const seconds = times[times.length - 1];
    const ramp = Math.min(seconds / 2, Math.max(times[1], seconds - times[times.length - 2]));
    const rate = 1 / (seconds - ramp);
    const profile = timePath("stroke", [], rate, rate / ramp);
    const count = Math.max(2 * SMOOTHING, Math.ceil(1 / rate / STEP));
    const poses = Array.from({ length: count + 1 }, (_, i) => poseAt(stroke, times, timeAt(profile, i / count)));
    const spans: GunPath["spans"] = [];
    points.forEach(({ on }, i) => {
      if (on && !points[i - 1]?.on) spans.push([progressAt(profile, times[i]), 1]);
      if (!on && points[i - 1]?.on) spans[spans.length - 1][1] = progressAt(profile, times[i]);
    });

    const tried = this.rolls.map((roll) => this.solve(poses, roll, 1 / rate / count));
    const able = tried.flatMap((one) => ("cause" in one ? [] : [one])).sort((a, b) => a.effort - b.effort);
    let hindrance: Hindrance | undefined;
    for (const { joints } of able) {
      const conflict = findConflict(this.body, joints, this.around);
      if (!conflict) return { trajectory: { ...profile, points: joints }, spans };
      hindrance ??= hindranceOf(conflict, "in a stroke");
    }
    const failures = tried.flatMap((one) => ("cause" in one ? [one] : []));
    const [mildest] = failures.filter(({ tooFast }) => tooFast).sort((a, b) => (a.tooFast ?? 0) - (b.tooFast ?? 0));
    return mildest ?? hindrance ?? failures.find(({ distant }) => !distant) ?? failures[0];
  }

  /** `effort` grows as a joint nears its speed or its limit, and with the distance from home. */
  private solve(poses: GunPose[], roll: number, step: number): { joints: number[][]; effort: number } | Hindrance {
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
    let effort = jointDistance(joints[joints.length >> 1], arm.home) / Math.PI;
    for (const [j, joint] of kinematics.robot.joints.entries()) {
      const q = joints.map((point) => point[j]);
      const most = (lag: number, of: (i: number) => number): number =>
        q.slice(lag).reduce((worst, _, i) => Math.max(worst, Math.abs(of(i))), 0);
      const speed = most(1, (i) => q[i + 1] - q[i]) / step / (joint.speed * arm.motion.speed);
      const bend = most(2 * SMOOTHING, (i) => q[i] - 2 * q[i + SMOOTHING] + q[i + 2 * SMOOTHING]);
      const acceleration = bend / (SMOOTHING * step) ** 2 / (arm.motion.acceleration ?? joint.acceleration);
      if (speed > 1 || acceleration > 1)
        return tooFast(j, speed > 1 ? "speed" : "acceleration", speed > 1 ? speed : acceleration);
      const outward = most(0, (i) => (2 * q[i] - joint.lower - joint.upper) / (joint.upper - joint.lower));
      effort += speed ** 2 + outward ** 8;
    }
    return { joints, effort };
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

/** `times` has the time of each of the stroke's points. */
function poseAt({ points }: Stroke, times: number[], time: number): GunPose {
  const i = Math.min(
    points.length - 2,
    Math.max(
      0,
      times.findLastIndex((start) => start <= time),
    ),
  );
  const [from, to] = [points[i], points[i + 1]];
  const share = Math.min(1, (time - times[i]) / (times[i + 1] - times[i] || 1));
  const covered = (share * (2 * from.speed + share * (to.speed - from.speed))) / (from.speed + to.speed);
  return poseBetween(from, to, covered);
}

function tooFast(joint: number, what: "speed" | "acceleration", times: number): Hindrance {
  return {
    cause: `would need ${Math.ceil(100 * times)} % of the ${what} allowed to joint ${joint + 1} to keep a stroke's speed`,
    remedy: `Raise the arm's \`${what}\`, lower the operation's \`limits\` or the gun's flow, or move the station.`,
    tooFast: what === "speed" ? times : Math.sqrt(times),
  };
}
