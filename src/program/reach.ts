// Whether one arm can do one job: grip the item, stand back from it, and run straight in and out again.
import { Matrix4 } from "three";
import type { Arm, Tool } from "../model/cell.ts";
import { compose, poseAt, toMatrix } from "../model/geometry.ts";
import { asGripper } from "../model/gripper.ts";
import type { Item } from "../model/part.ts";
import { ArmBody, type Load } from "../motion/arm-body.ts";
import { findConflict } from "../motion/clearance.ts";
import { fingerContacts } from "../motion/grasp.ts";
import { linearMove } from "../motion/moves.ts";
import { endOf, type Trajectory } from "../motion/trajectory.ts";
import { type Hindrance, hindranceOf, mm } from "./findings.ts";
import { itemInPlace, type Job } from "./jobs.ts";
import type { Scenery } from "./surroundings.ts";

export interface Reach {
  job: Job;
  /** Where the arm stands back from the job. */
  joints: number[];
  approach: Trajectory;
  load: Load;
}

/** Fingers centre what they close on, so a grip that is farther off than this would move the item. */
const CENTRED = 0.001;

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

export function reachJob(empty: ArmBody, scenery: Scenery, job: Job, standBack: number): Reach | Hindrance {
  const { arm, kinematics } = empty;
  const there = kinematics.inverse(job.pose, arm.home);
  if (typeof there === "string") return hindranceOf(there, "there");
  const above = `${mm(standBack)} back from it`;
  const joints = kinematics.inverse(compose(job.pose, poseAt([0, 0, -standBack])), arm.home);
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
  return { job, joints, approach, load };
}

/** The gripper at openings so close together that its fingers cover all the space they pass through. */
function* halfOpen(arm: Arm, load: Load): Iterable<ArmBody> {
  const { finger, stroke } = asGripper(arm.tool);
  const step = 2 * finger[1];
  for (let width = load.width + step; width < stroke; width += step) {
    yield new ArmBody(arm, { ...load, solids: [], width });
  }
}
