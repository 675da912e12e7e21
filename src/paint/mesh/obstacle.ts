// The part as something in the way: of the spray, which it shadows, and of the nozzle.
import { Triangle, Vector3 } from "three";
import type { Vec3 } from "../../model/geometry.ts";
import { BoxTree } from "./box-tree.ts";

/** Metres. A ray ignores what is nearer than this, such as the triangle that it starts on. */
const SKIN = 2e-6;

export class Obstacle {
  private readonly corners: Float64Array;
  private readonly tree: BoxTree;

  constructor(corners: Float64Array) {
    this.corners = corners;
    this.tree = new BoxTree(corners, 3, 3);
  }

  /** Whether a triangle crosses the ray from (x, y, z) along the unit vector (dx, dy, dz), within `reach`. */
  blocks(x: number, y: number, z: number, dx: number, dy: number, dz: number, reach: number): boolean {
    const { boxes, skip, first, end, items, size } = this.tree;
    const c = this.corners;
    const ix = 1 / (dx || 1e-30);
    const iy = 1 / (dy || 1e-30);
    const iz = 1 / (dz || 1e-30);
    for (let node = 0; node < size; ) {
      const tx = (boxes[6 * node] - x) * ix;
      const ty = (boxes[6 * node + 1] - y) * iy;
      const tz = (boxes[6 * node + 2] - z) * iz;
      const hx = boxes[6 * node + 3] * Math.abs(ix);
      const hy = boxes[6 * node + 4] * Math.abs(iy);
      const hz = boxes[6 * node + 5] * Math.abs(iz);
      if (Math.max(tx - hx, ty - hy, tz - hz, SKIN) > Math.min(tx + hx, ty + hy, tz + hz, reach)) {
        node = skip[node];
        continue;
      }
      for (let i = first[node]; skip[node] === node + 1 && i < end[node]; i++) {
        // Möller and Trumbore's test, with a hair of overlap so that no ray slips between neighbours.
        const t = 9 * items[i];
        const ax = c[t + 3] - c[t];
        const ay = c[t + 4] - c[t + 1];
        const az = c[t + 5] - c[t + 2];
        const bx = c[t + 6] - c[t];
        const by = c[t + 7] - c[t + 1];
        const bz = c[t + 8] - c[t + 2];
        const px = dy * bz - dz * by;
        const py = dz * bx - dx * bz;
        const pz = dx * by - dy * bx;
        const inverse = 1 / (ax * px + ay * py + az * pz);
        const sx = x - c[t];
        const sy = y - c[t + 1];
        const sz = z - c[t + 2];
        const u = (sx * px + sy * py + sz * pz) * inverse;
        if (!(u >= -1e-9 && u <= 1 + 1e-9)) continue;
        const qx = sy * az - sz * ay;
        const qy = sz * ax - sx * az;
        const qz = sx * ay - sy * ax;
        const v = (dx * qx + dy * qy + dz * qz) * inverse;
        const along = (bx * qx + by * qy + bz * qz) * inverse;
        if (v >= -1e-9 && u + v <= 1 + 1e-9 && along > SKIN && along < reach) return true;
      }
      node++;
    }
    return false;
  }

  /** Whether nothing lies in `direction` from a point. */
  isOpen(from: Vec3, direction: Vec3, reach = Infinity): boolean {
    return !this.blocks(from[0], from[1], from[2], direction[0], direction[1], direction[2], reach);
  }

  /** Whether any of the part lies in front of a plane. If none does, no point of that plane is ever in shadow. */
  risesAbove([x, y, z]: Vec3, [nx, ny, nz]: Vec3): boolean {
    const { boxes, skip, first, end, items, size } = this.tree;
    const c = this.corners;
    const level = x * nx + y * ny + z * nz + SKIN;
    for (let node = 0; node < size; ) {
      const b = 6 * node;
      const half = boxes[b + 3] * Math.abs(nx) + boxes[b + 4] * Math.abs(ny) + boxes[b + 5] * Math.abs(nz);
      const rises = boxes[b] * nx + boxes[b + 1] * ny + boxes[b + 2] * nz + half > level;
      for (let i = first[node]; rises && skip[node] === node + 1 && i < end[node]; i++) {
        for (let t = 9 * items[i]; t < 9 * items[i] + 9; t += 3) {
          if (c[t] * nx + c[t + 1] * ny + c[t + 2] * nz > level) return true;
        }
      }
      node = rises ? node + 1 : skip[node];
    }
    return false;
  }

  comesWithin(point: Vec3, clearance: number): boolean {
    const [from, nearest, triangle] = [new Vector3(...point), new Vector3(), new Triangle()];
    return this.tree.someNear(point, clearance, (item) => {
      triangle.a.fromArray(this.corners, 9 * item);
      triangle.b.fromArray(this.corners, 9 * item + 3);
      triangle.c.fromArray(this.corners, 9 * item + 6);
      return triangle.closestPointToPoint(from, nearest).distanceTo(from) < clearance;
    });
  }
}
