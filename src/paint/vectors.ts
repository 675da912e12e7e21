// Arithmetic on plain three-element vectors.
import type { Vec3 } from "../model/geometry.ts";

export const UP: Vec3 = [0, 0, 1];

export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vec3): number => Math.sqrt(dot(a, a));
export const scale = (a: Vec3, k: number): Vec3 => [a[0] * k, a[1] * k, a[2] * k];
/** a + k b */
export const plus = (a: Vec3, b: Vec3, k = 1): Vec3 => [a[0] + k * b[0], a[1] + k * b[1], a[2] + k * b[2]];
export const minus = (a: Vec3, b: Vec3): Vec3 => plus(a, b, -1);
export const distance = (a: Vec3, b: Vec3): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
export const unit = (a: Vec3): Vec3 => scale(a, 1 / (norm(a) || 1));
export const mix = (a: Vec3, b: Vec3, share: number): Vec3 => plus(a, minus(b, a), share);
export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));
/** Of two unit vectors. */
export const angleBetween = (a: Vec3, b: Vec3): number => Math.acos(clamp(dot(a, b), -1, 1));

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Vector number `index` of a flat list of coordinates. */
export function vectorAt(list: ArrayLike<number>, index: number): Vec3 {
  return [list[3 * index], list[3 * index + 1], list[3 * index + 2]];
}

/** The unit vector square to the unit vector `axis` that is nearest to `hint`; any such, if the two are parallel. */
export function squareTo(axis: Vec3, hint: Vec3): Vec3 {
  const rest = plus(hint, axis, -dot(hint, axis));
  return unit(norm(rest) > 1e-9 ? rest : cross(axis, Math.abs(axis[1]) < 0.9 ? [0, 1, 0] : UP));
}

/** Directions spread evenly over the sphere, on a Fibonacci spiral. */
export function spreadDirections(count: number): Vec3[] {
  return Array.from({ length: count }, (_, i) => {
    const z = 1 - (2 * i + 1) / count;
    const [radius, turn] = [Math.sqrt(1 - z * z), i * Math.PI * (3 - Math.sqrt(5))];
    return [radius * Math.cos(turn), radius * Math.sin(turn), z];
  });
}

export interface Bounds {
  low: Vec3;
  high: Vec3;
}

export function boundsOf(coordinates: ArrayLike<number>): Bounds {
  const low: Vec3 = [Infinity, Infinity, Infinity];
  const high: Vec3 = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < coordinates.length; i++) {
    low[i % 3] = Math.min(low[i % 3], coordinates[i]);
    high[i % 3] = Math.max(high[i % 3], coordinates[i]);
  }
  return { low, high };
}
