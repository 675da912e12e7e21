// Where one pose of the gun puts paint. Paint flies straight from the nozzle, so the footprint spreads with distance,
// thins with incidence and stops at the first surface that it meets: no volume is made or lost on the way.
import type { Vec3 } from "../../model/geometry.ts";
import type { GunProfile } from "../job.ts";
import type { Obstacle } from "../mesh/obstacle.ts";
import type { Samples } from "../mesh/samples.ts";
import { cross, squareTo, vectorAt } from "../vectors.ts";
import { peakRate } from "./footprint.ts";

/** In the mesh's frame. */
export interface GunPose {
  /** Of the nozzle. */
  position: Vec3;
  /** Of the spray; a unit vector. */
  direction: Vec3;
  /** The long axis of the fan. Its sign does not matter, and for a round fan nor does the rest of it. */
  axis: Vec3;
}

/** In stand-offs. Beyond THROW paint has dried to dust; beyond DRY_DISTANCE, or at a graze, it lands half dry. */
export const THROW = 3;
const DRY_DISTANCE = 1.6;
const DRY_INCIDENCE = Math.cos((70 * Math.PI) / 180);
const TABLE = 2048;
const [UNKNOWN, EXPOSED, SHELTERED] = [0, 1, 2];

const powerTable = (power: number): Float64Array =>
  new Float64Array(TABLE + 1).map((_, i) => ((i + 0.5) / TABLE) ** power);

export class Spray {
  /** What the last `cast` hit: samples, their growth in m/s, and whether the paint lands dry there. */
  readonly hits: Int32Array;
  readonly rates: Float64Array;
  readonly dry: Uint8Array;
  private readonly gun: GunProfile;
  private readonly samples: Samples;
  private readonly obstacle: Obstacle;
  private readonly across: Float64Array;
  private readonly along: Float64Array;
  private readonly shelter: Uint8Array;
  /** For each sample, the direction and length of its last shadow ray, and whether that was blocked. */
  private readonly lastRay: Float32Array;
  private readonly sameRay: number;

  /** A shadow ray is cast again once its direction has changed by `shadowStep`, in radians. */
  constructor(gun: GunProfile, samples: Samples, obstacle: Obstacle, shadowStep: number) {
    this.gun = gun;
    this.samples = samples;
    this.obstacle = obstacle;
    this.hits = new Int32Array(samples.count);
    this.rates = new Float64Array(samples.count);
    this.dry = new Uint8Array(samples.count);
    this.shelter = new Uint8Array(samples.count);
    this.lastRay = new Float32Array(5 * samples.count);
    this.sameRay = Math.cos(shadowStep);
    const peak = peakRate(gun);
    this.across = powerTable(gun.betaAcross - 1).map((value) => value * peak);
    this.along = powerTable(gun.betaAlong - 1);
  }

  forgetShadows(): void {
    this.lastRay.fill(0);
  }

  /** Returns the number of samples hit. */
  cast({ position: [px, py, pz], direction, axis }: GunPose): number {
    const { standoff, width, depth } = this.gun;
    const { positions, normals, tree } = this.samples;
    const { boxes, skip, first, end, items } = tree;
    const long = squareTo(direction, axis);
    const [dx, dy, dz] = direction;
    const [ux, uy, uz] = long;
    const [vx, vy, vz] = cross(direction, long);
    const slopeU = width / 2 / standoff;
    const slopeV = depth / 2 / standoff;
    const range = THROW * standoff;
    let count = 0;
    for (let node = 0; node < tree.size; ) {
      const cx = boxes[6 * node] - px;
      const cy = boxes[6 * node + 1] - py;
      const cz = boxes[6 * node + 2] - pz;
      const radius = Math.sqrt(boxes[6 * node + 3] ** 2 + boxes[6 * node + 4] ** 2 + boxes[6 * node + 5] ** 2);
      const far = cx * dx + cy * dy + cz * dz + radius;
      const inFan =
        far - 2 * radius < range &&
        Math.abs(cx * vx + cy * vy + cz * vz) - radius < far * slopeV &&
        Math.abs(cx * ux + cy * uy + cz * uz) - radius < far * slopeU;
      for (let k = first[node]; inFan && skip[node] === node + 1 && k < end[node]; k++) {
        const i = items[k];
        const wx = positions[3 * i] - px;
        const wy = positions[3 * i + 1] - py;
        const wz = positions[3 * i + 2] - pz;
        const facing = -(wx * normals[3 * i] + wy * normals[3 * i + 1] + wz * normals[3 * i + 2]);
        const z = wx * dx + wy * dy + wz * dz;
        if (facing <= 0 || z <= 0 || z > range) continue;
        const room = 1 - ((wx * ux + wy * uy + wz * uz) / (z * slopeU)) ** 2;
        const rest = room - ((wx * vx + wy * vy + wz * vz) / (z * slopeV)) ** 2;
        if (rest <= 0) continue;
        const flight = Math.sqrt(wx * wx + wy * wy + wz * wz);
        if (this.shadowed(i, -wx / flight, -wy / flight, -wz / flight, flight)) continue;
        const onPlane = this.across[(room * TABLE) | 0] * this.along[((rest / room) * TABLE) | 0];
        this.hits[count] = i;
        this.rates[count] = (onPlane * standoff * standoff * facing) / (z * z * z);
        this.dry[count++] = flight > DRY_DISTANCE * standoff || facing < DRY_INCIDENCE * flight ? 1 : 0;
      }
      node = inFan ? node + 1 : skip[node];
    }
    return count;
  }

  private shadowed(i: number, dx: number, dy: number, dz: number, flight: number): boolean {
    const { positions, normals } = this.samples;
    if (this.shelter[i] === UNKNOWN) {
      this.shelter[i] = this.obstacle.risesAbove(vectorAt(positions, i), vectorAt(normals, i)) ? SHELTERED : EXPOSED;
    }
    if (this.shelter[i] === EXPOSED) return false;
    const last = this.lastRay;
    const turned = last[5 * i] * dx + last[5 * i + 1] * dy + last[5 * i + 2] * dz < this.sameRay;
    if (turned || Math.abs(last[5 * i + 3] - flight) > 0.1 * flight) {
      const blocked = this.obstacle.blocks(
        positions[3 * i],
        positions[3 * i + 1],
        positions[3 * i + 2],
        dx,
        dy,
        dz,
        flight,
      );
      last[5 * i] = dx;
      last[5 * i + 1] = dy;
      last[5 * i + 2] = dz;
      last[5 * i + 3] = flight;
      last[5 * i + 4] = blocked ? 1 : 0;
    }
    return last[5 * i + 4] === 1;
  }
}
