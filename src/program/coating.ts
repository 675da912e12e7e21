// One coat by one arm at one station: the strokes that it can follow, in order, with the moves between them.
import type { Arm, GunTool } from "../model/cell.ts";
import { IDENTITY, poseAt, type Solid } from "../model/geometry.ts";
import type { Finish } from "../model/part.ts";
import { radians } from "../model/schema/common.ts";
import { ArmBody } from "../motion/arm-body.ts";
import { jointMove } from "../motion/moves.ts";
import { findRoute } from "../motion/route.ts";
import { armSweep, type Sweep } from "../motion/sweep.ts";
import { endOf, reversed, startOf } from "../motion/trajectory.ts";
import type { Painting } from "../paint/finish.ts";
import { Film, type GunPose, type MotionLimits, orderStrokes, planStrokes, type Stroke } from "../paint/index.ts";
import { type Hindrance, hindranceOf } from "./findings.ts";
import { GunArm, type GunPath } from "./gun-path.ts";
import type { Layout, Seat } from "./layout.ts";
import type { DeviceCommand } from "./steps.ts";
import { Scenery } from "./surroundings.ts";

/** It starts and ends at the arm's home. */
export interface Coating {
  arm: Arm;
  finish: Finish;
  station: Seat["station"];
  /** The part's frame there. */
  seat: Seat["pose"];
  /** In order, in the part's frame. */
  strokes: Stroke[];
  /** Why the arm cannot follow each stroke that is missing. */
  leftOut: Hindrance[];
  commands: DeviceCommand[];
  space: Sweep[];
  /** What all its coats should give. `inSpec` is of the surface in the gun's sight; `unreachable` is in m². */
  figures: { mean: number; inSpec: number; unreachable: number; ruleViolations: number };
}

interface Followed {
  paths: GunPath[];
  leftOut: Hindrance[];
  mean: number;
  inSpec: number;
  unreachable: number;
}

/** The share of the strokes that may be left out. The film's figures then show what that costs. */
const MOST_LEFT_OUT = 0.25;

/** They turn a joint's acceleration into limits for the nozzle: the metres that it acts through, and the seconds in which the gun takes up a turn. */
const SHORTEST_LEVER = 0.12;
const TURN_ONSET = 0.04;
const TILTS = [45, 15, 0].map(radians);
const GOOD_ENOUGH = 0.9;

const FIXED_FAN: Hindrance = {
  cause: "cannot turn its fan across the strokes",
  remedy: "Turn the station so that the strokes run along the gantry's Y axis, or use a round (parabolic) footprint.",
};

export function planCoating(
  layout: Layout,
  arm: Arm,
  tool: GunTool,
  seat: Seat,
  finish: Finish,
  painting: Painting,
): Coating | Hindrance {
  const { gun, job } = painting;
  const body = new ArmBody(arm);
  const { robot } = body.kinematics;
  const freeRoll = gun.width === gun.depth && gun.betaAcross === gun.betaAlong;
  const holder = new GunArm(body, new Scenery(layout, arm).free, seat.pose, freeRoll);
  const { paths, leftOut, mean, inSpec, unreachable } = bestStrokes(holder, painting, finish);
  const strokes = paths.map(({ stroke }) => stroke);
  if (strokes.length === 0 || leftOut.length > MOST_LEFT_OUT * (strokes.length + leftOut.length)) {
    const [first = hindranceOf("out of reach", "with its gun")] = leftOut;
    return robot.family === "gantry" && !freeRoll && leftOut[0]?.distant ? FIXED_FAN : first;
  }

  const jointsAt = new Map<GunPose, number[]>();
  strokes.forEach(({ points }, i) => {
    jointsAt.set(points[0], startOf(paths[i].trajectory)).set(points[points.length - 1], endOf(paths[i].trajectory));
  });
  const travel = (from: GunPose, to: GunPose): number =>
    jointMove(robot, arm.motion, jointsAt.get(from) ?? arm.home, jointsAt.get(to) ?? arm.home).duration;
  const order = orderStrokes(strokes, gun, job, { travel, start: holder.home, finish: holder.home });

  const commands: DeviceCommand[] = [];
  let at = arm.home;
  for (const step of [...order.steps, undefined]) {
    const path = step && (step.reversed ? backwards(paths[step.index]) : paths[step.index]);
    const legs = findRoute(body, at, path ? startOf(path.trajectory) : arm.home, holder.around);
    if (!Array.isArray(legs)) return hindranceOf(legs, "between two strokes, and has no way round");
    commands.push(...legs.map((trajectory): DeviceCommand => ({ type: "move", arm: arm.name, trajectory })));
    if (!path) break;
    commands.push({ type: "stroke", arm: arm.name, ...path, gun: { lead: tool.lead, extraction: tool.extraction } });
    at = endOf(path.trajectory);
  }

  // Other arms keep out of the spray too.
  const spray: Solid = {
    shape: { type: "cylinder", radius: gun.width / 2, height: gun.standoff },
    pose: poseAt([0, 0, gun.standoff / 2]),
  };
  const spraying = new ArmBody(arm, { name: "spray", solids: [spray], grip: IDENTITY, width: 0 });
  const moves = commands.flatMap((command) => ("trajectory" in command ? [command.trajectory.points] : []));
  const figures = { mean, inSpec, unreachable, ruleViolations: order.violations };
  return {
    arm,
    finish,
    station: seat.station,
    seat: seat.pose,
    strokes: order.strokes,
    leftOut,
    commands,
    space: [armSweep(spraying, moves)],
    figures,
  };
}

/** Leaning the gun suits the surface and taxes the wrist, so where the film is poor, less of it is tried. */
function bestStrokes(holder: GunArm, painting: Painting, finish: Finish): Followed {
  const { arm, kinematics } = holder.body;
  const asked = painting.job.limits;
  const limits = {
    ...asked,
    speed: Math.min(asked.speed, arm.motion.linearSpeed),
    acceleration: Math.min(asked.acceleration, arm.motion.linearAcceleration),
  };
  const weakest = arm.motion.acceleration ?? Math.min(...kinematics.robot.joints.map((joint) => joint.acceleration));
  if (arm.robot.model === "gantry") {
    const upright = { direction: holder.home.direction, tilt: 0, acceleration: Math.min(limits.acceleration, weakest) };
    return follow(holder, painting, finish, { ...limits, ...upright });
  }
  limits.acceleration = Math.min(limits.acceleration, weakest * SHORTEST_LEVER);
  limits.turnRate = Math.min(limits.turnRate, weakest * TURN_ONSET);
  let best = follow(holder, painting, finish, limits);
  for (const tilt of TILTS.filter((one) => one < asked.tilt)) {
    if (best.inSpec >= Math.max(finish.accept, GOOD_ENOUGH)) break;
    const other = follow(holder, painting, finish, { ...limits, tilt });
    if (other.inSpec > best.inSpec) best = other;
  }
  return best;
}

function follow(holder: GunArm, { mesh, gun, job }: Painting, finish: Finish, limits: MotionLimits): Followed {
  const plan = planStrokes(mesh, gun, { ...job, limits }, { reachable: (pose) => holder.reaches(pose) });
  const tried = plan.strokes.map((stroke) => holder.follow(stroke));
  const paths = tried.flatMap((one) => ("cause" in one ? [] : one));
  const film = new Film(mesh, gun, job, { spacing: gun.width / 10 });
  film.paint(
    paths.map(({ stroke }) => stroke),
    finish.job.coats,
  );
  const { mean, inSpec } = film.statistics().reachable;
  const leftOut = tried.flatMap((one) => ("cause" in one ? one : []));
  return { paths, leftOut, mean, inSpec, unreachable: plan.unreachable.area };
}

function backwards({ trajectory, spans }: GunPath): Omit<GunPath, "stroke"> {
  return {
    trajectory: reversed(trajectory),
    spans: spans.map(([from, to]): [number, number] => [1 - to, 1 - from]).reverse(),
  };
}
