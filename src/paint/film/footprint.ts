// The elliptical double-beta footprint. With x across the stroke and y along it, each from −1 to 1, paint lands at
// a rate in proportion to (1 − x²)^(βacross − 1) × (1 − y² ÷ (1 − x²))^(βalong − 1).
import type { GunProfile } from "../job.ts";
import { best, indices, sum } from "../numbers.ts";

/** Dry film laid on a surface that fills the fan, in m³/s. */
export const dryFlow = (gun: GunProfile): number => gun.flow * gun.efficiency * gun.solids;

/** The integral of (1 − x²)^power from −1 to 1, taken over x = sin t, where it is smooth. */
export function humpArea(power: number): number {
  const steps = 400;
  return (Math.PI / steps) * sum(indices(steps), (i) => Math.sin((Math.PI * (i + 0.5)) / steps) ** (2 * power + 1));
}

/** The rate of growth at the footprint's centre, at the stand-off, in m/s. */
export function peakRate(gun: GunProfile): number {
  return (4 * dryFlow(gun)) / (gun.width * gun.depth * humpArea(gun.betaAcross - 0.5) * humpArea(gun.betaAlong - 1));
}

/** The section of one stroke's stripe, as a share of its peak, at `offset` from its middle. */
export function stripeShape({ width, betaAcross }: Pick<GunProfile, "width" | "betaAcross">, offset: number): number {
  return Math.max(0, 1 - ((2 * offset) / width) ** 2) ** (betaAcross - 0.5);
}

/** The worst departure from the mean film between endless strokes `pitch` apart, as a share of that mean. */
function ripple(gun: GunProfile, pitch: number): number {
  const reach = Math.ceil(gun.width / pitch);
  const mean = (humpArea(gun.betaAcross - 0.5) * gun.width) / 2 / pitch;
  const filmAt = (phase: number): number =>
    sum(indices(2 * reach + 1), (k) => stripeShape(gun, (k - reach + phase) * pitch));
  return Math.max(...indices(21).map((i) => Math.abs(filmAt(i / 40) / mean - 1)));
}

/**
 * The widest pitch whose ripple takes under 40 % of the tolerance, even where the fan is 8 % wider or narrower.
 * If that is under `least`, the evenest pitch from there up is taken instead, provided that it is within tolerance.
 */
export function choosePitch(gun: GunProfile, tolerance: number, least = 0): number {
  const pitches = indices(61).map((i) => gun.width * (0.7 - i / 100));
  const even = (pitch: number): boolean => [0.92, 1, 1.08].every((k) => ripple(gun, k * pitch) <= 0.4 * tolerance);
  const usual = pitches.find(even) ?? pitches[pitches.length - 1];
  if (usual >= least) return usual;
  const wider = pitches.filter((pitch) => pitch > usual && ripple(gun, pitch) < 0.8 * tolerance);
  const enough = wider.filter((pitch) => pitch >= least);
  return enough.length > 0 ? best(enough, (pitch) => -ripple(gun, pitch)) : (wider[0] ?? usual);
}
