// The kinds of robot. A new one is a file in this folder and a line here.
import type { RobotSpec } from "../../model/cell.ts";
import { ar4 } from "./ar4.ts";
import { gantry } from "./gantry.ts";
import type { Robot } from "./robot.ts";
import { universalRobot } from "./ur.ts";
import { urdfRobot } from "./urdf.ts";

export function createRobot(spec: RobotSpec): Robot {
  switch (spec.model) {
    case "ur3e":
    case "ur5e":
    case "ur10e":
      return universalRobot(spec.model);
    case "ar4-mk1":
    case "ar4-mk2":
    case "ar4-mk3":
      return ar4(spec.model);
    case "urdf":
      return urdfRobot(spec.chain);
    case "gantry":
      return gantry(spec.travel);
  }
}
