// The dry film on a part, grown deposit by deposit from whatever a gun does. It knows nothing of any plan.
import type { Vec3 } from "../../model/geometry.ts";
import type { GunProfile, PaintJob } from "../job.ts";
import { selectFaces } from "../mesh/faces.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { type DisplayMesh, type Samples, sampleSurface } from "../mesh/samples.ts";
import { indices, sum } from "../numbers.ts";
import { isReachable } from "../strokes/reach.ts";
import { poseBetween, type Stroke, segmentTime } from "../strokes/stroke.ts";
import { angleBetween, clamp, distance } from "../vectors.ts";
import { type GunPose, Spray } from "./spray.ts";
import { type FilmStatistics, filmStatistics } from "./statistics.ts";

const SHADOW_STEP = (2 * Math.PI) / 180;

export class Film {
  readonly samples: Samples;
  readonly display: DisplayMesh;
  /** Of each sample, in metres. */
  readonly thickness: Float64Array;
  private readonly gun: GunProfile;
  private readonly job: PaintJob;
  private readonly mesh: Mesh;
  private readonly spray: Spray;
  /** Of each sample's film: what was laid since the last flash-off, the thickest coat so far, and what landed dry. */
  private readonly wet: Float64Array;
  private readonly thickestCoat: Float64Array;
  private readonly landedDry: Float64Array;
  private sprayTime = 0;
  private reached?: boolean[];

  /** `spacing` is between samples. Left out, it resolves the fan and the part with some 15,000 to 150,000 of them. */
  constructor(mesh: Mesh, gun: GunProfile, job: PaintJob, spacing?: number) {
    const area = sum(mesh.areas, (each) => each);
    const usual = clamp(gun.width / 20, Math.sqrt(area / 150_000), Math.sqrt(area / 15_000));
    ({ samples: this.samples, display: this.display } = sampleSurface(mesh, selectFaces(mesh, job), spacing ?? usual));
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

  /** Paints strokes exactly as they are written, with a flash-off before each new coat. */
  paint(strokes: readonly Stroke[]): void {
    strokes.forEach(({ points, coat }, n) => {
      if (n > 0 && coat !== strokes[n - 1].coat) this.flashOff();
      for (let i = 1; i < points.length; i++) {
        if (points[i - 1].on) this.sweep(points[i - 1], points[i], segmentTime(points[i - 1], points[i]));
      }
    });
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

  /** For each sample, whether a gun within the job's limits can see it. */
  get reachable(): readonly boolean[] {
    this.reached ??= indices(this.samples.count).map((i) => isReachable(this.mesh, this.samples, i, this.job.limits));
    return this.reached;
  }

  /** The film at a point of the surface, from the samples around it that face its way. Undefined if there are none. */
  probe(point: Vec3, normal?: Vec3, values: ArrayLike<number> = this.thickness): number | undefined {
    const { positions: p, normals: n, tree, spacing } = this.samples;
    const [x, y, z] = point;
    const radius = 1.6 * spacing;
    let total = 0;
    let weights = 0;
    tree.someNear(point, radius, (i) => {
      const near = 1 - ((p[3 * i] - x) ** 2 + (p[3 * i + 1] - y) ** 2 + (p[3 * i + 2] - z) ** 2) / radius ** 2;
      const alike = normal ? n[3 * i] * normal[0] + n[3 * i + 1] * normal[1] + n[3 * i + 2] * normal[2] - 0.7 : 1;
      const weight = near > 0 && alike > 0 ? near * near * alike : 0;
      total += weight * values[i];
      weights += weight;
      return false;
    });
    return weights > 0 ? total / weights : undefined;
  }

  statistics(): FilmStatistics {
    const { samples, thickness, thickestCoat, landedDry, reachable, sprayTime } = this;
    return filmStatistics({ samples, thickness, thickestCoat, landedDry, reachable, sprayTime }, this.gun, this.job);
  }
}
