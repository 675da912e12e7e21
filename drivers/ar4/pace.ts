// How fast an AR4 can be led along a path: within the firmware's caps, and safe against a pause of the host.
import { Vector3 } from "three";
import type { Kinematics } from "../../src/motion/kinematics.ts";
import { slopes } from "../../src/motion/moves.ts";
import { DEGREE } from "../../src/motion/robots/robot.ts";
import { jointsAlong, type Trajectory, timePath } from "../../src/motion/trajectory.ts";
import { ACCELERATION, TOP_SPEED } from "./protocol.ts";

/** How hard every joint speeds up and brakes, in rad/s². */
export const BRAKING = ACCELERATION * DEGREE;
/** A joint that is asked for all it has can never make up a delay. */
const HEADROOM = 0.85;
const SAMPLES = [0.1, 0.5, 0.9];

/** dq/ds, smoothed over one segment. */
export function tangent(trajectory: Trajectory, s: number): number[] {
  const half = 0.5 / (trajectory.points.length - 1);
  const behind = jointsAlong(trajectory, s - half);
  return jointsAlong(trajectory, s + half).map((q, j) => (q - behind[j]) / (2 * half));
}

export interface Caution {
  /** This many seconds without a target should take the tool no more than `margin` metres from the path. */
  pause: number;
  margin: number;
  /** A move is not slowed beyond about this many seconds. */
  longest: number;
}

/** When no target comes, each joint brakes on its own, the slower ones stop first, and the arm leaves the path. */
export function paced(trajectory: Trajectory, kinematics: Kinematics, { pause, margin, longest }: Caution): Trajectory {
  const { kind, points, from } = trajectory;
  const steps = points.length - 1;
  const steepest = slopes(points);
  const bends = steepest.map((_, j) =>
    Math.max(0, ...points.slice(2).map((q, i) => steps ** 2 * Math.abs(q[j] - 2 * points[i + 1][j] + points[i][j]))),
  );
  let rate = Math.min(
    trajectory.rate,
    (TOP_SPEED * DEGREE * HEADROOM) / Math.max(...steepest),
    Math.sqrt(BRAKING / 2 / Math.max(...bends)),
  );
  const strays = (s: number): boolean => straying(trajectory, kinematics, s, rate, pause) > margin;
  while (0.9 * rate * longest > 1 - from && SAMPLES.some(strays)) rate *= 0.9;
  const spare = steepest.map((slope, j) => (HEADROOM * (BRAKING - bends[j] * rate ** 2)) / slope);
  return timePath(kind, points, rate, Math.min(trajectory.acceleration, ...spare), from);
}

function straying(trajectory: Trajectory, kinematics: Kinematics, s: number, rate: number, pause: number): number {
  const direction = tangent(trajectory, s);
  const lead = Math.max(...direction.map(Math.abs));
  if (lead === 0) return 0;
  const runOn = (speed: number): number => {
    const seconds = Math.min(pause, Math.abs(speed) / BRAKING);
    return speed * seconds - (Math.sign(speed) * BRAKING * seconds ** 2) / 2;
  };
  const along = runOn(lead * rate) / lead;
  const onPath = jointsAlong(trajectory, s);
  const strayed = onPath.map((q, j) => q + runOn(direction[j] * rate) - direction[j] * along);
  const [a, b] = [onPath, strayed].map((joints) => new Vector3(...kinematics.forward(joints).position));
  return a.distanceTo(b);
}
