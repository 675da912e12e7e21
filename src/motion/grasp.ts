// Where a gripper's fingers meet an item.
import { Matrix4 } from "three";
import type { GripperTool } from "../model/cell.ts";
import { type Solid, toMatrix } from "../model/geometry.ts";
import { FINGERTIP } from "../model/gripper.ts";
import { Collider } from "./collision/collider.ts";
import { distance } from "./collision/distance.ts";

const TOUCH = 1e-5;

/**
 * Where the two fingers stop, along the tool's Y axis, on solids given in the frame `item`. Undefined unless the middle
 * of the pads bears on something that fits between the open fingers: an item caught by a corner slips out.
 */
export function fingerContacts(
  tool: GripperTool,
  toolPose: Matrix4,
  item: Matrix4,
  solids: Solid[],
): [number, number] | undefined {
  const relative = toolPose.clone().invert().multiply(item);
  const colliders = solids.map(({ shape, pose }) => {
    const collider = new Collider(shape);
    collider.place(relative.clone().multiply(toMatrix(pose)));
    return collider;
  });
  const touch = (probe: Collider, z: number, side: number): number | undefined => {
    const at = new Matrix4();
    for (let y = tool.stroke / 2, steps = 0; y > -tool.stroke / 2 && steps < 200; steps++) {
      probe.place(at.makeTranslation(0, side * y, z));
      const gap = Math.min(...colliders.map((collider) => distance(probe, collider)));
      if (gap < TOUCH) return steps === 0 ? undefined : side * y;
      y -= gap;
    }
    return undefined;
  };
  const [width, , length] = tool.finger;
  if (touch(new Collider({ type: "box", size: [width / 4, 0, FINGERTIP] }), 0, 1) === undefined) return undefined;
  const face = new Collider({ type: "box", size: [width, 0, length] });
  const [low, high] = [-1, 1].map((side) => touch(face, FINGERTIP - length / 2, side));
  return low === undefined || high === undefined ? undefined : [low, high];
}
