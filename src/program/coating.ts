// One coat by one arm at one station: the strokes that it can follow, in order, with the moves between them.
import type { Arm, GunTool } from "../model/cell.ts";
import { IDENTITY, poseAt, type Solid } from "../model/geometry.ts";
import type { Finish } from "../model/part.ts";
import { ArmBody } from "../motion/arm-body.ts";
import { jointMove } from "../motion/moves.ts";
import { findRoute } from "../motion/route.ts";
import { armSweep, type Sweep } from "../motion/sweep.ts";
import { endOf, reversed, startOf } from "../motion/trajectory.ts";
import type { Painting } from "../paint/finish.ts";
import { Film, type GunPose, orderStrokes, planStrokes, type Stroke } from "../paint/index.ts";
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
  strokes: Stroke[];
  paths: GunPath[];
  leftOut: Hindrance[];
  unreachable: number;
}

/** How many times the strokes are planned, each time within lower limits, until the arm can keep their speeds. */
const TRIES = 4;
/** The share of the strokes that may be left out. The film's figures then show what that costs. */
const MOST_LEFT_OUT = 0.25;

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
  const { mesh, gun, job } = painting;
  const body = new ArmBody(arm);
  const { robot } = body.kinematics;
  const freeRoll = gun.width === gun.depth && gun.betaAcross === gun.betaAlong;
  const holder = new GunArm(body, new Scenery(layout, arm).free, seat.pose, freeRoll);
  const { strokes, paths, leftOut, unreachable } = followedStrokes(holder, painting);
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
  const film = new Film(mesh, gun, job, { spacing: gun.width / 10 });
  film.paint(order.strokes, finish.job.coats);
  const { mean, inSpec } = film.statistics().reachable;
  const figures = { mean, inSpec, unreachable, ruleViolations: order.violations };
  return {
    arm,
    finish,
    station: seat.station,
    strokes: order.strokes,
    leftOut,
    commands,
    space: [armSweep(spraying, moves)],
    figures,
  };
}

function followedStrokes(holder: GunArm, { mesh, gun, job }: Painting): Followed {
  const { arm } = holder.body;
  let limits = {
    ...job.limits,
    speed: Math.min(job.limits.speed, arm.motion.linearSpeed),
    acceleration: Math.min(job.limits.acceleration, arm.motion.linearAcceleration),
    ...(arm.robot.model === "gantry" && { direction: holder.home.direction, tilt: 0 }),
  };
  for (let tries = 1; ; tries++) {
    const plan = planStrokes(mesh, gun, { ...job, limits }, { reachable: (pose) => holder.reaches(pose) });
    const followed: Followed = { strokes: [], paths: [], leftOut: [], unreachable: plan.unreachable.area };
    for (const stroke of plan.strokes) {
      const path = holder.follow(stroke);
      if ("cause" in path) followed.leftOut.push(path);
      else {
        followed.strokes.push(stroke);
        followed.paths.push(path);
      }
    }
    const over = Math.max(0, ...followed.leftOut.map(({ tooFast = 0 }) => tooFast));
    if (over === 0 || tries === TRIES) return followed;
    const share = Math.max(0.5, 0.9 / over);
    const { speed, acceleration, turnRate } = limits;
    limits = {
      ...limits,
      speed: speed * Math.sqrt(share),
      acceleration: acceleration * share,
      turnRate: turnRate * share,
    };
  }
}

function backwards({ trajectory, spans }: GunPath): GunPath {
  return {
    trajectory: reversed(trajectory),
    spans: spans.map(([from, to]): [number, number] => [1 - to, 1 - from]).reverse(),
  };
}
