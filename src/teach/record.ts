// Turns where an arm stands into changes of the files. Each pose is kept relative to a frame, so that it moves with it.
import { Quaternion, Vector3 } from "three";
import { compose, invert, type Pose } from "../model/geometry.ts";
import { ArmBody } from "../motion/arm-body.ts";
import type { Draft } from "./files/draft.ts";
import { valueAt } from "./files/yaml-edit.ts";
import { armNamed, frameNamed, type Model, stationNamed } from "./model.ts";
import { refuse } from "./refused.ts";
import type { Change, CommandOf } from "./requests.ts";
import { millimetres, rounded, written, writtenJoints } from "./units.ts";

type Recording = CommandOf<"record" | "record-attach" | "record-stroke">;

/** `at` and `rpy` alone, so that the rest of the entry stays. */
function poseChanges(file: Change["file"], path: Change["path"], frame: Pose, pose: Pose): Change[] {
  const { at, rpy } = written(compose(invert(frame), pose));
  return Object.entries({ at, rpy }).map(([key, value]) => ({ file, path: [...path, key], value }));
}

/** Puts the entry at `path` of cell.yaml at a pose in the world. It stays relative to the frame that it names. */
export function place({ cell }: Model, draft: Draft, path: string[], pose: Pose): Change[] {
  const parent = valueAt(draft.data("cell"), [...path, "frame"]);
  return poseChanges("cell", path, frameNamed(cell, typeof parent === "string" ? parent : "world"), pose);
}

export function record({ cell, part, seats }: Model, draft: Draft, command: Recording, joints: number[]): Change[] {
  const { kinematics, arm } = new ArmBody(armNamed(cell, command.arm));
  const tool = kinematics.forward(joints);
  const station = stationNamed(cell, command.station);
  const seat = seats[station.name];
  const wanted = command.type === "record-stroke" ? "spray-gun" : "parallel-gripper";
  if (arm.tool.type !== wanted)
    refuse(`${arm.name} has no ${wanted === "spray-gun" ? "gun" : "gripper"}. Choose another arm.`);

  if (command.type === "record-stroke") return [strokePoint(draft, command, compose(invert(seat), tool))];
  if (command.type === "record-attach") {
    const operation = part.operations.find(({ name }) => name === command.operation);
    if (operation?.type !== "attach") refuse(`"${command.operation}" is not an attachment without faults.`);
    const path = ["operations", operation.name, "pose"];
    const component = compose(tool, invert(operation.component.grip));
    return [...poseChanges("part", path, seat, component), { file: "part", path: [...path, "frame"] }];
  }
  if (command.as === "grip") {
    const isComponent = station.type === "tray";
    if (isComponent && !part.components.some(({ name }) => name === station.component)) {
      refuse(`The ${part.name} has no component "${station.component}". Add it first.`);
    }
    return poseChanges("part", isComponent ? ["components", station.component, "grip"] : ["body", "grip"], seat, tool);
  }
  const { robot } = kinematics;
  if (robot.configuration(joints) !== robot.configuration(arm.home)) {
    refuse(
      `${arm.name} has its shoulder, elbow or wrist the other way than at home, and a plan never flips them. Come from home.`,
    );
  }
  const path = ["taught", station.name];
  const before = valueAt(draft.data("part"), path);
  const own = { ...(valueAt(before, ["joints"]) as object), [arm.name]: writtenJoints(robot, joints) };
  const frame = valueAt(before, ["frame"]);
  const pose = written(compose(invert(typeof frame === "string" ? frameNamed(cell, frame) : station.pose), tool));
  return [{ file: "part", path, value: JSON.parse(JSON.stringify({ ...(before as object), ...pose, joints: own })) }];
}

function strokePoint(draft: Draft, { operation, fresh }: CommandOf<"record-stroke">, nozzle: Pose): Change {
  const entry = valueAt(draft.data("part"), ["operations", operation]);
  if (valueAt(entry, ["type"]) !== "paint") refuse(`"${operation}" is not a paint operation.`);
  const path = ["operations", operation, "strokes"];
  const direction = new Vector3(0, 0, 1)
    .applyQuaternion(new Quaternion(...nozzle.quaternion))
    .toArray()
    .map(rounded);
  const point = { at: nozzle.position.map(millimetres), direction };
  const strokes = valueAt(entry, ["strokes"]);
  if (!Array.isArray(strokes) || strokes.length === 0) return { file: "part", path, value: [{ points: [point] }] };
  const points = valueAt(strokes.at(-1), ["points"]);
  return fresh || !Array.isArray(points)
    ? { file: "part", path: [...path, strokes.length], value: { points: [point] } }
    : { file: "part", path: [...path, strokes.length - 1, "points", points.length], value: point };
}
