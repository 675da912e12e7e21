// A parallel gripper in its flange's frame, drawn on the same solids that collide.
import { Group } from "three";
import type { GripperTool } from "../../../src/model/cell.ts";
import { gripperBody, gripperFingers } from "../../../src/model/gripper.ts";
import { Assembly } from "../assembly.ts";
import { sizeOf } from "../extent.ts";
import { ALUMINIUM, GRAPHITE, paint, RUBBER, STEEL } from "../finishes.ts";

export class GripperModel {
  readonly object = new Group();
  private readonly fingers: Group[];

  constructor(tool: GripperTool) {
    const [barrel, palm] = gripperBody(tool);
    const [diameter, , height] = sizeOf(barrel);
    const body = new Assembly().solids([barrel, palm], GRAPHITE);
    body.rod([0, 0, 0], [0, 0, height * 0.16], diameter * 0.51, STEEL);
    body.rod([0, 0, height * 0.66], [0, 0, height * 0.76], diameter * 0.51, paint("#5aa2d8"));
    const [width, thickness, length] = tool.finger;
    this.fingers = gripperFingers(tool, 0).map((solid, i) => {
      const inward = i === 0 ? 1 : -1;
      const finger = new Assembly().solids([solid], ALUMINIUM).within(solid.pose);
      finger.box([width * 1.06, thickness * 0.4, length * 0.3], [0, inward * thickness * 0.32, length * 0.355], RUBBER);
      return finger.box([width + 0.006, thickness + 0.004, 0.012], [0, 0, 0.006 - length / 2], STEEL).build();
    });
    this.object.add(body.build(), ...this.fingers);
  }

  open(gap: number): void {
    this.fingers[0].position.y = -gap / 2;
    this.fingers[1].position.y = gap / 2;
  }
}
