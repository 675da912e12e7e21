// The solids of a spray gun, in the flange's frame. Planning, the simulator and the picture all use these.
import type { GunTool } from "./cell.ts";
import type { Solid } from "./geometry.ts";
import { onTool } from "./gripper.ts";

/** The air cap's share of the gun's length, and of its diameter. */
const CAP = { length: 0.25, diameter: 0.6 };

/** The body, then the air cap. */
export function gunBody(tool: GunTool): Solid[] {
  const { length, diameter } = tool;
  const rod = (from: number, to: number, across: number): Solid => ({
    shape: { type: "cylinder", radius: across / 2, height: to - from },
    pose: onTool(tool, (from + to) / 2),
  });
  const neck = length * (1 - CAP.length);
  return [rod(0, neck, diameter), rod(neck, length, CAP.diameter * diameter)];
}
