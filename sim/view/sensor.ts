// A light barrier: two heads on a fork, and the beam between them, which brightens when something is in it.
import { CylinderGeometry, Group } from "three";
import type { Sensor } from "../../src/model/cell.ts";
import { toMatrix } from "../../src/model/geometry.ts";
import { Assembly } from "./assembly.ts";
import { GRAPHITE, paint, STEEL } from "./finishes.ts";
import { Lamp } from "./lamp.ts";

const HEAD = 0.012;
const FORK = 0.036;

export class SensorModel {
  readonly object = new Group();
  readonly beam: Lamp;

  constructor({ pose, range }: Sensor) {
    const fork = new Assembly().within(pose).box([0.01, range + HEAD, 0.004], [0, 0, -FORK], STEEL);
    for (const y of [-(range + HEAD) / 2, (range + HEAD) / 2]) {
      fork.box([0.018, HEAD, 0.02], [0, y, 0], paint("#2c6fb3")).box([0.01, 0.004, FORK], [0, y, -FORK / 2], GRAPHITE);
    }
    const beam = new CylinderGeometry(0.0012, 0.0012, range, 6).applyMatrix4(toMatrix(pose));
    this.beam = new Lamp(beam, "#c9766e", "#ff4a30");
    this.object.add(fork.build(), this.beam);
  }
}
