// The dry film on a part, grown deposit by deposit from whatever a gun does. It knows nothing of any plan.
import type { Vec3 } from "../../model/geometry.ts";
import type { GunProfile, PaintJob } from "../job.ts";
import { selectFaces } from "../mesh/faces.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { type Samples, sampleSurface, samplesAround } from "../mesh/samples.ts";
import { indices, sum } from "../numbers.ts";
import { Reach, type Reachable } from "../strokes/reach.ts";
import { poseBetween, type Stroke, segmentTime } from "../strokes/stroke.ts";
import { angleBetween, clamp, distance } from "../vectors.ts";
import { type DisplayMesh, displayMesh } from "./display.ts";
import { type GunPose, Spray } from "./spray.ts";
import { type FilmStatistics, filmStatistics } from "./statistics.ts";

export interface FilmOptions {
  /** Between samples, in metres. Left out, it resolves the fan and the part with some 15,000 to 150,000 of them. */
  spacing?: number;
  /** Only sorts the surface for the statistics. It changes no thickness. */
  reachable?: Reachable;
}

const SHADOW_STEP = (2 * Math.PI) / 180;

export class Film {
  readonly samples: Samples;
  /** Of each sample, in metres. */
  readonly thickness: Float64Array;
  private readonly gun: GunProfile;
  private readonly job: PaintJob;
  private readonly mesh: Mesh;
  private readonly spray: Spray;
  private readonly reach: Reach;
  /** Of each sample's film: what was laid since the last flash-off, the thickest coat so far, and what landed dry. */
  private readonly wet: Float64Array;
  private readonly thickestCoat: Float64Array;
  private readonly landedDry: Float64Array;
  private sprayTime = 0;
  private reached?: boolean[];

  constructor(mesh: Mesh, gun: GunProfile, job: PaintJob, { spacing, reachable }: FilmOptions = {}) {
    const area = sum(mesh.areas, (each) => each);
    const usual = clamp(gun.width / 20, Math.sqrt(area / 150_000), Math.sqrt(area / 15_000));
    this.samples = sampleSurface(mesh, selectFaces(mesh, job), spacing ?? usual);
    this.reach = new Reach(mesh, gun, job.limits, reachable);
    this.mesh = mesh;
    this.gun = gun;
    this.job = job;
    this.spray = new Spray(gun, this.samples, mesh.obstacle, SHADOW_STEP);
    [this.thickness, this.wet, this.thickestCoat, this.landedDry] = indices(4).map(
      () => new Float64Array(this.samples.count),
    );
  }

  /** The gun stays open at one pose. */
  deposit(pose: GunPose, seconds: number): void {
    const { hits, rates, dry } = this.spray;
    this.sprayTime += seconds;
    for (let k = this.spray.cast(pose) - 1; k >= 0; k--) {
      const i = hits[k];
      const growth = rates[k] * seconds;
      this.thickness[i] += growth;
      this.wet[i] += growth;
      this.thickestCoat[i] = Math.max(this.thickestCoat[i], this.wet[i]);
      if (dry[k]) this.landedDry[i] += growth;
    }
  }

  /** The open gun moves steadily between two poses, in steps short enough to leave no bands. */
  sweep(from: GunPose, to: GunPose, seconds: number): void {
    const { standoff, width, depth } = this.gun;
    const moved = distance(from.position, to.position) + standoff * angleBetween(from.direction, to.direction);
    const steps = Math.max(1, Math.ceil(moved / Math.min(depth / 6, width / 12)));
    for (let k = 0; k < steps; k++) this.deposit(poseBetween(from, to, (k + 0.5) / steps), seconds / steps);
  }

  /** Paints strokes exactly as they are written, with a flash-off after each coat. */
  paint(strokes: readonly Stroke[], coats = 1): void {
    for (let coat = 0; coat < coats; coat++) {
      for (const { points } of strokes) {
        for (let i = 1; i < points.length; i++) {
          if (points[i - 1].on) this.sweep(points[i - 1], points[i], segmentTime(points[i - 1], points[i]));
        }
      }
      this.flashOff();
    }
  }

  /** The film so far has set, and the next coat cannot make it run. */
  flashOff(): void {
    this.wet.fill(0);
  }

  /** A bare part. */
  reset(): void {
    for (const layer of [this.thickness, this.wet, this.thickestCoat, this.landedDry]) layer.fill(0);
    this.sprayTime = 0;
    this.spray.forgetShadows();
  }

  /** The film at a point of the surface, from the samples around it that face its way. Undefined if there are none. */
  probe(point: Vec3, normal?: Vec3): number | undefined {
    const around = samplesAround(this.samples, point, normal);
    if (around.length === 0) return undefined;
    return sum(around, ({ sample, weight }) => weight * this.thickness[sample]) / sum(around, ({ weight }) => weight);
  }

  /** Builds the mesh on which `thickness` can be drawn. It never changes, so keep it. */
  display(): DisplayMesh {
    return displayMesh(this.mesh, selectFaces(this.mesh, this.job), this.samples);
  }

  statistics(): FilmStatistics {
    const { samples, thickness, thickestCoat, landedDry, sprayTime } = this;
    this.reached ??= indices(samples.count).map((i) => this.reach.covers(samples, i));
    const layers = { samples, thickness, thickestCoat, landedDry, reachable: this.reached, sprayTime };
    return filmStatistics(layers, this.gun, this.job);
  }
}
