// Reads the film of one finish for a viewer: a byte at each of a bounded number of spots, and the surface to draw it on.
import type { Surface } from "../../src/model/scene.ts";
import type { Painting } from "../../src/paint/finish.ts";
import { colourAt, colourScale, Film } from "../../src/paint/index.ts";
import { samplesAround } from "../../src/paint/mesh/samples.ts";
import { vectorAt } from "../../src/paint/vectors.ts";

/** A film with more samples than this is read at spots that are farther apart. */
const MOST_SPOTS = 20_000;
/** The level of a film that is on target. The highest level that a byte holds stands for all above it. */
const ON_TARGET = 100;
const LEVELS = 256;

const rounded = (values: ArrayLike<number>, digits: number): number[] =>
  Array.from(values, (value) => Number(value.toFixed(digits)));

export class FilmGauge {
  private readonly job: Painting["job"];
  /** Only its samples are used, which are the spots. */
  private readonly spots: Film;
  /** For each spot, the film's sample that is read there. */
  private readonly sampleAt: number[];

  /** `film` is any of this finish: they all have the same samples. */
  constructor({ mesh, gun, job }: Painting, film: Film) {
    const { count, spacing } = film.samples;
    this.job = job;
    this.spots =
      count > MOST_SPOTS ? new Film(mesh, gun, job, { spacing: spacing * Math.sqrt(count / MOST_SPOTS) }) : film;
    const { positions, normals, count: length } = this.spots.samples;
    this.sampleAt = Array.from({ length }, (_, spot) => {
      if (this.spots === film) return spot;
      const around = samplesAround(film.samples, vectorAt(positions, spot), vectorAt(normals, spot));
      return around.sort((a, b) => b.weight - a.weight)[0]?.sample ?? 0;
    });
  }

  read({ thickness }: Film): Uint8Array {
    const perMetre = ON_TARGET / this.job.target;
    return Uint8Array.from(this.sampleAt, (i) => Math.min(LEVELS - 1, Math.round(perMetre * thickness[i])));
  }

  surface(finish: string, kind: string): Surface {
    const { target, tolerance } = this.job;
    const { positions, normals, triangles, sources, weights } = this.spots.display();
    const [scale, step] = [colourScale(this.job), target / ON_TARGET];
    return {
      ...{ finish, kind, target, tolerance, step },
      colours: Array.from({ length: LEVELS }, (_, level) => rounded(colourAt(scale, level * step), 0)),
      positions: rounded(positions, 5),
      normals: rounded(normals, 3),
      triangles: [...triangles],
      spots: [...sources],
      weights: rounded(weights, 3),
    };
  }
}
