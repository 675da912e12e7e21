// Fits a gun's profile to the dry film measured across one test stripe, by least squares. For a given centre, width
// and exponent the best peak follows directly; those three are found by the simplex method of Nelder and Mead.
import { PaintError } from "../error.ts";
import { best, extremes, indices, sum } from "../numbers.ts";
import { clamp } from "../vectors.ts";
import { humpArea, stripeShape } from "./footprint.ts";

export type Reading = [offset: number, thickness: number];

export interface StripeFit {
  width: number;
  betaAcross: number;
  /** The area of the stripe's section, in m². */
  section: number;
  /** The root mean square of what the fit misses, as a share of the peak. */
  residual: number;
}

/** Beyond this residual, the readings are not of one hump. */
const WORST_RESIDUAL = 0.15;

function minimise(cost: (point: number[]) => number, start: number[], step: number): number[] {
  const at = (point: number[]): { point: number[]; value: number } => ({ point, value: cost(point) });
  const toward = (a: number[], b: number[], share: number): number[] =>
    a.map((part, k) => part + share * (b[k] - part));
  let simplex = [start, ...start.map((part, k) => start.with(k, part + step))].map(at);
  for (let round = 0; round < 300; round++) {
    const kept = simplex.sort((a, b) => a.value - b.value).slice(0, -1);
    const worst = simplex[kept.length];
    const centre = start.map((_, k) => sum(kept, ({ point }) => point[k]) / kept.length);
    const trials = [-2, -1, -0.5, 0.5].map((share) => at(toward(centre, worst.point, share)));
    const trial = best(trials, ({ value }) => -value);
    if (trial.value < worst.value) simplex = [...kept, trial];
    else simplex = simplex.map(({ point }) => at(toward(kept[0].point, point, 0.5)));
  }
  return best(simplex, ({ value }) => -value).point;
}

/** With `beta`, the exponent is held at that. */
export function fitStripe(readings: readonly Reading[], beta?: number): StripeFit {
  const [, highest] = extremes(readings, ([, film]) => film);
  const coated = readings.filter(([, film]) => film > 0.02 * highest);
  if (new Set(coated.map(([offset]) => offset)).size < 4) {
    throw new PaintError("the stripe needs readings at four or more places that have paint on them");
  }
  const ends = [-1, 1].map((side) => best(readings, ([offset]) => side * offset));
  if (ends.some(([, film]) => film > 0.6 * highest)) {
    throw new PaintError(
      "the stripe's readings stop short of its edges: measure on until the film is under half its peak",
    );
  }
  const [left, right] = extremes(coated, ([offset]) => offset);
  const fitAt = ([shift, stretch, exponent]: number[]): Omit<StripeFit, "section"> & { peak: number; miss: number } => {
    const profile = { width: (right - left) * Math.exp(stretch), betaAcross: beta ?? clamp(Math.exp(exponent), 1, 20) };
    const shape = readings.map(([offset]) =>
      stripeShape(profile, offset - (left + right) / 2 - shift * (right - left)),
    );
    const all = indices(readings.length);
    const peak = sum(all, (i) => shape[i] * readings[i][1]) / (sum(shape, (value) => value ** 2) || 1);
    const miss = Math.sqrt(sum(all, (i) => (peak * shape[i] - readings[i][1]) ** 2) / all.length);
    return { ...profile, peak, miss, residual: miss / (peak || highest) };
  };
  const fits = [0.4, 1, 2].map((exponent) => fitAt(minimise((point) => fitAt(point).miss, [0, 0.2, exponent], 0.1)));
  const { width, betaAcross, peak, residual } = best(fits, ({ miss }) => -miss);
  if (residual > WORST_RESIDUAL) {
    throw new PaintError(
      `the stripe is not one hump: the best fit misses by ${Math.round(100 * residual)} % of its peak. Check for a split fan or a mistyped reading`,
    );
  }
  return { width, betaAcross, section: (peak * width * humpArea(betaAcross - 0.5)) / 2, residual };
}
