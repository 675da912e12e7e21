// An automatic spray gun in its flange's frame. It keeps to the solids that collide, but for its air cap's horns.
import { CatmullRomCurve3, Group, TubeGeometry, Vector3 } from "three";
import type { GunTool } from "../../../src/model/cell.ts";
import { onTool } from "../../../src/model/gripper.ts";
import { Assembly } from "../assembly.ts";
import { ALUMINIUM, GRAPHITE, metal, paint, STEEL } from "../finishes.ts";

const BODY = paint("#2b62a8");
const BRASS = metal("#d2a94e");
/** Paint and air. */
const HOSES = [paint("#d8452f"), paint("#e9edf1")];

export class GunModel {
  readonly object = new Group();

  constructor(tool: GunTool) {
    const [radius, length] = [tool.diameter / 2, tool.length];
    const gun = new Assembly().within(onTool(tool, 0));
    /** In shares of the gun's radius and length. */
    const at = (x: number, y: number, z: number): [number, number, number] => [x * radius, y * radius, z * length];
    gun.rod(at(0, 0, 0), at(0, 0, 0.07), radius, ALUMINIUM);
    gun.rod(at(0, 0, 0.07), at(0, 0, 0.3), 0.55 * radius, GRAPHITE);
    gun.box(at(1.4, 1.15, 0.38), at(0, 0, 0.49), BODY);
    gun.rod(at(0, 0, 0.68), at(0, 0, 0.78), 0.42 * radius, STEEL);
    gun.rod(at(0, 0, 0.77), at(0, 0, 0.87), 0.6 * radius, ALUMINIUM);
    gun.rod(at(0, 0, 0.87), at(0, 0, 0.94), 0.46 * radius, BRASS);
    gun.rod(at(0, 0, 0.94), at(0, 0, 1), 0.12 * radius, STEEL);
    for (const [i, side] of [-1, 1].entries()) {
      // The horns blow the spray flat, so they stand across the fan.
      gun.box(at(0.26, 0.2, 0.1), at(0, 0.36 * side, 0.96), BRASS);
      gun.rod(at(0.7 * side, 0, 0.42), at(0.98 * side, 0, 0.42), 0.22 * radius, STEEL);
      gun.rod(at(0, 0.55 * side, 0.58), at(0, 0.9 * side, 0.58), 0.17 * radius, BRASS);
      const bends = [
        at(0, 0.82 * side, 0.58),
        at(0, 0.88 * side, 0.42),
        at(0, 0.84 * side, 0.2),
        at(0, 0.76 * side, 0.06),
      ];
      const hose = new CatmullRomCurve3(bends.map((point) => new Vector3(...point)));
      gun.add(new TubeGeometry(hose, 8, 0.12 * radius, 8), HOSES[i]);
    }
    this.object.add(gun.build());
  }
}
