// The follower against the emulated firmware, on exact time.
import { describe, expect, it } from "vitest";
import { Follower } from "../../../drivers/ar4/follower.ts";
import { paced } from "../../../drivers/ar4/pace.ts";
import { STEPS_PER_DEGREE } from "../../../drivers/ar4/protocol.ts";
import { Axis } from "../../../sim/emulators/ar4/axis.ts";
import { jointMove } from "../../../src/motion/moves.ts";
import { DEGREE } from "../../../src/motion/robots/robot.ts";
import { endOf, jointDistance, remainder, startOf, type Trajectory } from "../../../src/motion/trajectory.ts";
import { armCell } from "../../contracts/arm-rigs.ts";
import { seededRange } from "../../support/random.ts";

const { kinematics, model, straight, strayed, swing } = armCell("ar4");
const STEPS = STEPS_PER_DEGREE.mk3;

/** `gap` gives the seconds from each exchange to the next. `pause` is what the driver expects of them. */
function lead(move: Trajectory, gap: (time: number) => number, pause = 0.06, brakeAt = Infinity, usual = 0.012) {
  const margin = move.kind === "linear" ? 0.001 : 0.006;
  const pace = paced(move, kinematics, { pause, margin, longest: Infinity });
  const follower = new Follower(
    pace,
    STEPS.map((steps) => DEGREE / steps),
  );
  const axes = startOf(move).map((q, j) => new Axis(STEPS[j], 0, 1, q / DEGREE));
  for (const axis of axes) axis.setEncoder(axis.angle);
  const trail = [startOf(move)];
  let [time, elapsed, worstError] = [0, 0.012, 0];
  for (let seen = trail[0]; !follower.arrived(seen) || axes.some(({ speed }) => speed !== 0); time += elapsed) {
    if (time >= brakeAt) follower.brake();
    seen = axes.map(({ steps }, j) => (steps / STEPS[j]) * DEGREE);
    const targets = follower.advance(seen, elapsed, usual);
    for (const [j, axis] of axes.entries()) axis.aim(Math.round((targets[j] / DEGREE) * STEPS[j]));
    worstError = Math.max(worstError, ...follower.errors);
    if (follower.stuck) throw new Error("stuck");
    elapsed = gap(time);
    for (const axis of axes) axis.run(elapsed);
    trail.push(axes.map(({ angle }) => angle * DEGREE));
  }
  return { time, worstError, end: trail[trail.length - 1], off: strayed(move, trail) };
}

function moves(count: number) {
  const random = seededRange(7);
  return Array.from({ length: count }, () => [
    jointMove(
      kinematics.robot,
      model.motion,
      model.home,
      model.home.map((q) => q + random(-0.7, 0.7)),
    ),
    straight([random(-0.06, 0.06), random(-0.06, 0.06), random(-0.08, 0.04)]),
  ]).flat();
}

describe("an AR4 that is led by streamed targets", () => {
  it("keeps within 2 mm of a joint move and 0.5 mm of a straight one, and takes at most a seventh longer", () => {
    const random = seededRange(1);
    const worst = { joint: 0, linear: 0, time: 0 };
    for (const move of moves(20)) {
      const { off, time, end } = lead(move, () => random(0.01, 0.014));
      worst[move.kind] = Math.max(worst[move.kind], off);
      worst.time = Math.max(worst.time, time / move.duration);
      expect(jointDistance(end, endOf(move))).toBeLessThan(0.08 * DEGREE);
    }
    expect(worst.joint).toBeLessThan(2);
    expect(worst.linear).toBeLessThan(0.5);
    expect(worst.time).toBeLessThan(8 / 7);
  });

  it("slows down along its path, with no following error, when the host is often late", () => {
    const random = seededRange(2);
    const worst = { joint: 0, linear: 0 };
    for (const move of moves(8)) {
      const { off, end, worstError } = lead(move, () => (random() < 0.02 ? random(0.1, 1) : 0.012), 1);
      worst[move.kind] = Math.max(worst[move.kind], off);
      expect(jointDistance(end, endOf(move))).toBeLessThan(0.08 * DEGREE);
      expect(worstError).toBeLessThan(1 * DEGREE);
    }
    expect(worst.joint).toBeLessThan(10);
    expect(worst.linear).toBeLessThan(1.5);
  });

  it("slows down along its path when every exchange is slow", () => {
    const random = seededRange(3);
    for (const move of moves(4)) {
      const { off, end } = lead(move, () => random(0.3, 1.5), 2, Infinity, 0.9);
      expect(jointDistance(end, endOf(move))).toBeLessThan(0.08 * DEGREE);
      expect(off).toBeLessThan(move.kind === "joint" ? 10 : 2.5);
    }
  });

  it("regains its path after a pause that it did not expect, and does not call that a following error", () => {
    const { end, worstError, off } = lead(swing, (time) => (time > 1.4 && time < 1.5 ? 2 : 0.012));
    expect(off).toBeGreaterThan(10);
    expect(worstError).toBeLessThan(1 * DEGREE);
    expect(jointDistance(end, endOf(swing))).toBeLessThan(0.08 * DEGREE);
  });

  it("comes to rest on its path wherever it is told to brake", () => {
    for (const [i, move] of moves(8).entries()) {
      const { end } = lead(move, () => 0.012, 0.06, ((i % 5) * move.duration) / 12);
      expect(remainder(move, end, 0.08 * DEGREE)?.from).toBeLessThan(0.8);
    }
  });
});
