// How a gantry's joints map to the controller's axes, and whether the controller's settings suit the cell.
import type { Arm } from "../../src/model/cell.ts";
import { createRobot } from "../../src/motion/robots/index.ts";
import { jointDistance, jointsAlong, rateAt, type Trajectory, timeAt } from "../../src/motion/trajectory.ts";
import { decimal } from "../common/lines.ts";
import type { Output } from "./protocol.ts";
import type { GrblSettings } from "./settings.ts";

type Mapping = Pick<GrblSettings, "axes" | "origin">;

const LETTERS = "XYZ";
/** A point that is this near where an even pace along the line would put it is left out, in metres. */
const STRAIGHT = 1e-6;

const indexOf = (axis: string): number => LETTERS.indexOf(axis.slice(-1));
const signOf = (axis: string): number => (axis.startsWith("-") ? -1 : 1);

export function toJoints({ axes, origin }: Mapping, machine: readonly number[]): number[] {
  return axes.map((axis, j) => (signOf(axis) * (machine[indexOf(axis)] - origin[j])) / 1000);
}

function toMachine({ axes, origin }: Mapping, joint: number, position: number): number {
  return origin[joint] + signOf(axes[joint]) * position * 1000;
}

export function outputsUsed({ gun, gripper }: GrblSettings): Output[] {
  return [gun?.output, gripper?.open, gripper?.close].filter((output) => output !== undefined);
}

/** Grbl ramps at its own acceleration. A stroke may be spraying before its profile's ramp ends, so it is held to that. */
function topRate(trajectory: Trajectory, from: number, to: number): number {
  if (trajectory.kind !== "stroke") return trajectory.rate;
  const nearestMiddle = Math.max(timeAt(trajectory, from), Math.min(timeAt(trajectory, to), trajectory.duration / 2));
  return rateAt(trajectory, nearestMiddle);
}

/** Each line sets the modes that it needs, since a reset forgets them, and uses machine coordinates. */
export function moveLines(mapping: Mapping, trajectory: Trajectory): string[] {
  const { points, from } = trajectory;
  const steps = points.length - 1;
  const lines: string[] = [];
  let start = Math.min(Math.floor(from * steps), steps - 1);
  for (let i = start + 1; i <= steps; i++) {
    const [before, point, after] = [points[start], points[i], points[i + 1]];
    const share = (i - start) / (i - start + 1);
    if (after && jointDistance(jointsAlong({ points: [before, after] }, share), point) < STRAIGHT) continue;
    const length = Math.hypot(...point.map((q, j) => q - before[j]));
    const speed = (topRate(trajectory, start / steps, i / steps) * steps * length) / (i - start);
    start = i;
    const words = point.map((q, j) => mapping.axes[j].slice(-1) + decimal(toMachine(mapping, j, q), 3));
    lines.push(
      `${lines.length === 0 ? "G21G90G94" : ""}G53G1${words.join("")}F${Math.max(1, Math.round(speed * 60_000))}`,
    );
  }
  return lines;
}

/** `options` are the letters of the controller's `OPT` line. */
export function mismatches(
  settings: GrblSettings,
  arm: Arm,
  values: ReadonlyMap<number, number>,
  options: string,
): string[] {
  const found: string[] = [];
  const need = (number: number, suits: (value: number) => boolean, what: string): void => {
    const value = values.get(number);
    if (value === undefined || !suits(value)) found.push(`$${number} is ${value ?? "missing"}, and must ${what}`);
  };
  const atLeast = (number: number, least: number, unit: string): void =>
    need(number, (value) => value >= least - 0.001, `be at least ${decimal(least, 3)} ${unit}`);
  need(13, (value) => value === 0, "be 0, for reports in millimetres");
  need(22, (value) => value % 2 === 1, "switch homing on");
  for (const [j, joint] of createRobot(arm.robot).joints.entries()) {
    const axis = indexOf(settings.axes[j]);
    const ends = [toMachine(settings, j, 0), toMachine(settings, j, joint.upper)];
    atLeast(110 + axis, joint.speed * arm.motion.speed * 60_000, "mm/min for the arm's `speed`");
    atLeast(120 + axis, (arm.motion.acceleration ?? joint.acceleration) * 1000, "mm/s² for its `acceleration`");
    atLeast(130 + axis, Math.max(joint.upper * 1000, ...ends.map(Math.abs)), "mm for its `travel` and `origin`");
  }
  const used = outputsUsed(settings);
  if (used.includes("spindle")) {
    need(32, (value) => value === 0, "be 0, since laser mode turns the spindle output off at rest");
    atLeast(30, 1, "for the spindle output");
  }
  if (used.includes("mist") && !options.includes("M")) found.push("its firmware is built without the mist output");
  return found;
}
