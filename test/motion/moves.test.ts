import { Line3, Vector3 } from "three";
import { describe, expect, it } from "vitest";
import type { Arm } from "../../src/model/cell.ts";
import { compose, IDENTITY, poseAt, type Solid, type Vec3 } from "../../src/model/geometry.ts";
import { ArmBody } from "../../src/motion/arm-body.ts";
import { findConflict } from "../../src/motion/clearance.ts";
import { Collider } from "../../src/motion/collision/collider.ts";
import { distance } from "../../src/motion/collision/distance.ts";
import { jointMove, linearMove } from "../../src/motion/moves.ts";
import { findRoute } from "../../src/motion/route.ts";
import { armSweep, sweepsMeet } from "../../src/motion/sweep.ts";
import {
  endOf,
  jointDistance,
  jointsAlong,
  jointsAt,
  remainder,
  startOf,
  type Trajectory,
} from "../../src/motion/trajectory.ts";
import { seededRange } from "../support/random.ts";

const radians = (degrees: number[]) => degrees.map((angle) => (angle * Math.PI) / 180);
const common = {
  name: "arm",
  base: IDENTITY,
  tool: { name: "g", type: "parallel-gripper", length: 0.12, stroke: 0.05, speed: 0.1, finger: [0.02, 0.008, 0.05] },
  motion: { speed: 0.7, linearSpeed: 0.3, linearAcceleration: 1.5 },
} satisfies Partial<Arm>;
const UR: Arm = { ...common, robot: { model: "ur5e" }, home: radians([0, -90, 90, -90, -90, 0]) };
const ARMS: Arm[] = [
  UR,
  { ...common, robot: { model: "ar4-mk3" }, home: radians([0, 15, 5, 0, 60, 0]) },
  { ...common, robot: { model: "gantry", travel: [1, 0.8, 0.5] }, home: [0.5, 0.4, 0.25] },
];
const cube = (centre: Vec3, side: number): Solid => ({
  shape: { type: "box", size: [side, side, side] },
  pose: poseAt(centre),
});

/** The greatest speed and acceleration of each column, by finite differences. */
function peaks({ duration }: Trajectory, at: (time: number) => number[]) {
  const step = duration / 24;
  const rows = Array.from({ length: 27 }, (_, i) => at((i - 1) * step));
  const most = (values: number[]) => Math.max(...values.map(Math.abs));
  return rows[0].map((_, j) => ({
    speed: most(rows.slice(1).map((q, i) => (q[j] - rows[i][j]) / step)),
    acceleration: most(rows.slice(2).map((q, i) => (q[j] - 2 * rows[i + 1][j] + rows[i][j]) / step ** 2)),
  }));
}

/** The least gap along a path, by brute force. */
function leastGap(body: ArmBody, points: number[][], others: Collider[], samples = 600) {
  let least = Number.POSITIVE_INFINITY;
  for (let i = 0; i <= samples; i++) {
    body.set(jointsAlong({ points }, i / samples));
    for (const { collider, link } of body.pieces) {
      if (link > 0) for (const other of others) least = Math.min(least, distance(collider, other, least));
    }
  }
  return least;
}

describe.each(ARMS)("moves of a $robot.model", (arm) => {
  const { kinematics } = new ArmBody(arm);
  const { robot } = kinematics;
  const usedShare = (move: Trajectory) =>
    Math.max(
      ...peaks(move, (time) => jointsAt(move, time)).flatMap(({ speed, acceleration }, j) => [
        speed / (0.7 * robot.joints[j].speed),
        acceleration / robot.joints[j].acceleration,
      ]),
    );

  it("use the joints' limits to the full in a joint move, and never pass them", () => {
    const random = seededRange(1);
    for (let i = 0; i < 40; i++) {
      const to = robot.joints.map(({ lower, upper }) => random(lower, upper));
      const move = jointMove(robot, arm.motion, arm.home, to);
      expect(usedShare(move)).toBeLessThan(1.0001);
      expect(usedShare(move)).toBeGreaterThan(0.9);
      expect(jointDistance(jointsAt(move, move.duration), to)).toBeLessThan(1e-12);
    }
  });

  it("keep a straight move on its line, within its limits and in one configuration", () => {
    const random = seededRange(2);
    const start = kinematics.forward(arm.home);
    for (let i = 0; i < 25; i++) {
      const end = compose(start, poseAt([random(-0.08, 0.08), random(-0.08, 0.08), random(-0.04, 0.08)]));
      const move = linearMove(kinematics, arm.motion, arm.home, end);
      if (typeof move === "string") expect.unreachable(move);
      const line = new Line3(new Vector3(...start.position), new Vector3(...end.position));
      const tip = (time: number) => new Vector3(...kinematics.forward(jointsAt(move, time)).position);
      for (let time = 0; time < move.duration; time += move.duration / 37) {
        expect(line.closestPointToPoint(tip(time), true, new Vector3()).distanceTo(tip(time))).toBeLessThan(5e-5);
        expect(robot.configuration(jointsAt(move, time))).toBe(robot.configuration(arm.home));
      }
      expect(usedShare(move)).toBeLessThan(1.02);
      const [along] = peaks(move, (time) => [tip(time).distanceTo(line.start)]);
      expect(along.speed).toBeLessThan(0.3 * 1.001);
      expect(along.acceleration).toBeLessThan(1.5 * 1.02);
    }
  });
});

describe("a straight move", () => {
  const { kinematics } = new ArmBody(UR);

  it("is refused when it leaves the arm's reach", () => {
    const far = compose(poseAt([-1, 0, 0]), kinematics.forward(UR.home));
    expect(["out of reach", "singularity"]).toContain(linearMove(kinematics, UR.motion, UR.home, far));
  });

  it("is refused when it passes through the wrist singularity", () => {
    const [from, to] = [-10, 10].map((wrist) => radians([0, -90, 90, -90, wrist, 0]));
    expect(linearMove(kinematics, UR.motion, from, kinematics.forward(to))).toBeTypeOf("string");
  });

  it("can be resumed from any point on it, and from none off it", () => {
    const move = linearMove(kinematics, UR.motion, UR.home, compose(kinematics.forward(UR.home), poseAt([0, 0, 0.1])));
    if (typeof move === "string") expect.unreachable(move);
    const stopped = jointsAlong(move, 0.37);
    const rest = remainder(move, stopped, 1e-3) ?? expect.unreachable();
    expect(jointDistance(startOf(rest), stopped)).toBeLessThan(1e-9);
    expect(endOf(rest)).toEqual(endOf(move));
    expect(remainder(move, stopped.with(0, stopped[0] + 0.01), 1e-3)).toBeUndefined();
  });
});

describe("clearance", () => {
  const body = new ArmBody(UR);
  const [from, to] = [-50, 60].map((base) => UR.home.with(0, (base * Math.PI) / 180));

  it("agrees with dense sampling on small obstacles near a sweep", () => {
    const random = seededRange(3);
    const verdicts = Array.from({ length: 60 }, () => {
      const collider = Collider.of(cube([random(-0.7, -0.2), random(-0.6, 0.4), random(0.3, 0.7)], 0.002));
      const gap = leastGap(body, [from, to], [collider]);
      const conflict = findConflict(body, [from, to], { blockers: [{ name: "pin", collider }], clearance: 0.01 });
      if (gap < 0.01) expect(conflict?.blocker).toBe("pin");
      if (gap > 0.011) expect(conflict).toBeUndefined();
      return conflict === undefined;
    });
    expect(new Set(verdicts).size).toBe(2);
  });

  it("covers what the gripper holds", () => {
    const rod: Solid = { shape: { type: "box", size: [0.02, 0.02, 0.3] }, pose: poseAt([0, 0, 0.15]) };
    const loaded = new ArmBody(UR, { name: "rod", solids: [rod], grip: IDENTITY, width: 0.02 });
    const around = {
      blockers: [{ name: "post", collider: Collider.of(cube([-0.49, -0.13, 0.15], 0.05)) }],
      clearance: 0.01,
    };
    expect(findConflict(body, [from, to], around)).toBeUndefined();
    expect(findConflict(loaded, [from, to], around)).toMatchObject({ piece: "rod", blocker: "post" });
  });

  it("finds an arm folded into itself", () => {
    const folded = radians([0, -90, 170, -90, -90, 0]);
    expect(findConflict(body, [UR.home, folded], { blockers: [], clearance: 0.01 })?.blocker).toMatch(/^its own/);
  });

  it("goes round a wall that blocks the direct move", () => {
    const wall = Collider.of({ shape: { type: "box", size: [0.5, 0.02, 0.45] }, pose: poseAt([-0.6, -0.13, 0.225]) });
    expect(leastGap(body, [from, to], [wall])).toBe(0);
    const legs = findRoute(body, from, to, { blockers: [{ name: "wall", collider: wall }], clearance: 0.01 });
    if (!Array.isArray(legs)) expect.unreachable();
    expect([...legs.map(startOf), to]).toEqual([from, ...legs.map(endOf)]);
    for (const { points } of legs) expect(leastGap(body, points, [wall])).toBeGreaterThanOrEqual(0.01);
  });
});

describe("two arms' sweeps", () => {
  it("meet whenever some pair of positions is too close, and not when all are well apart", () => {
    const random = seededRange(4);
    const one = new ArmBody(UR);
    const verdicts = Array.from({ length: 16 }, () => {
      const other = new ArmBody({ ...UR, base: poseAt([random(-1.4, -0.95), random(-0.3, 0.3), 0], [0, 0, Math.PI]) });
      const [a, b] = [0, 1].map(() => [0, 1].map(() => UR.home.map((q) => q + random(-0.3, 0.3))));
      let gap = Number.POSITIVE_INFINITY;
      for (let i = 0; i <= 30; i++) {
        other.set(jointsAlong({ points: b }, i / 30));
        gap = Math.min(
          gap,
          leastGap(
            one,
            a,
            other.pieces.map(({ collider }) => collider),
            30,
          ),
        );
      }
      const meet = sweepsMeet(armSweep(one, [a]), armSweep(other, [b]), 0.01);
      if (gap <= 0.01) expect(meet).toBe(true);
      if (gap > 0.04) expect(meet).toBe(false);
      return meet;
    });
    expect(new Set(verdicts).size).toBe(2);
  });
});
