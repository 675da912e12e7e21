// A stroke as plain data, in SI units and in the mesh's frame.

import type { SurfaceClass } from "../../model/schema/paint.ts";
import type { GunPose } from "../film/spray.ts";
import { sum } from "../numbers.ts";
import { distance, dot, mix, scale, unit } from "../vectors.ts";

export interface StrokePoint extends GunPose {
  /** Of the nozzle. Between points it moves in a straight line, at constant acceleration. */
  speed: number;
  /** Whether the gun sprays from here to the next point. */
  on: boolean;
}

/** The first segment is the lead-in, from rest, and the last is the lead-out, to rest. The gun is off in both. */
export interface Stroke {
  points: StrokePoint[];
  class: SurfaceClass;
  /** Counted from 1; 0 for a stroke written by hand. */
  patch: number;
}

/** The same stroke from its other end. It lays the same film. */
export function reverseStroke(stroke: Stroke): Stroke {
  const points = stroke.points.toReversed();
  return { ...stroke, points: points.map((point, i) => ({ ...point, on: points[i + 1]?.on ?? false })) };
}

export function segmentTime(from: StrokePoint, to: StrokePoint): number {
  return (2 * distance(from.position, to.position)) / (from.speed + to.speed);
}

export function strokeTime({ points }: Stroke): number {
  return sum(points.slice(1).entries(), ([i, point]) => segmentTime(points[i], point));
}

export function poseBetween(from: GunPose, to: GunPose, share: number): GunPose {
  return {
    position: mix(from.position, to.position, share),
    direction: unit(mix(from.direction, to.direction, share)),
    axis: unit(mix(from.axis, dot(from.axis, to.axis) < 0 ? scale(to.axis, -1) : to.axis, share)),
  };
}
