// The space that something passes through, and whether two such spaces meet. Time plays no part: sweeps that do not
// meet are safe at any speeds.
import { Matrix4 } from "three";
import { type Solid, toMatrix, type Vec3 } from "../model/geometry.ts";
import type { ArmBody } from "./arm-body.ts";
import { boundsGap, Collider, emptyBounds, growBounds } from "./collision/collider.ts";
import { distance } from "./collision/distance.ts";
import { slopes } from "./moves.ts";
import { jointsAlong } from "./trajectory.ts";

/** No point of a shape moves farther than this between two of its snapshots. */
const SPACING = 0.016;
/** Snapshots are grouped, so that most can be passed over together. */
const GROUP = 8;

/** One shape's snapshots, each a collider's frame and then its bounds. */
interface Trail {
  collider: Collider;
  /** How far the shape may be from its nearest snapshot. */
  slack: number;
  /** Its last group takes no more snapshots. */
  closed: boolean;
  bounds: Float64Array;
  groups: { bounds: Float64Array; count: number; snapshots: Float64Array }[];
}

export interface Sweep {
  bounds: Float64Array;
  trails: Trail[];
}

/** An arm's sweep along paths in joint space. A path of one point is the arm at rest. */
export function armSweep(body: ArmBody, paths: number[][][]): Sweep {
  const trails = body.pieces.map(({ collider }) => newTrail(collider));
  const joints: number[] = [];
  for (const points of paths) {
    const path = { points: points.length > 1 ? points : [points[0], points[0]] };
    const slope = slopes(path.points);
    // Paths need not join, so each begins a group of its own.
    for (const trail of trails) trail.closed = true;
    const travels = body.pieces.map(({ reach }) => reach.reduce((sum, lever, j) => sum + lever * slope[j], 0));
    // A power of two, so that slower pieces can take every second or fourth step and still take the last.
    const stepsFor = (travel: number): number => 2 ** Math.ceil(Math.log2(Math.max(1, travel / SPACING)));
    const steps = stepsFor(Math.max(...travels));
    const strides = travels.map((travel) => steps / stepsFor(travel));
    trails.forEach((trail, i) => {
      trail.slack = Math.max(trail.slack, travels[i] / stepsFor(travels[i]) / 2);
    });
    for (let step = 0; step <= steps; step++) {
      body.kinematics.set(jointsAlong(path, step / steps, joints));
      body.pieces.forEach((piece, i) => {
        if (step % strides[i] !== 0) return;
        body.place(piece);
        record(trails[i]);
      });
    }
  }
  return finish(trails);
}

/** The sweep of solids that slide from where they are through each of `offsets`. */
export function slidingSweep(solids: Solid[], offsets: Vec3[]): Sweep {
  const trails = solids.map(({ shape, pose }) => {
    const trail = { ...newTrail(new Collider(shape)), slack: SPACING / 8 };
    const rest = toMatrix(pose);
    offsets.forEach((to, leg) => {
      const from = offsets[leg - 1] ?? [0, 0, 0];
      const steps = Math.max(1, Math.ceil(Math.hypot(...to.map((v, i) => v - from[i])) / (2 * trail.slack)));
      for (let step = 0; step <= steps; step++) {
        const [x, y, z] = to.map((v, i) => from[i] + ((v - from[i]) * step) / steps);
        trail.collider.place(new Matrix4().makeTranslation(x, y, z).multiply(rest));
        record(trail);
      }
    });
    return trail;
  });
  return finish(trails);
}

/** False only if the two are proved to stay more than `clearance` apart. They must be of different bodies. */
export function sweepsMeet(a: Sweep, b: Sweep, clearance: number): boolean {
  const near = (trail: Trail, other: Sweep): boolean => boundsGap(trail.bounds, other.bounds) <= clearance + SPACING;
  if (boundsGap(a.bounds, b.bounds) > clearance + SPACING) return false;
  const others = b.trails.filter((trail) => near(trail, a));
  // The hand comes last in an arm, and is the likeliest to meet something.
  return (
    a.trails.findLast((one) => near(one, b) && others.some((other) => trailsMeet(one, other, clearance))) !== undefined
  );
}

function trailsMeet(a: Trail, b: Trail, clearance: number): boolean {
  const wanted = clearance + a.slack + b.slack;
  if (boundsGap(a.bounds, b.bounds) > wanted) return false;
  for (const one of a.groups) {
    if (boundsGap(one.bounds, b.bounds) > wanted) continue;
    for (const other of b.groups) {
      if (boundsGap(one.bounds, other.bounds) > wanted) continue;
      for (let i = 0; i < one.count; i++) {
        restore(a.collider, one.snapshots, i);
        for (let j = 0; j < other.count; j++) {
          restore(b.collider, other.snapshots, j);
          const gap = distance(a.collider, b.collider, wanted + GROUP * SPACING);
          if (gap <= wanted) return true;
          // Later snapshots of one group cannot close more than they travel.
          j += Math.floor((gap - wanted) / SPACING);
        }
      }
    }
  }
  return false;
}

function newTrail(collider: Collider): Trail {
  return { collider, slack: 0, closed: true, bounds: emptyBounds(), groups: [] };
}

function record(trail: Trail): void {
  const { collider, bounds, groups } = trail;
  if (trail.closed) {
    groups.push({ bounds: emptyBounds(), count: 0, snapshots: new Float64Array(18 * GROUP) });
  }
  const group = groups[groups.length - 1];
  group.snapshots.set(collider.frame, 18 * group.count);
  group.snapshots.set(collider.bounds, 18 * group.count++ + 12);
  trail.closed = group.count === GROUP;
  growBounds(bounds, growBounds(group.bounds, collider.bounds));
}

function restore({ frame, bounds }: Collider, snapshots: Float64Array, index: number): void {
  for (let i = 0; i < 12; i++) frame[i] = snapshots[18 * index + i];
  for (let i = 0; i < 6; i++) bounds[i] = snapshots[18 * index + 12 + i];
}

function finish(trails: Trail[]): Sweep {
  return { trails, bounds: trails.reduce((bounds, trail) => growBounds(bounds, trail.bounds), emptyBounds()) };
}
