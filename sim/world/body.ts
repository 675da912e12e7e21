// A rigid group of convex shapes in the simulated world.
import { Matrix4 } from "three";
import { type Solid, toMatrix } from "../../src/model/geometry.ts";
import { boundsGap, Collider, emptyBounds, growBounds } from "../../src/motion/collision/collider.ts";
import { distance } from "../../src/motion/collision/distance.ts";

const ORIGIN = new Matrix4();
const product = new Matrix4();

export class Body {
  readonly name: string;
  readonly colliders: Collider[] = [];
  readonly bounds = emptyBounds();
  /** The arm that it moves with, and the link of that arm that carries it. */
  mount?: { arm: string; link: number; hand: boolean };
  /** The station or conveyor that it belongs to or rests on. */
  station?: string;
  /** A bound on how far any point of it has moved, ever. */
  odometer = 0;
  /** How far it can move before it needs looking at again. */
  slack = 0;
  private readonly locals: Matrix4[] = [];
  private readonly inset: number;

  constructor(name: string, solids: readonly Solid[], inset = 0) {
    this.name = name;
    this.inset = inset;
    this.extend(solids);
    this.place(ORIGIN);
  }

  /** Call `place` afterwards. */
  extend(solids: readonly Solid[]): void {
    for (const { shape, pose } of solids) {
      this.colliders.push(new Collider(shape, this.inset));
      this.locals.push(toMatrix(pose));
    }
  }

  place(matrix: Matrix4): void {
    const { colliders, bounds } = this;
    let travel = 0;
    for (let i = 0; i < colliders.length; i++) {
      travel = Math.max(travel, colliders[i].place(product.multiplyMatrices(matrix, this.locals[i])));
      if (i > 0) growBounds(bounds, colliders[i].bounds);
      else for (let k = 0; k < 6; k++) bounds[k] = colliders[0].bounds[k];
    }
    this.odometer += travel;
  }

  /** Never more than the true distance, and precise unless it is over `beyond`. */
  gap(other: Body, beyond: number): number {
    const apart = boundsGap(this.bounds, other.bounds);
    if (apart > beyond) return apart;
    let least = Number.POSITIVE_INFINITY;
    for (const mine of this.colliders) {
      for (const theirs of other.colliders) least = Math.min(least, distance(mine, theirs, Math.min(least, beyond)));
    }
    return least;
  }
}

/** From the origin of the solids' frame to their farthest point, or a little more. */
export function radiusOf(solids: readonly Solid[]): number {
  return Math.max(0, ...solids.map(({ shape, pose }) => Math.hypot(...pose.position) + new Collider(shape).radius));
}
