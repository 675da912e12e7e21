// A convex shape at a pose, in the form that distance queries need. Moving one allocates nothing.
import type { Matrix4 } from "three";
import { type Shape, type Solid, toMatrix } from "../../model/geometry.ts";

export class Collider {
  /** Half the extents of the core: a box, a cylinder (x is its radius), or a capsule's axis (x and y are 0). */
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly round: boolean;
  /** The shape is all that lies within this distance of the core. */
  readonly margin: number;
  /** From the centre to the farthest point. */
  readonly radius: number;
  /** The X, Y and Z axes, then the centre. */
  readonly frame = new Float64Array(12);
  /** The least corner of the axis-aligned bounds, then the greatest. */
  readonly bounds = new Float64Array(6);

  /** `inset` shrinks the shape all round, so that resting on something is not a collision with it. */
  constructor(shape: Shape, inset = 0) {
    const shrink = (half: number): number => Math.max(half - inset, 0);
    const [x, y, z] = shape.type === "box" ? shape.size : [2 * shape.radius, 2 * shape.radius, shape.height];
    const capsule = shape.type === "capsule";
    this.x = capsule ? 0 : shrink(x / 2);
    this.y = capsule ? 0 : shrink(y / 2);
    this.z = capsule ? z / 2 : shrink(z / 2);
    this.round = shape.type === "cylinder";
    this.margin = capsule ? shrink(x / 2) : 0;
    this.radius = Math.hypot(this.x, this.round ? 0 : this.y, this.z) + this.margin;
  }

  static of(solid: Solid, inset = 0): Collider {
    const collider = new Collider(solid.shape, inset);
    collider.place(toMatrix(solid.pose));
    return collider;
  }

  /** Moves the shape, and returns a bound on how far any point of it moved. */
  place({ elements: m }: Matrix4): number {
    const { frame, bounds } = this;
    let shift = 0;
    let turnX = 0;
    let turnY = 0;
    let turnZ = 0;
    for (let i = 0; i < 3; i++) {
      const u = m[i];
      const v = m[4 + i];
      const w = m[8 + i];
      const centre = m[12 + i];
      turnX += (u - frame[i]) * (u - frame[i]);
      turnY += (v - frame[3 + i]) * (v - frame[3 + i]);
      turnZ += (w - frame[6 + i]) * (w - frame[6 + i]);
      shift += (centre - frame[9 + i]) * (centre - frame[9 + i]);
      frame[i] = u;
      frame[3 + i] = v;
      frame[6 + i] = w;
      frame[9 + i] = centre;
      const across = this.round ? this.x * Math.sqrt(u * u + v * v) : this.x * Math.abs(u) + this.y * Math.abs(v);
      const half = across + this.z * Math.abs(w) + this.margin;
      bounds[i] = centre - half;
      bounds[3 + i] = centre + half;
    }
    // A rotation moves a unit vector by at most the Frobenius norm of the change over √2.
    return Math.sqrt(shift) + (this.radius - this.margin) * Math.sqrt((turnX + turnY + turnZ) / 2);
  }

  /** Adds `sign` times the point of the core that lies farthest along (dx, dy, dz) to `out`. */
  addSupport(dx: number, dy: number, dz: number, sign: number, out: Float64Array, at: number): void {
    const f = this.frame;
    let u = f[0] * dx + f[1] * dy + f[2] * dz;
    let v = f[3] * dx + f[4] * dy + f[5] * dz;
    const w = f[6] * dx + f[7] * dy + f[8] * dz < 0 ? -this.z : this.z;
    if (this.round) {
      const length = Math.sqrt(u * u + v * v);
      const scale = length > 0 ? this.x / length : 0;
      u *= scale;
      v *= scale;
    } else {
      u = u < 0 ? -this.x : this.x;
      v = v < 0 ? -this.y : this.y;
    }
    out[at] += sign * (f[9] + f[0] * u + f[3] * v + f[6] * w);
    out[at + 1] += sign * (f[10] + f[1] * u + f[4] * v + f[7] * w);
    out[at + 2] += sign * (f[11] + f[2] * u + f[5] * v + f[8] * w);
  }
}

/** The widest gap along any axis between two axis-aligned boxes: never more than the distance between their contents. */
export function boundsGap(a: Float64Array, b: Float64Array): number {
  let gap = a[0] - b[3];
  if (b[0] - a[3] > gap) gap = b[0] - a[3];
  if (a[1] - b[4] > gap) gap = a[1] - b[4];
  if (b[1] - a[4] > gap) gap = b[1] - a[4];
  if (a[2] - b[5] > gap) gap = a[2] - b[5];
  if (b[2] - a[5] > gap) gap = b[2] - a[5];
  return gap;
}

export function emptyBounds(bounds = new Float64Array(6)): Float64Array {
  return bounds.fill(Number.POSITIVE_INFINITY, 0, 3).fill(Number.NEGATIVE_INFINITY, 3);
}

export function growBounds(bounds: Float64Array, other: Float64Array): Float64Array {
  for (let i = 0; i < 3; i++) {
    if (other[i] < bounds[i]) bounds[i] = other[i];
    if (other[3 + i] > bounds[3 + i]) bounds[3 + i] = other[3 + i];
  }
  return bounds;
}

export function boundsOf(solids: readonly Solid[]): Float64Array {
  return solids.reduce((bounds, solid) => growBounds(bounds, Collider.of(solid).bounds), emptyBounds());
}
