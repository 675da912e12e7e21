// A way from one pose to another: the direct joint move if it is clear, else the quickest chain of moves through a
// lazy roadmap. Its waypoints keep the tool's attitude between that of the two ends, so loose components stay on.
import { Quaternion, Vector3 } from "three";
import type { Pose, Vec3 } from "../model/geometry.ts";
import type { ArmBody } from "./arm-body.ts";
import { type Conflict, findConflict, type Surroundings } from "./clearance.ts";
import { between, jointMove } from "./moves.ts";
import { jointsAlong, type Trajectory } from "./trajectory.ts";

/** Waypoints tried, in all, by the end of each round. */
const ROUNDS = [40, 160, 500];
/** Bounds the work spent on a route that does not exist. */
const MOST_CHECKS = 4000;

export type Obstruction = Conflict | "singularity";

/** The moves, or what blocks the direct one if no way round was found. The same input gives the same route. */
export function findRoute(
  body: ArmBody,
  from: number[],
  to: number[],
  around: Surroundings,
): Trajectory[] | Obstruction {
  const move = (a: number[], b: number[]): Trajectory => jointMove(body.kinematics.robot, body.arm.motion, a, b);
  const direct = obstruction(body, [from, to], around);
  if (!direct) return [move(from, to)];
  if (findConflict(body, [from], around) || findConflict(body, [to], around)) return direct;

  const nodes = [from, to];
  const seconds: number[][] = [
    [0, Infinity],
    [Infinity, 0],
  ];
  const clear = new Set<string>();
  const ends = [body.kinematics.forward(from), body.kinematics.forward(to)];
  let [tried, checks] = [0, 0];
  for (const round of ROUNDS) {
    for (; tried < round; tried++) {
      const joints = waypoint(body, from, to, ends, tried);
      if (!joints || findConflict(body, [joints], around)) continue;
      const row = nodes.map((node) => move(node, joints).duration);
      for (const [i, time] of row.entries()) seconds[i].push(time);
      seconds.push([...row, 0]);
      nodes.push(joints);
    }
    for (let path = quickest(seconds); path && checks < MOST_CHECKS; path = quickest(seconds)) {
      const edges = path.slice(1).map((b, i) => [path[i], b]);
      const blocked = edges.find(([a, b]) => {
        if (clear.has(`${a} ${b}`)) return false;
        checks++;
        if (obstruction(body, [nodes[a], nodes[b]], around)) return true;
        clear.add(`${a} ${b}`).add(`${b} ${a}`);
        return false;
      });
      if (!blocked) return edges.map(([a, b]) => move(nodes[a], nodes[b]));
      seconds[blocked[0]][blocked[1]] = seconds[blocked[1]][blocked[0]] = Infinity;
    }
  }
  return direct;
}

function obstruction(body: ArmBody, points: number[][], around: Surroundings): Obstruction | undefined {
  const { robot } = body.kinematics;
  const configuration = robot.configuration(points[0]);
  for (let i = 1; i <= 64; i++) {
    if (robot.configuration(jointsAlong({ points }, i / 64)) !== configuration) return "singularity";
  }
  return findConflict(body, points, around);
}

/** The `index`th term of the Halton sequence in `base`, which covers 0 to 1 evenly and needs no seed. */
function halton(index: number, base: number): number {
  return index === 0 ? 0 : ((index % base) + halton(Math.floor(index / base), base)) / base;
}

/** A point on the direct move, or at one of its ends, pushed aside and mostly upward: the farther the later it comes. */
function waypoint(body: ArmBody, from: number[], to: number[], ends: Pose[], index: number): number[] | undefined {
  const share = Math.max(0, Math.min(1, 1.4 * halton(index + 1, 2) - 0.2));
  const near = jointsAlong({ points: [from, to] }, share);
  const onPath = body.kinematics.forward(near);
  const spread = index < ROUNDS[0] ? 0.2 : 0.5;
  const [x, y, z] = [3, 5, 7].map((base) => halton(index + 1, base));
  const push: Vec3 = [spread * (2 * x - 1), spread * (2 * y - 1), spread * (2 * z - 0.3)];
  const position = new Vector3(...onPath.position).add(new Vector3(...push)).toArray();
  // Keep the turn about the tool's axis that the direct move has here, and take the axis itself from the ends.
  const axisOf = (pose: Pose): Vector3 => new Vector3(0, 0, 1).applyQuaternion(new Quaternion(...pose.quaternion));
  const level = new Quaternion().setFromUnitVectors(axisOf(onPath), axisOf(between(ends[0], ends[1], share)));
  const turn = level.multiply(new Quaternion(...onPath.quaternion));
  const joints = body.kinematics.inverse({ position, quaternion: [turn.x, turn.y, turn.z, turn.w] }, near);
  return typeof joints === "string" ? undefined : joints;
}

/** Dijkstra's search from node 0 to node 1. */
function quickest(seconds: number[][]): number[] | undefined {
  const best = seconds.map((_, i) => (i === 0 ? 0 : Infinity));
  const previous = seconds.map(() => -1);
  const settled = seconds.map(() => false);
  for (let node = 0; node !== 1; ) {
    settled[node] = true;
    let next = -1;
    for (let i = 0; i < best.length; i++) {
      if (settled[i]) continue;
      if (best[node] + seconds[node][i] < best[i]) {
        best[i] = best[node] + seconds[node][i];
        previous[i] = node;
      }
      if (best[i] < (next < 0 ? Infinity : best[next])) next = i;
    }
    if (next < 0) return undefined;
    node = next;
  }
  const path = [1];
  while (path[0] !== 0) path.unshift(previous[path[0]]);
  return path;
}
