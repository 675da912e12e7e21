// Some of a surface, described for a report.
import type { Vec3 } from "../../model/geometry.ts";
import { best, indices } from "../numbers.ts";
import { distance, vectorAt } from "../vectors.ts";
import { areaOf, islands, meanOf, type Samples } from "./samples.ts";

export interface Region {
  area: number;
  /** Of the chosen surface. */
  share: number;
  /** A point on each of its largest islands. */
  places: { position: Vec3; area: number }[];
}

const PLACES = 5;

export function regionOf(samples: Samples, has: (sample: number) => boolean): Region {
  const all = indices(samples.count);
  const members = all.filter(has);
  const area = areaOf(samples, members);
  const largest = islands(samples, members, 2.5 * samples.spacing).slice(0, PLACES);
  const places = largest.map((island) => {
    const centre = meanOf(samples, island, "positions");
    const nearest = best(island, (i) => -distance(centre, vectorAt(samples.positions, i)));
    return { position: vectorAt(samples.positions, nearest), area: areaOf(samples, island) };
  });
  return { area, share: area / areaOf(samples, all), places };
}
