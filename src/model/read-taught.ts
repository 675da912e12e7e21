// Reads the poses that a part file has taught at stations.
import { Quaternion, Vector3 } from "three";
import { isSliding } from "./cell.ts";
import type { Standoff, Taught } from "./part.ts";
import type { CellReading } from "./read-cell.ts";
import { metres, radians, toVec3 } from "./schema/common.ts";
import { taughtPose } from "./schema/part-file.ts";
import type { SourceFile } from "./source-file.ts";
import { checkReference, section } from "./validate.ts";

export function readTaught(source: SourceFile, { cell, frames, stationNames }: CellReading): Taught[] {
  return section(source, "taught", taughtPose).entries.flatMap(([station, { frame = station, ...entry }]) => {
    const path = ["taught", station];
    if (!checkReference(source, path, "station", station, stationNames)) return [];
    const turn = new Quaternion(...frames.place(source, path, { frame, at: [0, 0, 0], rpy: [0, 0, 0] }).quaternion);
    const [approach, retreat] = [entry.approach, entry.retreat].map((given): Standoff | undefined =>
      Array.isArray(given) ? new Vector3(...toVec3(given)).applyQuaternion(turn).toArray() : given && metres(given),
    );
    const joints = Object.entries(entry.joints).flatMap(([name, values]) => {
      const arm = cell.arms.find((one) => one.name === name);
      const at = [...path, "joints", name];
      const names = cell.arms.map((one) => one.name);
      if (!checkReference(source, at, "arm", name, names) || !arm) return [];
      if (values.length === arm.home.length)
        return [[name, values.map((value, j) => (isSliding(arm.robot, j) ? metres : radians)(value))]];
      source.error(at, `"${name}" has ${arm.home.length} joints, and ${values.length} are listed.`, "Teach it again.");
      return [];
    });
    const pose = frames.place(source, path, { frame, ...entry });
    return [{ station, pose, approach, retreat, joints: Object.fromEntries(joints) }];
  });
}
