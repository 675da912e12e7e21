// The solids of a parallel gripper, in the flange's frame. Planning, the simulator and the picture all use these.
import type { GripperTool, Tool } from "./cell.ts";
import { type Pose, poseAt, type Solid } from "./geometry.ts";

const PALM_HEIGHT = 0.024;
const BODY_RADIUS = 0.034;
/** How far the fingertips reach past the tool point. */
export const FINGERTIP = 0.006;
/** The least that a tool's length can exceed its fingers' length by. */
export const SHORTEST_BODY = PALM_HEIGHT + 0.006;

/** For code that only a gripper can reach. */
export function asGripper(tool: Tool): GripperTool {
  if (tool.type !== "parallel-gripper") throw new Error(`"${tool.name}" is not a gripper.`);
  return tool;
}

/** A place on the tool's own axis, or `aside` from it along Y, in the flange's frame. */
export function onTool({ offset: [x, y] = [0, 0] }: Tool, z: number, aside = 0): Pose {
  return poseAt([x, y + aside, z]);
}

export function toolPoint(tool: Tool): Pose {
  return onTool(tool, tool.length);
}

export function gripperBody(tool: GripperTool): Solid[] {
  const [width, thickness, length] = tool.finger;
  const height = tool.length + FINGERTIP - length - PALM_HEIGHT;
  return [
    { shape: { type: "cylinder", radius: BODY_RADIUS, height }, pose: onTool(tool, height / 2) },
    {
      shape: { type: "box", size: [width + 0.016, tool.stroke + 2 * thickness, PALM_HEIGHT] },
      pose: onTool(tool, height + PALM_HEIGHT / 2),
    },
  ];
}

/** The fingers on the −Y and +Y sides, `opening` apart. */
export function gripperFingers(tool: GripperTool, opening: number): Solid[] {
  const [, thickness, length] = tool.finger;
  return [-1, 1].map((side) => ({
    shape: { type: "box", size: tool.finger },
    pose: onTool(tool, tool.length + FINGERTIP - length / 2, (side * (opening + thickness)) / 2),
  }));
}
