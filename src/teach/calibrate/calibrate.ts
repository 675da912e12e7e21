// From touches to a result with its residual, and to the changes of cell.yaml that put it in force.
import { Quaternion, Vector3 } from "three";
import { compose, invert, type Pose, poseAt, toPose, type Vec3 } from "../../model/geometry.ts";
import { stationPath } from "../../model/read-cell.ts";
import { metres, toVec3 } from "../../model/schema/common.ts";
import { ArmBody } from "../../motion/arm-body.ts";
import { mm } from "../../program/findings.ts";
import type { Calibration } from "../api.ts";
import type { Draft } from "../files/draft.ts";
import { armNamed, type Model, stationNamed } from "../model.ts";
import { place } from "../record.ts";
import { refuse } from "../refused.ts";
import type { Change, CommandOf } from "../requests.ts";
import { degrees, millimetres, written } from "../units.ts";
import { type FrameFit, fitPoints, frameFrom } from "./frame.ts";
import { fitTool } from "./tool.ts";

type Calibrating = CommandOf<`calibrate-${string}`>;

interface Found {
  result: string;
  errors: number[];
  residual: number;
  changes: Change[];
}

export function calibrate(
  model: Model,
  draft: Draft,
  command: Calibrating,
): { calibration: Calibration; changes: Change[] } {
  const { result, errors, residual, changes } = find(model, draft, command);
  return { calibration: { result, errors: errors.map(millimetres), residual: millimetres(residual) }, changes };
}

function find(model: Model, draft: Draft, command: Calibrating): Found {
  const { kinematics, arm } = new ArmBody(armNamed(model.cell, command.arm));
  if (command.touches.some(({ length }) => length !== arm.home.length)) refuse(`These touches are not of ${arm.name}.`);
  const pointer = metres(command.pointer);
  if (command.type === "calibrate-tool") {
    const flanges = command.touches.map((joints) => {
      kinematics.set(joints);
      return toPose(kinematics.flange);
    });
    const { point, uncertainty, ...fit } = fitTool(flanges);
    const [x, y, length] = [point[0], point[1], point[2] - pointer].map(millimetres);
    if (length <= 0)
      refuse(`These touches put the tool point ${-length} mm behind the flange. Touch one fixed tip in all of them.`);
    const result = `The tool point is ${length} mm from the flange, offset by ${x}, ${y} mm, each ± ${millimetres(uncertainty)} mm.`;
    const path = ["tools", arm.tool.name];
    const changes: Change[] = [
      { file: "cell", path: [...path, "length"], value: length },
      { file: "cell", path: [...path, "offset"], value: [x, y] },
    ];
    return { ...fit, result, changes };
  }
  const tips = command.touches.map((joints) => compose(kinematics.forward(joints), poseAt([0, 0, pointer])).position);
  if (command.type === "calibrate-pattern") return pattern(model, draft, command, tips);
  const fit = command.type === "calibrate-fit" ? fitPoints(command.modelled.map(toVec3), tips) : frameFrom(tips);
  return reframe(model, draft, command.frame, fit);
}

function reframe(model: Model, draft: Draft, name: string, { pose, ...fit }: FrameFit): Found {
  if (name === "world" || name === "part") refuse(`"${name}" cannot be taught. Name another frame.`);
  const { stations, conveyors, frames } = model.cell;
  const station = [...stations, ...conveyors].find((one) => one.name === name);
  const changes = place(model, draft, station ? [...stationPath(station), "pose"] : ["frames", name], pose);
  const { at, rpy } = written(pose);
  const before: Pose | undefined = Object.hasOwn(frames, name) ? frames[name] : undefined;
  const shift = before && new Vector3(...before.position).distanceTo(new Vector3(...pose.position));
  const turn = before && degrees(new Quaternion(...before.quaternion).angleTo(new Quaternion(...pose.quaternion)));
  const moved =
    shift === undefined ? "" : ` It has moved by ${mm(shift)} and ${turn}°, and all that is on it moves too.`;
  return { ...fit, changes, result: `"${name}" is at ${at.join(", ")} mm, turned ${rpy.join(", ")}°.${moved}` };
}

/** The first slot, the last of its row, and the last of its column. They give the station's pose as well as the pitch. */
function pattern(model: Model, draft: Draft, { station, counts }: CommandOf<"calibrate-pattern">, tips: Vec3[]): Found {
  const { type, pose: before } = stationNamed(model.cell, station);
  if (type !== "tray" && type !== "pallet")
    refuse(`"${station}" is a ${type}, and only trays and pallets have a pattern.`);
  if (counts.includes(1)) refuse("Three corners need two slots or more each way. Type the pitch of a single row.");
  const { pose: found, ...fit } = frameFrom(tips);
  // Rows that are counted the other way round would turn the frame over.
  const over =
    compose(invert(before), found, poseAt([0, 0, 1])).position[2] < compose(invert(before), found).position[2];
  const pose = over ? compose(found, poseAt([0, 0, 0], [Math.PI, 0, 0])) : found;
  const pitch = [0, 1].map((k) =>
    millimetres(compose(invert(pose), poseAt(tips[k + 1])).position[k] / (counts[k] - 1)),
  );
  const framed = reframe(model, draft, station, { pose, ...fit });
  const path = ["stations", station];
  const counted = ["sensor", "capacity"].map((key): Change => ({ file: "cell", path: [...path, key] }));
  return {
    ...framed,
    result: `${counts.join(" × ")} slots, ${pitch.join(" and ")} mm apart. ${framed.result}`,
    changes: [...framed.changes, { file: "cell", path: [...path, "pattern"], value: { counts, pitch } }, ...counted],
  };
}
