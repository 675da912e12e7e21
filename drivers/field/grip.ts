// What grippers have in common.
import { DeviceFault } from "../../src/control/ports.ts";
import type { Cell, GripperTool } from "../../src/model/cell.ts";
import { asGripper } from "../../src/model/gripper.ts";

export function toolOf(cell: Cell, arm: string): GripperTool {
  const tool = cell.arms.find(({ name }) => name === arm)?.tool;
  if (!tool) throw new Error(`The cell has no arm "${arm}".`);
  return asGripper(tool);
}

export function partLost(name: string): DeviceFault {
  const remedy = "Find the part, take it out of the cell, and check the fingers. Then Clear.";
  return new DeviceFault(name, "part-lost", `${name} has lost the part that it held.`, remedy);
}
