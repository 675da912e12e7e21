// Cuts a path into the short moves that an arm is given: each ends by itself, and can be braked at once.
import { Vector3 } from "three";
import type { ArmBody } from "../../motion/arm-body.ts";
import { timeWithinLimits } from "../../motion/moves.ts";
import { jointsAlong, type Trajectory, timePath } from "../../motion/trajectory.ts";
import type { Path } from "./paths.ts";

/** At the tool point and at the flange, in m/s. */
const TOP_SPEED = 0.25;
/** With the collision check off: that speed, and the share of a joint's. */
const CREEP = { linear: 0.01, joint: 0.02 };
/**
 * In real seconds. The braking time, with the lease and a driver's delay, must come to under 0.2. It is this, and not
 * the top speed, that limits an arm which brakes gently.
 */
const BRAKING = 0.06;
const LONGEST_LEG = 0.5;
const SAMPLES = 32;

export interface Pace {
  /** Of the greatest speed, above 0 and up to 1. */
  share: number;
  creep: boolean;
  /** How many of the cell's seconds pass in a real one. */
  clockSpeed: number;
}

export function slice({ kind, points }: Path, from: number, to: number): number[][] {
  const count = kind === "joint" ? 1 : Math.max(1, Math.ceil((to - from) * (points.length - 1)));
  return Array.from({ length: count + 1 }, (_, i) => jointsAlong({ points }, from + ((to - from) * i) / count));
}

/** How far the tool would go over the whole move, if it went everywhere as fast as it does at its fastest. */
function toolTravel({ kinematics }: ArmBody, points: number[][]): number {
  const count = (points.length - 1) * Math.ceil(SAMPLES / (points.length - 1));
  const places = Array.from({ length: count + 1 }, (_, i) => {
    kinematics.set(jointsAlong({ points }, i / count));
    return [kinematics.tool, kinematics.flange].map((matrix) => new Vector3().setFromMatrixPosition(matrix));
  });
  const strides = places.slice(1).flatMap((pair, i) => pair.map((place, k) => place.distanceTo(places[i][k])));
  // A chord is a little shorter than its arc.
  return 1.01 * count * Math.max(...strides);
}

export function timed(body: ArmBody, kind: Path["kind"], points: number[][], pace: Pace): Trajectory {
  const { motion } = body.arm;
  const settings = {
    ...motion,
    linearSpeed: Math.min(motion.linearSpeed, pace.creep ? CREEP.linear : TOP_SPEED),
    speed: Math.min(motion.speed, pace.creep ? CREEP.joint : 1),
  };
  const { rate, acceleration } = timeWithinLimits(
    kind,
    points,
    body.kinematics.robot,
    settings,
    toolTravel(body, points),
  );
  return timePath(kind, points, pace.share * Math.min(rate, acceleration * BRAKING * pace.clockSpeed), acceleration);
}

/** Where on the path the leg that begins at `from` ends. */
export function legEnd(body: ArmBody, path: Path, from: number, pace: Pace): number {
  const longest = LONGEST_LEG * pace.clockSpeed;
  let length = Math.min(1 - from, 1 / (path.points.length - 1));
  for (let tries = 0; ; tries++) {
    const { duration, rate } = timed(body, path.kind, slice(path, from, from + length), pace);
    const whole = from + length >= 1 - 1e-9;
    if (duration <= longest && (whole || tries > 1)) return whole ? 1 : from + length;
    const fitting = 0.85 * longest * rate;
    length = Math.min(1 - from, length * (duration > longest ? Math.min(0.9, fitting) : Math.max(1, fitting)));
  }
}
