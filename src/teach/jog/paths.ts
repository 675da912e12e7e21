// The path that a jog asks for: of one joint, along or about an axis, or to a pose by a clear way.
import { Quaternion, Vector3 } from "three";
import { compose, type Pose, poseAt } from "../../model/geometry.ts";
import { metres, radians } from "../../model/schema/common.ts";
import type { Kinematics, Unreachable } from "../../motion/kinematics.ts";
import { linearMove } from "../../motion/moves.ts";
import { findRoute } from "../../motion/route.ts";
import { jointDistance } from "../../motion/trajectory.ts";
import { refuse } from "../refused.ts";
import type { Guard } from "./guard.ts";

export interface Path {
  kind: "joint" | "linear";
  /** Evenly spaced joint positions. */
  points: number[][];
  /** Why it goes no farther, if more was asked for. */
  limit?: string;
}

export const UNREACHABLE: Record<Unreachable | "singularity", string> = {
  "out of reach": "That is out of the arm's reach.",
  "joint limit": "A joint would pass its limit.",
  configuration: "The arm would have to flip its shoulder, elbow or wrist. Jog by joint to do that.",
  singularity: "The arm would pass through a singularity. Jog by joint to get past it.",
};

/** In metres and radians: how far an axis is followed when no step is given, and the spacing of its points. */
const FARTHEST = { slide: 2, turn: Math.PI };
const SPACING = { slide: 0.002, turn: 0.01 };
/** A joint that turns more than this between two points is whipping round a singularity. */
const JUMP = 0.1;
/** In metres: how far the tool may back out before it goes elsewhere, and how near a pose is gone to straight. */
const LIFTS = [0, 0.025, 0.06, 0.15];
const NEAR = 0.15;

export function jointPath({ robot }: Kinematics, from: number[], joint: number, sign: number, step?: number): Path {
  const { type, lower, upper } = robot.joints[joint] ?? refuse(`The arm has no joint ${joint + 1}.`);
  const wanted = from[joint] + sign * (type === "prismatic" ? metres : radians)(step ?? 1e6);
  // A joint that is past one limit may still come back.
  const end =
    sign > 0 ? Math.min(wanted, Math.max(upper, from[joint])) : Math.max(wanted, Math.min(lower, from[joint]));
  const limit = end === wanted ? undefined : `Joint ${joint + 1} ${step ? "would pass" : "is at"} its limit.`;
  return { kind: "joint", points: [from, from.with(joint, end)], limit };
}

/** A turn is about the tool point. With no `frame`, the axes are the tool's. */
export function axisPath(
  kinematics: Kinematics,
  from: number[],
  frame: Pose | undefined,
  { axis, sign, step }: { axis: number; sign: number; step?: number },
): Path {
  const start = kinematics.forward(from);
  const way = axis < 3 ? "slide" : "turn";
  const direction = new Vector3()
    .setComponent(axis % 3, sign)
    .applyQuaternion(new Quaternion(...(frame ?? start).quaternion));
  const whole = step === undefined ? FARTHEST[way] : (way === "slide" ? metres : radians)(step);
  const poseAfter = (amount: number): Pose => {
    if (way === "slide") return compose(poseAt(direction.clone().multiplyScalar(amount).toArray()), start);
    const { x, y, z, w } = new Quaternion()
      .setFromAxisAngle(direction, amount)
      .multiply(new Quaternion(...start.quaternion));
    return { position: start.position, quaternion: [x, y, z, w] };
  };
  const count = Math.ceil(whole / SPACING[way]);
  const points = [from];
  for (let i = 1; i <= count; i++) {
    const joints = kinematics.inverse(poseAfter((whole * i) / count), points[i - 1]);
    if (typeof joints === "string") return { kind: "linear", points, limit: UNREACHABLE[joints] };
    if (jointDistance(joints, points[i - 1]) > JUMP) return { kind: "linear", points, limit: UNREACHABLE.singularity };
    points.push(joints);
  }
  return { kind: "linear", points };
}

function straight({ body }: Guard, from: number[], to: Pose): Path | string {
  const move = linearMove(body.kinematics, body.arm.motion, from, to);
  return typeof move === "string" ? UNREACHABLE[move] : { kind: "linear", points: move.points };
}

function clearLine(guard: Guard, from: number[], to: Pose): Path | string {
  const path = straight(guard, from, to);
  return typeof path === "string" ? path : (guard.hit(path.points) ?? path);
}

/** Backs straight out until it has room, and then goes round what is in the way. */
export function wayToJoints(guard: Guard, from: number[], to: number[], clearance: number): Path[] {
  const { body, around } = guard;
  const stuck = guard.hit([to]) ?? guard.hit([from]);
  if (stuck) refuse(stuck);
  for (const gap of [clearance, 0]) {
    for (const lift of LIFTS) {
      const out =
        lift > 0 ? clearLine(guard, from, compose(body.kinematics.forward(from), poseAt([0, 0, -lift]))) : undefined;
      if (typeof out === "string") break;
      const legs = findRoute(body, out?.points.at(-1) ?? from, to, { ...around, clearance: gap });
      if (Array.isArray(legs))
        return [...(out ? [out] : []), ...legs.map(({ points }): Path => ({ kind: "joint", points }))];
      if (legs === "singularity")
        return guard.hit([from, to]) ? refuse(UNREACHABLE[legs]) : [{ kind: "joint", points: [from, to] }];
    }
  }
  return refuse(`No clear way there was found. ${guard.hit([from, to])}`);
}

/** In the arm's present configuration. It comes in along a straight line from `via`, or else along the tool. */
export function wayToPose(guard: Guard, from: number[], to: Pose, via: Pose | undefined, clearance: number): Path[] {
  const { kinematics } = guard.body;
  const there = kinematics.inverse(to, from);
  if (typeof there === "string") refuse(UNREACHABLE[there]);
  const hit = guard.hit([there]);
  if (hit) refuse(hit);
  const away = new Vector3(...kinematics.forward(from).position).distanceTo(new Vector3(...to.position));
  const near = via ? new Vector3(...via.position).distanceTo(new Vector3(...to.position)) + 0.001 : NEAR;
  const direct = away <= near && clearLine(guard, from, to);
  if (typeof direct === "object") return [direct];
  const before = kinematics.inverse(via ?? compose(to, poseAt([0, 0, -LIFTS[2]])), there);
  const runIn = typeof before === "string" ? before : clearLine(guard, before, to);
  if (typeof runIn === "string") return wayToJoints(guard, from, there, clearance);
  return [...wayToJoints(guard, from, runIn.points[0], clearance), runIn];
}
