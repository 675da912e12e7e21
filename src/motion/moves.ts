// Joint moves and straight-line moves, timed to keep every speed and acceleration limit.
import { Quaternion, Vector3 } from "three";
import type { MotionSettings } from "../model/cell.ts";
import type { Pose } from "../model/geometry.ts";
import type { Kinematics, Unreachable } from "./kinematics.ts";
import type { Robot } from "./robots/robot.ts";
import { jointDistance, type Trajectory, timePath } from "./trajectory.ts";

/** The spacing of a straight move's points, in metres and in radians of the tool's turn. */
const LINEAR_STEP = 0.004;
const ANGULAR_STEP = 0.02;
/** A joint that turns more than this between two points is whipping round a singularity. */
const JUMP = 0.15;
/** Keeps the timing of a move of no length finite. */
const FASTEST = 1e6;

export function jointMove(robot: Robot, settings: MotionSettings, from: number[], to: number[]): Trajectory {
  return timeWithinLimits("joint", [from, to], robot, settings, 0);
}

/** Takes the tool point along a straight line, turning evenly, without leaving the configuration of `from`. */
export function linearMove(
  kinematics: Kinematics,
  settings: MotionSettings,
  from: number[],
  to: Pose,
): Trajectory | Unreachable | "singularity" {
  const start = kinematics.forward(from);
  const length = new Vector3(...start.position).distanceTo(new Vector3(...to.position));
  const turn = new Quaternion(...start.quaternion).angleTo(new Quaternion(...to.quaternion));
  const steps = Math.max(4, Math.ceil(length / LINEAR_STEP), Math.ceil(turn / ANGULAR_STEP));
  const points = [from];
  for (let i = 1; i <= steps; i++) {
    const joints = kinematics.inverse(between(start, to, i / steps), points[i - 1]);
    if (typeof joints === "string") return joints;
    const jump = jointDistance(joints, points[i - 1]);
    if (jump > JUMP) return jump > 2 * Math.PI - JUMP ? "joint limit" : "singularity";
    points.push(joints);
  }
  return timeWithinLimits("linear", points, kinematics.robot, settings, length);
}

export function between(a: Pose, b: Pose, share: number): Pose {
  const position = new Vector3(...a.position).lerp(new Vector3(...b.position), share).toArray();
  const { x, y, z, w } = new Quaternion(...a.quaternion).slerp(new Quaternion(...b.quaternion), share);
  return { position, quaternion: [x, y, z, w] };
}

/** For each joint, the greatest |dq/ds| along a path. */
export function slopes(points: readonly number[][]): number[] {
  const steps = points.length - 1;
  return points[0].map((_, j) => steps * Math.max(...points.slice(1).map((q, i) => Math.abs(q[j] - points[i][j]))));
}

/** A joint's acceleration is q′·s̈ + q″·ṡ². The bend of the path may take up to half of what is allowed. */
export function timeWithinLimits(
  kind: Trajectory["kind"],
  points: number[][],
  robot: Robot,
  settings: MotionSettings,
  toolTravel: number,
): Trajectory {
  const steps = points.length - 1;
  const joints = slopes(points).map((slope, j) => ({
    slope,
    bend:
      steps ** 2 * Math.max(0, ...points.slice(2).map((q, i) => Math.abs(q[j] - 2 * points[i + 1][j] + points[i][j]))),
    speed: robot.joints[j].speed * settings.speed,
    acceleration: settings.acceleration ?? robot.joints[j].acceleration,
  }));
  const rate = Math.min(
    FASTEST,
    settings.linearSpeed / toolTravel,
    ...joints.map(({ slope, bend, speed, acceleration }) =>
      Math.min(speed / slope, Math.sqrt(acceleration / 2 / bend)),
    ),
  );
  const acceleration = Math.min(
    FASTEST,
    settings.linearAcceleration / toolTravel,
    ...joints.map((joint) => (joint.acceleration - joint.bend * rate ** 2) / joint.slope),
  );
  return timePath(kind, points, rate, acceleration);
}
