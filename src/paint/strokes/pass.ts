// A pass while its speeds are being chosen: a row of cells, one about each station, each crossed at one speed.

import type { SurfaceClass } from "../../model/schema/paint.ts";
import { PaintError } from "../error.ts";
import type { GunPose } from "../film/spray.ts";
import type { GunProfile, HandStroke, MotionLimits } from "../job.ts";
import { best, indices, splitWhere } from "../numbers.ts";
import { angleBetween, cross, distance, minus, norm, plus, squareTo, unit } from "../vectors.ts";
import { type Station, stationStep } from "./raster.ts";
import { CLEARANCE, type Reachable } from "./reach.ts";
import { poseBetween, type Stroke, type StrokePoint } from "./stroke.ts";

export interface Cell {
  entry: GunPose;
  middle: GunPose;
  exit: GunPose;
  length: number;
  /** The distance of its middle from the start of the pass. */
  along: number;
  on: boolean;
  speed: number;
  /** What the limits allow here, bends and turning included. */
  topSpeed: number;
}

export interface Pass {
  cells: Cell[];
  class: SurfaceClass;
  patch: number;
  /** What tuning may change: nothing, the speeds, or also where the gun is on. */
  freedom: "none" | "speed" | "trigger";
}

/** Metres. Even the slowest stroke settles before the gun opens. */
const SHORTEST_LEAD = 0.005;

function toCells(spans: Pick<Cell, "entry" | "middle" | "exit" | "on">[], speed: number, limits: MotionLimits): Cell[] {
  let travelled = 0;
  return spans.map(({ entry, middle, exit, on }, i) => {
    const [lead, trail] = [distance(entry.position, middle.position), distance(middle.position, exit.position)];
    const length = lead + trail;
    const [before, after] = [spans[i - 1]?.middle ?? entry, spans[i + 1]?.middle ?? exit];
    const [inward, outward] = [minus(middle.position, before.position), minus(after.position, middle.position)];
    const bend = angleBetween(unit(inward), unit(outward));
    const turnPerMetre = Math.max(
      angleBetween(before.direction, middle.direction) / norm(inward),
      angleBetween(middle.direction, after.direction) / norm(outward),
    );
    const topSpeed = Math.min(
      limits.speed,
      limits.turnRate / turnPerMetre,
      Math.sqrt((limits.acceleration * length) / bend),
    );
    travelled += length;
    return { entry, middle, exit, length, along: travelled - trail, on, speed: Math.min(speed, topSpeed), topSpeed };
  });
}

export function rasterCells(stations: Station[], speed: number, limits: MotionLimits): Cell[] {
  const last = stations.length - 1;
  const edge = (i: number, side: number): GunPose => {
    if (stations[i + side]) return poseBetween(stations[i], stations[i + side], 0.5);
    return { ...stations[i], position: poseBetween(stations[i], stations[i === last ? i - 1 : 1], -0.5).position };
  };
  const spans = stations.map((middle, i) => ({ entry: edge(i, -1), middle, exit: edge(i, 1), on: middle.on }));
  return toCells(spans, speed, limits);
}

/** The fan of a hand-written stroke is held across its direction of travel. */
export function handPass(stroke: HandStroke, speed: number, gun: GunProfile, limits: MotionLimits): Pass {
  const poses = stroke.points.map(({ position, direction }, i, all) => {
    const travel = minus((all[i + 1] ?? all[i]).position, (all[i - 1] ?? all[i]).position);
    return { position, direction, axis: squareTo(direction, cross(direction, travel)) };
  });
  const spans = poses.slice(1).flatMap((to, i) => {
    const count = Math.ceil(distance(poses[i].position, to.position) / stationStep(gun));
    const at = (k: number): GunPose => poseBetween(poses[i], to, k / count);
    return indices(count).map((k) => ({ entry: at(k), middle: at(k + 0.5), exit: at(k + 1), on: stroke.points[i].on }));
  });
  const cells = toCells(spans, stroke.speed ?? speed, limits);
  return { cells, class: stroke.class, patch: 0, freedom: stroke.speed ? "none" : "speed" };
}

/** Slows cells until each can be reached from its neighbours: `reach` gives the top speed of `to`, coming from `from`. */
export function limitSpeeds(cells: Cell[], reach: (from: Cell, to: Cell) => number): void {
  for (const row of [cells, cells.toReversed()]) {
    for (let i = 1; i < row.length; i++) row[i].speed = Math.min(row[i].speed, reach(row[i - 1], row[i]));
  }
}

/** How much the square of the speed may change between two cells. */
export const speedRoom = (a: Cell, b: Cell, limits: MotionLimits): number =>
  2 * limits.acceleration * Math.abs(a.along - b.along);

/** The speed at which a lead-in takes up the nozzle's whole clearance, so that it cannot run into the part. */
export const entrySpeed = (gun: GunProfile, limits: MotionLimits): number =>
  Math.sqrt(2 * limits.acceleration * CLEARANCE * gun.standoff);

/** The stroke from the first cell that sprays to the last, with its lead-in and lead-out; none if no cell sprays. */
function toStroke(pass: Pass, limits: MotionLimits): Stroke | undefined {
  const [first, last] = [pass.cells.findIndex(({ on }) => on), pass.cells.findLastIndex(({ on }) => on)];
  if (first < 0) return undefined;
  const cells = pass.cells.slice(first, last + 1).map((cell) => ({ ...cell }));
  const runs = splitWhere(cells, (a, b) => a.on !== b.on);
  runs.forEach((run, n) => {
    if (run[0].on) return;
    // Across a hole the speed ramps evenly from one side's to the other's.
    const [before, after] = [runs[n - 1][runs[n - 1].length - 1], runs[n + 1][0]];
    for (const cell of run) {
      const share = (cell.along - before.along) / (after.along - before.along);
      cell.speed = Math.min(cell.topSpeed, Math.sqrt((1 - share) * before.speed ** 2 + share * after.speed ** 2));
    }
  });
  limitSpeeds(cells, (from, to) => Math.sqrt(from.speed ** 2 + speedRoom(from, to, limits)));

  const point = ({ position, direction, axis }: GunPose, speed: number, on: boolean): StrokePoint => ({
    position,
    direction,
    axis,
    speed,
    on,
  });
  const points = cells.flatMap((cell, i) => {
    const { entry, middle, speed, on } = cell;
    const before = cells[i - 1] ?? cell;
    const lead = distance(entry.position, middle.position);
    const span = cell.along - before.along;
    // An entry is a point of its own where the gun switches or the path turns a corner.
    const straight = i > 0 && span - distance(before.middle.position, middle.position) < 1e-9;
    if (straight && before.on === on) return [point(middle, speed, on)];
    const squared = speed ** 2 + (i > 0 ? (lead / span) * (before.speed ** 2 - speed ** 2) : 0);
    return [point(entry, Math.sqrt(squared), on), point(middle, speed, on)];
  });
  const end = cells[cells.length - 1];
  points.push(point(end.exit, end.speed, false));
  const rest = (edge: StrokePoint, inner: StrokePoint): StrokePoint => {
    const lead = Math.max(SHORTEST_LEAD, edge.speed ** 2 / (2 * limits.acceleration));
    return {
      ...edge,
      position: plus(edge.position, unit(minus(edge.position, inner.position)), lead),
      speed: 0,
      on: false,
    };
  };
  const [leadIn, leadOut] = [rest(points[0], points[1]), rest(points[points.length - 1], points[points.length - 2])];
  return { points: [leadIn, ...points, leadOut], class: pass.class, patch: pass.patch };
}

/** A pass's strokes, cut wherever the arm cannot hold a point. A pass written by hand is refused rather than cut. */
export function toStrokes(pass: Pass, limits: MotionLimits, holds: Reachable): Stroke[] {
  const stroke = toStroke(pass, limits);
  if (!stroke) return [];
  const stray = stroke.points.find((point) => !holds(point));
  if (!stray) return [stroke];
  if (pass.freedom !== "trigger") {
    const place = stray.position.map((part) => Math.round(1000 * part)).join(", ");
    throw new PaintError(
      `a stroke written by hand is out of reach at [${place}] mm, counting its lead-in and lead-out`,
    );
  }
  const { cells } = pass;
  const spraying = indices(cells.length).filter((i) => cells[i].on);
  const cut = best(spraying, (i) => -distance(cells[i].middle.position, stray.position));
  return [cells.slice(0, cut), cells.slice(cut + 1)].flatMap((part) =>
    toStrokes({ ...pass, cells: part }, limits, holds),
  );
}
