// The figures of a film, by area and in SI units.
import type { Vec3 } from "../../model/geometry.ts";
import type { GunProfile, PaintJob } from "../job.ts";
import { areaOf, islands, meanOf, type Samples } from "../mesh/samples.ts";
import { best, extremes, indices, sum } from "../numbers.ts";
import { distance, vectorAt } from "../vectors.ts";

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

/** Some of the chosen surface, with a point on each of its largest islands. */
export interface Region {
  area: number;
  share: number;
  places: { position: Vec3; area: number }[];
}

/** The leading figures cover all the chosen surface, whether or not a gun can reach it. */
export interface FilmStatistics extends Spread {
  reachable: Spread;
  unreachable: Region;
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

const PLACES = 5;
const LEVEL = Math.cos((15 * Math.PI) / 180);

export function filmStatistics(layers: Layers, gun: GunProfile, { target, tolerance }: PaintJob): FilmStatistics {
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
  const regionOf = (has: (i: number) => boolean): Region => {
    const members = all.filter(has);
    const area = areaOf(samples, members);
    const largest = islands(samples, members, 2.5 * samples.spacing).slice(0, PLACES);
    const places = largest.map((island) => {
      const centre = meanOf(samples, island, "positions");
      const nearest = best(island, (i) => -distance(centre, vectorAt(samples.positions, i)));
      return { position: vectorAt(samples.positions, nearest), area: areaOf(samples, island) };
    });
    return { area, share: area / whole.area, places };
  };
  const paintUsed = gun.flow * layers.sprayTime;
  return {
    ...whole,
    reachable: spreadOf(all.filter((i) => reachable[i])),
    unreachable: regionOf((i) => !reachable[i]),
    runs: regionOf((i) => thickestCoat[i] > gun.sagLimit && samples.normals[3 * i + 2] < LEVEL),
    drySpray: regionOf((i) => landedDry[i] > thickness[i] / 2),
    paintUsed,
    overspray: Math.max(0, paintUsed - (whole.mean * whole.area) / gun.solids),
  };
}
