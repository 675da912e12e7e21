// A spray gun in its flange's frame, drawn on the same solids that collide.
import { Group } from "three";
import type { GunTool } from "../../../src/model/cell.ts";
import { gunBody } from "../../../src/model/gun.ts";
import { Assembly } from "../assembly.ts";
import { ALUMINIUM, STEEL } from "../finishes.ts";

export class GunModel {
  readonly object = new Group();

  constructor(tool: GunTool) {
    const [body, cap] = gunBody(tool);
    this.object.add(new Assembly().solids([body], ALUMINIUM).solids([cap], STEEL).build());
  }
}
