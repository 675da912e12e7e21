// The figures of a film, by area and in SI units.
import type { GunProfile, PaintJob } from "../job.ts";
import { type Region, regionOf } from "../mesh/region.ts";
import { areaOf, type Samples } from "../mesh/samples.ts";
import { extremes, indices, sum } from "../numbers.ts";
import { dot, vectorAt } from "../vectors.ts";

export interface Spread {
  area: number;
  mean: number;
  std: number;
  min: number;
  max: number;
  /** Shares of the area: within the tolerance, under it and over it. */
  inSpec: number;
  thin: number;
  thick: number;
}

/** The leading figures cover all the chosen surface, whether or not a gun can reach it. */
export interface FilmStatistics extends Spread {
  reachable: Spread;
  unreachable: Region;
  /** Under half the target, though a gun can see it: bores and slots that cannot be filled without flooding their rims. */
  starved: Region;
  /** One coat is over the sag limit, on a slope. */
  runs: Region;
  /** Most of the film came from too far away, or at a graze. */
  drySpray: Region;
  /** Wet volumes: what left the gun, and what of that did not stay on the chosen surface. */
  paintUsed: number;
  overspray: number;
}

interface Layers {
  samples: Samples;
  thickness: Float64Array;
  thickestCoat: Float64Array;
  landedDry: Float64Array;
  reachable: readonly boolean[];
  sprayTime: number;
}

const LEVEL = Math.cos((15 * Math.PI) / 180);

export function filmStatistics(layers: Layers, gun: GunProfile, { target, tolerance, up }: PaintJob): FilmStatistics {
  const { samples, thickness, thickestCoat, landedDry, reachable } = layers;
  const all = indices(samples.count);
  const spreadOf = (members: number[]): Spread => {
    const area = areaOf(samples, members);
    const average = (value: (film: number) => number | boolean): number =>
      sum(members, (i) => samples.areas[i] * Number(value(thickness[i]))) / (area || 1);
    const mean = average((film) => film);
    const [min, max] = members.length > 0 ? extremes(members, (i) => thickness[i]) : [0, 0];
    const [least, most] = [target * (1 - tolerance), target * (1 + tolerance)];
    return {
      area,
      mean,
      std: Math.sqrt(average((film) => (film - mean) ** 2)),
      min,
      max,
      inSpec: average((film) => film >= least && film <= most),
      thin: average((film) => film < least),
      thick: average((film) => film > most),
    };
  };
  const whole = spreadOf(all);
  const paintUsed = gun.flow * layers.sprayTime;
  return {
    ...whole,
    reachable: spreadOf(all.filter((i) => reachable[i])),
    unreachable: regionOf(samples, (i) => !reachable[i]),
    starved: regionOf(samples, (i) => reachable[i] && thickness[i] < target / 2),
    runs: regionOf(samples, (i) => thickestCoat[i] > gun.sagLimit && dot(vectorAt(samples.normals, i), up) < LEVEL),
    drySpray: regionOf(samples, (i) => landedDry[i] > thickness[i] / 2),
    paintUsed,
    overspray: Math.max(0, paintUsed - (whole.mean * whole.area) / gun.solids),
  };
}
