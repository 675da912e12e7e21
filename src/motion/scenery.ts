// Solids that every cell has though no file lists them, and the measurements that planning and the simulator share.
import { Quaternion, Vector3 } from "three";
import type { Sensor, Tray } from "../model/cell.ts";
import { compose, type Pose, placeSolids, poseAt, type Solid } from "../model/geometry.ts";
import type { Item } from "../model/part.ts";
import { boundsOf } from "./collision/collider.ts";

export const FLOOR: Solid = { shape: { type: "box", size: [400, 400, 1] }, pose: poseAt([0, 0, -0.5]) };

/** The box with these least and greatest corners in `frame`. */
export function boxBetween(frame: Pose, [x0, y0, z0, x1, y1, z1]: Iterable<number>): Solid {
  const centre = poseAt([(x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2]);
  return { shape: { type: "box", size: [x1 - x0, y1 - y0, z1 - z0] }, pose: compose(frame, centre) };
}

/** The components that wait behind a tray's seat, as one box. */
export function trayQueue(tray: Tray, component: Item): Solid {
  const { shape } = tray.solids[0];
  const [, y0, z0, front, y1, z1] = boundsOf(component.solids);
  const from = Math.max(front, shape.type === "box" ? (shape.size[0] - tray.length) / 2 : 0);
  return boxBetween(tray.pose, [from, y0, z0, from + tray.length, y1, z1]);
}

export function beamOf({ pose, range }: Sensor): Solid {
  const { x, y, z, w } = new Quaternion().setFromUnitVectors(new Vector3(0, 0, 1), new Vector3(0, 1, 0));
  const along: Pose = { position: [0, 0, 0], quaternion: [x, y, z, w] };
  return placeSolids(pose, [{ shape: { type: "capsule", radius: 0, height: range }, pose: along }])[0];
}

/** Whether something with these bounds lies wholly under a seat, where a hand at work is bound to come close to it. */
export function isUnder(bounds: Float64Array, seat: Pose): boolean {
  return bounds[5] <= seat.position[2] + 1e-6;
}
