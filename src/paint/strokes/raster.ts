// Lays parallel passes over a patch, at the stand-off and normal to the surface as a fan sees it: smoothed over the
// fan's width, and carried on past the edges, where half a fan of overrun keeps the film from thinning.
import type { Vec3 } from "../../model/geometry.ts";
import type { GunPose } from "../film/spray.ts";
import type { GunProfile, MotionLimits } from "../job.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Samples } from "../mesh/samples.ts";
import { best, extremes, indices, splitWhere, sum } from "../numbers.ts";
import { clamp, cross, dot, minus, mix, plus, scale, squareTo, UP, unit, vectorAt } from "../vectors.ts";
import type { Patch } from "./patches.ts";
import { allowed, CLEARANCE, type Reach } from "./reach.ts";

export interface Rig {
  mesh: Mesh;
  samples: Samples;
  gun: GunProfile;
  limits: MotionLimits;
  reach: Reach;
  pitch: number;
  up: Vec3;
}

/** A pose on a pass. The gun may spray there only if `on`. */
export interface Station extends GunPose {
  on: boolean;
}

/** A sample in the patch's frame: x across the passes, y along them, z toward the gun. */
interface Spot {
  at: Vec3;
  normal: Vec3;
  area: number;
}

/** Where the gun is aimed, and from which direction. */
interface Aim {
  point: Vec3;
  approach: Vec3;
  on: boolean;
}

/** In fan widths: how far beside the surface a pass is still of use, and the longest gap that one stroke crosses. */
const OVERRUN = 0.42;
const LONGEST_GAP = 4;

/** The distance between stations. */
export const stationStep = (gun: GunProfile): number => Math.min(gun.width / 7, gun.depth / 3.5);

/** The direction of travel that needs fewest passes. On a wall, level passes are preferred. */
function travelDirection({ samples, gun, up }: Rig, { approach, members }: Patch): Vec3 {
  const lying = Math.abs(dot(approach, up));
  const level = squareTo(approach, lying > 0.95 ? [1, 0, 0] : cross(up, approach));
  const turned = (k: number): Vec3 =>
    plus(scale(level, Math.cos((k * Math.PI) / 36)), cross(approach, level), Math.sin((k * Math.PI) / 36));
  const points = members.map((i) => vectorAt(samples.positions, i));
  const fewest = best(indices(36), (k) => {
    const across = cross(turned(k), approach);
    const [least, most] = extremes(points, (point) => dot(point, across));
    return -(most - least + gun.width) * (k > 0 ? 1 : lying < 0.7 ? 0.7 : 0.95);
  });
  return turned(fewest);
}

/** Where the passes lie across the patch: closer together on a side slope, to keep the pitch on the surface. */
function passOffsets(spots: Spot[], { gun, pitch }: Rig): number[] {
  const [least, most] = extremes(spots, ({ at }) => at[0]);
  const stepAt = (x: number): number => {
    const near = spots.filter(({ at }) => Math.abs(at[0] - clamp(x, least, most)) < pitch);
    const slope = sum(near, ({ normal, area }) => area * normal[0] ** 2) / (sum(near, ({ area }) => area) || 1);
    return pitch * Math.sqrt(Math.max(0.4, 1 - slope));
  };
  const middle = (least + most) / 2;
  const offsets = [middle];
  for (const side of [-1, 1]) {
    for (let x = middle; ; ) {
      x += side * stepAt(x + (side * pitch) / 2);
      if (Math.abs(x - middle) > (most - least) / 2 + OVERRUN * gun.width) break;
      offsets.push(x);
    }
  }
  return offsets.sort((a, b) => a - b);
}

/** The aims of one pass, in the patch's frame, split at long gaps. `spots` are sorted along the pass. */
function aimsAlong(spots: Spot[], x: number, { gun, samples }: Rig): Aim[][] {
  const step = stationStep(gun);
  const [halfWidth, halfDepth] = [OVERRUN * gun.width + samples.spacing / 2, gun.depth / 2 + samples.spacing / 2];
  const blur = Math.max(gun.width / 4, gun.depth / 4, samples.spacing);
  const band = spots.filter(({ at }) => Math.abs(at[0] - x) < halfWidth + blur);
  if (band.length === 0) return [];
  const [first, last] = [band[0].at[1] - halfDepth, band[band.length - 1].at[1] + halfDepth];
  const count = Math.ceil((last - first) / step);
  const aims: Aim[] = [];
  let from = 0;
  for (let k = 0; k < count; k++) {
    const y = (first + last) / 2 + (k - (count - 1) / 2) * step;
    let centre: Vec3 = [0, 0, 0];
    let normal: Vec3 = [0, 0, 0];
    let weights = 0;
    let on = false;
    while (from < band.length && band[from].at[1] < y - 3 * blur) from++;
    for (let j = from; j < band.length && band[j].at[1] < y + 3 * blur; j++) {
      const { at, area } = band[j];
      const weight = area * Math.exp(-((at[0] - x) ** 2 + (at[1] - y) ** 2) / (2 * blur ** 2));
      on ||= Math.abs(at[0] - x) < halfWidth && Math.abs(at[1] - y) < halfDepth;
      centre = plus(centre, at, weight);
      normal = plus(normal, band[j].normal, weight);
      weights += weight;
    }
    if (!on) continue;
    centre = scale(centre, 1 / weights);
    normal = unit(normal);
    const rise = (normal[0] * (centre[0] - x) + normal[1] * (centre[1] - y)) / Math.max(0.6, normal[2]);
    aims.push({ point: [x, y, centre[2] + rise], approach: normal, on });
  }
  const runs = splitWhere(aims, (a, b) => b.point[1] - a.point[1] > LONGEST_GAP * gun.width);
  return runs.map((run) => run.flatMap((aim, i) => [...(i > 0 ? bridge(run[i - 1], aim, step) : []), aim]));
}

/** Carries a pass over a hole, with the gun off. */
function bridge(from: Aim, to: Aim, step: number): Aim[] {
  const steps = Math.round((to.point[1] - from.point[1]) / step);
  return indices(steps - 1).map((k) => ({
    point: mix(from.point, to.point, (k + 1) / steps),
    approach: unit(mix(from.approach, to.approach, (k + 1) / steps)),
    on: false,
  }));
}

/** Nozzle poses for aims. Smooths until the nozzle neither doubles back in a hollow nor whips round a ridge. */
function follow(aims: Aim[], travel: Vec3, { gun, limits }: Rig): Station[] {
  const step = stationStep(gun);
  const nozzle = ({ point, approach }: Aim): Vec3 => plus(point, approach, gun.standoff);
  const isSteady = (path: Aim[]): boolean =>
    path.slice(2).every((aim, i) => {
      const [before, after] = [minus(nozzle(path[i + 1]), nozzle(path[i])), minus(nozzle(aim), nozzle(path[i + 1]))];
      const advances = (move: Vec3): boolean => dot(move, travel) > 0.4 * step && dot(move, move) < (3 * step) ** 2;
      return advances(before) && advances(after) && dot(unit(before), unit(after)) > 0.96;
    });
  let path = aims;
  for (let round = 0; round < 300 && !isSteady(path); round++) {
    path = path.map((aim, i, all) => {
      const [before, after] = [all[i - 1] ?? aim, all[i + 1] ?? aim];
      const inner = before !== aim && after !== aim;
      return {
        point: inner ? mix(aim.point, mix(before.point, after.point, 0.5), 0.5) : aim.point,
        approach: allowed(unit(mix(aim.approach, mix(before.approach, after.approach, 0.5), 0.5)), limits),
        on: aim.on,
      };
    });
  }
  return path.map((aim) => ({
    position: nozzle(aim),
    direction: scale(aim.approach, -1),
    axis: squareTo(aim.approach, cross(travel, aim.approach)),
    on: aim.on,
  }));
}

/** With `square`, the gun keeps to the patch's approach and does not follow the normals. */
export function raster(rig: Rig, patch: Patch, square = false): Station[][] {
  const { mesh, samples, gun, limits, reach } = rig;
  const travel = travelDirection(rig, patch);
  const across = cross(travel, patch.approach);
  const toLocal = (v: Vec3): Vec3 => [dot(v, across), dot(v, travel), dot(v, patch.approach)];
  const toWorld = ([x, y, z]: Vec3): Vec3 => plus(plus(scale(across, x), travel, y), patch.approach, z);
  const spots = patch.members
    .map((i) => ({
      at: toLocal(vectorAt(samples.positions, i)),
      normal: square ? UP : toLocal(vectorAt(samples.normals, i)),
      area: samples.areas[i],
    }))
    .sort((a, b) => a.at[1] - b.at[1]);
  const isClear = (station: Station): boolean =>
    !mesh.obstacle.comesWithin(station.position, CLEARANCE * gun.standoff) &&
    mesh.obstacle.isOpen(station.position, scale(station.direction, -1)) &&
    reach.holds(station);

  return passOffsets(spots, rig)
    .flatMap((x) => aimsAlong(spots, x, rig))
    .flatMap((run) => {
      const aims = run.map(({ point: local, approach: normal, on }) => {
        const [point, approach] = [toWorld(local), allowed(toWorld(normal), limits)];
        // In a cavity the normal may point at the far wall. The patch's own approach is known to be open.
        const open = mesh.obstacle.isOpen(plus(point, approach, CLEARANCE * gun.standoff), approach);
        return {
          point,
          approach: open && reach.hasRoom(point, approach) && reach.canAim(point, approach) ? approach : patch.approach,
          on,
        };
      });
      const stations = follow(aims, travel, rig);
      const clear = indices(stations.length).filter((i) => isClear(stations[i]));
      return splitWhere(clear, (a, b) => b > a + 1).map((part) => part.map((i) => stations[i]));
    })
    .filter((stations) => stations.length >= 2);
}
