// Whether one arm can do one job: grip the item, stand back from it, and run straight in and out again.
import { Matrix4 } from "three";
import { type Arm, atSlots, type Tool } from "../model/cell.ts";
import { compose, type Pose, poseAt, toMatrix } from "../model/geometry.ts";
import { asGripper } from "../model/gripper.ts";
import type { Item, Standoff } from "../model/part.ts";
import { ArmBody, type Load } from "../motion/arm-body.ts";
import { findConflict } from "../motion/clearance.ts";
import { fingerContacts } from "../motion/grasp.ts";
import { between, linearMove } from "../motion/moves.ts";
import { endOf, reversed, type Trajectory } from "../motion/trajectory.ts";
import { type Hindrance, hindranceOf, mm } from "./findings.ts";
import { itemInPlace, type Job } from "./jobs.ts";
import type { Scenery } from "./surroundings.ts";

export interface Reach {
  job: Job;
  /** Where the arm stands back from the job. */
  joints: number[];
  /** The moves from there to the job: for each slot, or else just once. */
  runs: Trajectory[][];
  /** For each of those, the moves back. */
  exits: Trajectory[][];
  load: Load;
}

/** Fingers centre what they close on, so a grip that is farther off than this would move the item. */
const CENTRED = 0.001;

/** How far back from a grid the arm waits, in approaches. */
const HOVER = 1.2;
/** A move of no length takes less than this, in seconds. */
const NO_TIME = 0.003;

export function loadOf(mounted: Tool, item: Item): Load | Hindrance {
  const tool = asGripper(mounted);
  const contacts = fingerContacts(tool, toMatrix(item.grip), new Matrix4(), item.solids);
  if (!contacts) {
    return {
      cause: `cannot grip the ${item.name}: nothing at its grip fits between fingers that open ${mm(tool.stroke)}`,
      remedy: "Move or turn its `grip` (the fingers close along Y), or use a gripper with a longer stroke.",
    };
  }
  const [low, high] = contacts;
  if (Math.abs(low + high) / 2 > CENTRED) {
    const cause = `would push the ${item.name} ${mm(Math.abs(low + high) / 2)} aside as its fingers close`;
    return { cause, remedy: "Move its `grip` to midway between the faces that the fingers touch." };
  }
  return { ...item, width: high - low };
}

export function backFrom(pose: Pose, standoff: Standoff): Pose {
  return typeof standoff === "number" ? compose(pose, poseAt([0, 0, -standoff])) : compose(poseAt(standoff), pose);
}

const lengthOf = (standoff: Standoff): number => (typeof standoff === "number" ? standoff : Math.hypot(...standoff));

/** The joints that it was taught with choose the turn of each joint that can make more than one. */
const seedFor = ({ name, home }: Arm, { taught }: Job): number[] =>
  Object.entries(taught?.joints ?? {}).find(([arm]) => arm === name)?.[1] ?? home;

export function reachJob(empty: ArmBody, scenery: Scenery, job: Job, approach: number): Reach | Hindrance {
  const { arm, kinematics } = empty;
  if (kinematics.robot.configuration(seedFor(arm, job)) !== kinematics.robot.configuration(arm.home)) {
    const cause = "was taught there with its shoulder, elbow or wrist the other way than at home";
    return { cause, remedy: "Teach it again, coming from home, or change the arm's `home`." };
  }
  return (job.station.slots ? reachSlots : reachSeat)(empty, scenery, job, job.taught?.approach ?? approach);
}

/** The arm waits over the middle of the grid, and goes straight from there to stand back from a slot. */
function reachSlots(empty: ArmBody, scenery: Scenery, job: Job, standBack: Standoff): Reach | Hindrance {
  const { arm, kinematics } = empty;
  const load = loadOf(arm.tool, job.item);
  if ("cause" in load) return load;
  const poses = atSlots(job.station, job.pose);
  const middle = between(poses[0], poses[poses.length - 1], 0.5);
  const joints = kinematics.inverse(backFrom(middle, HOVER * lengthOf(standBack)), seedFor(arm, job));
  if (typeof joints === "string") return hindranceOf(joints, "over the middle of its pattern");
  const items = poses.map((pose) => ({ name: job.item.name, solids: itemInPlace({ ...job, pose }) }));
  const loaded = new ArmBody(arm, load);
  const [runs, exits]: Trajectory[][][] = [[], []];
  for (const [slot, pose] of poses.entries()) {
    const blame = (hindrance: Hindrance): Hindrance => ({
      ...hindrance,
      cause: `${hindrance.cause}, at slot ${slot + 1}`,
    });
    const across = linearMove(kinematics, arm.motion, joints, backFrom(pose, standBack));
    if (typeof across === "string") return blame(hindranceOf(across, "on the way across"));
    // Slots are used in order, so those before are empty on a tray, and full on a pallet.
    const beside = job.type === "tray" ? items.slice(slot + 1) : items.slice(0, slot);
    const reach = reachSeat(empty, scenery, { ...job, pose, beside }, standBack, endOf(across));
    if ("cause" in reach) return blame(reach);
    const conflict =
      findConflict(loaded, across.points, scenery.free) ?? findConflict(empty, across.points, scenery.free);
    if (conflict) return blame(hindranceOf(conflict, "on the way across"));
    runs.push([across, ...reach.runs[0]]);
    exits.push([...reach.exits[0], reversed(across)]);
  }
  return { job, joints, runs, exits, load };
}

function reachSeat(
  empty: ArmBody,
  scenery: Scenery,
  job: Job,
  standBack: Standoff,
  near: number[] = seedFor(empty.arm, job),
): Reach | Hindrance {
  const { arm, kinematics } = empty;
  const there = kinematics.inverse(job.pose, arm.home);
  if (typeof there === "string") return hindranceOf(there, "there");
  const above = `${mm(lengthOf(standBack))} back from it`;
  const joints = kinematics.inverse(backFrom(job.pose, standBack), near);
  if (typeof joints === "string") return { ...hindranceOf(joints, above), distant: false };
  const approach = linearMove(kinematics, arm.motion, joints, job.pose);
  if (typeof approach === "string") return hindranceOf(approach, "on the way in");
  const load = loadOf(arm.tool, job.item);
  if ("cause" in load) return load;

  const loaded = new ArmBody(arm, load);
  const { name, pose } = job.station;
  const whileHeld = scenery.atWork(name, pose, job.beside);
  const whileOpen = scenery.atWork(name, pose, [...job.beside, { name: job.item.name, solids: itemInPlace(job) }]);
  const onTheWay = findConflict(loaded, approach.points, whileHeld) ?? findConflict(empty, approach.points, whileOpen);
  if (onTheWay) return hindranceOf(onTheWay, "on the way in");
  for (const body of halfOpen(arm, load)) {
    const closing = findConflict(body, [endOf(approach)], whileHeld);
    if (closing) return hindranceOf(closing, "as the gripper closes");
  }
  const waiting = findConflict(loaded, [joints], scenery.free) ?? findConflict(empty, [joints], scenery.free);
  if (waiting)
    return { ...hindranceOf(waiting, above), remedy: "Lengthen the part's `approach`, or move one of them." };
  const exit = wayOut(empty, job, approach);
  if (!Array.isArray(exit)) return exit;
  for (const { points } of job.taught?.retreat === undefined ? [] : exit) {
    const conflict = findConflict(loaded, points, whileHeld) ?? findConflict(empty, points, whileOpen);
    if (conflict) return hindranceOf(conflict, "on the way out");
  }
  return { job, joints, runs: [[approach]], exits: [exit], load };
}

/** Back the way that it came; or straight to a taught retreat, and from there to where it stood back. */
function wayOut({ arm, kinematics }: ArmBody, { pose, taught }: Job, approach: Trajectory): Trajectory[] | Hindrance {
  if (taught?.retreat === undefined) return [reversed(approach)];
  const out = linearMove(kinematics, arm.motion, endOf(approach), backFrom(pose, taught.retreat));
  if (typeof out === "string") return hindranceOf(out, "on the way out");
  const back = linearMove(kinematics, arm.motion, approach.points[0], kinematics.forward(endOf(out)));
  if (typeof back === "string") return hindranceOf(back, "on the way out");
  return back.duration > NO_TIME ? [out, reversed(back)] : [out];
}

/** The gripper at openings so close together that its fingers cover all the space they pass through. */
function* halfOpen(arm: Arm, load: Load): Iterable<ArmBody> {
  const { finger, stroke } = asGripper(arm.tool);
  const step = 2 * finger[1];
  for (let width = load.width + step; width < stroke; width += step) {
    yield new ArmBody(arm, { ...load, solids: [], width });
  }
}
