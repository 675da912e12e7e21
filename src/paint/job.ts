// A gun and a paint job in SI units, converted once from what was written.
import type { Vec3 } from "../model/geometry.ts";
import { metres, radians, toVec3 } from "../model/schema/common.ts";
import {
  FAN,
  type Rule,
  type SurfaceClass,
  type Unit,
  type WrittenDirection,
  type WrittenGun,
  type WrittenJob,
} from "../model/schema/paint.ts";
import { PaintError } from "./error.ts";
import { fitStripe } from "./film/fit.ts";
import { type Bounds, boundsOf, unit } from "./vectors.ts";

export const MICRON = 1e-6;
export const MILLILITRE = 1e-6;

/** The footprint is an ellipse, `width` across the stroke and `depth` along it, at the stand-off. */
export interface GunProfile {
  /** Wet paint, in m³/s. */
  flow: number;
  efficiency: number;
  solids: number;
  standoff: number;
  width: number;
  depth: number;
  betaAcross: number;
  betaAlong: number;
  sagLimit: number;
  /** If the profile was fitted to a stripe: what the fit misses, as a share of the peak. */
  residual?: number;
}

export interface MotionLimits {
  speed: number;
  acceleration: number;
  turnRate: number;
  /** The gun sprays within `tilt` of `direction`. */
  direction: Vec3;
  tilt: number;
}

export interface FaceChoice {
  facing?: Vec3;
  within: number;
  box?: Bounds;
  group?: string;
  triangles?: [first: number, last: number];
}

export interface HandStroke {
  class: SurfaceClass;
  speed?: number;
  points: { position: Vec3; direction: Vec3; on: boolean }[];
}

/** Ranks of rules, strongest first. The rules of one rank tie. */
export type Priority = Rule[][];

export interface PaintJob {
  units: Unit;
  flip: boolean;
  /** Against gravity, in the mesh's frame. */
  up: Vec3;
  faces: FaceChoice[];
  mask: FaceChoice[];
  target: number;
  /** A share of the target. */
  tolerance: number;
  coats?: number;
  pitch?: number;
  speed?: number;
  priority: Priority;
  limits: MotionLimits;
  raster: boolean;
  strokes: HandStroke[];
}

const SIDES: Record<Extract<WrittenDirection, string>, Vec3> = {
  up: [0, 0, 1],
  down: [0, 0, -1],
  "+x": [1, 0, 0],
  "-x": [-1, 0, 0],
  "+y": [0, 1, 0],
  "-y": [0, -1, 0],
};

const toDirection = (written: WrittenDirection): Vec3 => unit(typeof written === "string" ? SIDES[written] : written);

/** With both exponents at this value, a round footprint lays a stripe whose section is a parabola. */
const PARABOLIC_BETA = 1.5;

function writtenGun({ flow, efficiency, solids, standoff, footprint, sagLimit }: WrittenGun): GunProfile {
  const round = { depth: footprint.width, betaAcross: PARABOLIC_BETA, betaAlong: PARABOLIC_BETA };
  const { depth, betaAcross, betaAlong } = footprint.type === "parabolic" ? round : footprint;
  return {
    flow: (flow * MILLILITRE) / 60,
    efficiency,
    solids,
    standoff: metres(standoff),
    width: metres(footprint.width),
    depth: metres(depth),
    betaAcross,
    betaAlong,
    sagLimit: sagLimit * MICRON,
  };
}

/** A measured stripe sets the width, the exponent across and the efficiency. Throws a `PaintError` if it cannot. */
export function toGun(written: WrittenGun): GunProfile {
  const gun = writtenGun(written);
  const { stripe, footprint } = written;
  if (!stripe) return gun;
  const round = footprint.type === "parabolic";
  const { width, betaAcross, section, residual } = fitStripe(
    stripe.readings.map(([offset, film]) => [metres(offset), film * MICRON]),
    round ? PARABOLIC_BETA : undefined,
  );
  if (width < metres(FAN.least) || width > metres(FAN.most)) {
    throw new PaintError(`the stripe is ${(1000 * width).toPrecision(3)} mm wide: give the readings' places in mm`);
  }
  const efficiency = (section * metres(stripe.speed)) / (gun.flow * gun.solids);
  if (efficiency > 1 || efficiency < 0.01) {
    throw new PaintError(
      `the stripe holds ${Math.round(100 * efficiency)} % of the paint that was sprayed: check its speed, the flow and the solids`,
    );
  }
  return { ...gun, width, depth: round ? width : gun.depth, betaAcross, efficiency, residual };
}

function toChoice({ facing, within, box, group, triangles }: WrittenJob["faces"][number]): FaceChoice {
  return {
    facing: facing && toDirection(facing),
    within: radians(within),
    box: box && boundsOf(box.flatMap(toVec3)),
    group,
    triangles,
  };
}

export function toJob(written: WrittenJob): PaintJob {
  const { units, flip, coats, pitch, speed, limits, raster } = written;
  return {
    units,
    flip,
    up: toDirection(written.up),
    faces: written.faces.map(toChoice),
    mask: written.mask.map(toChoice),
    target: written.target * MICRON,
    tolerance: written.tolerance / 100,
    coats,
    pitch: pitch && metres(pitch),
    speed: speed && metres(speed),
    priority: written.priority.map((rank) => [rank].flat()),
    limits: {
      speed: metres(limits.speed),
      acceleration: metres(limits.acceleration),
      turnRate: radians(limits.turnRate),
      direction: toDirection(limits.direction),
      tilt: radians(limits.tilt),
    },
    raster,
    strokes: written.strokes.map((stroke) => ({
      class: stroke.class,
      speed: stroke.speed && metres(stroke.speed),
      points: stroke.points.map(({ at, direction, on }) => ({
        position: toVec3(at),
        direction: toDirection(direction),
        on,
      })),
    })),
  };
}
