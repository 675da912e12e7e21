// Finds the outside of a mesh. Neighbours are wound alike across shared edges, which gives shells; each shell then
// faces the side from which it can be seen. That needs no closed solid and trusts no normal in the file.
import type { Vec3 } from "../../model/geometry.ts";
import type { PaintJob } from "../job.ts";
import { sum } from "../numbers.ts";
import { dot, mix, norm, plus, scale, spreadDirections, vectorAt } from "../vectors.ts";
import type { Obstacle } from "./obstacle.ts";

interface Triangles {
  corners: Float64Array;
  normals: Float64Array;
  areas: Float64Array;
  obstacle: Obstacle;
}

const SKY = spreadDirections(40);
const PROBES = 60;

/** For each edge of each triangle, the one edge that it meets, or −1. */
function pairEdges(vertices: Int32Array): Int32Array {
  const mates = new Int32Array(vertices.length).fill(-1);
  const firstAt = new Map<number, number>();
  const crowded = new Set<number>();
  vertices.forEach((from, edge) => {
    const to = vertices[edge - (edge % 3) + ((edge + 1) % 3)];
    const key = Math.min(from, to) * vertices.length + Math.max(from, to);
    const other = firstAt.get(key);
    if (other === undefined) firstAt.set(key, edge);
    else if (mates[other] >= 0) crowded.add(other);
    else [mates[edge], mates[other]] = [other, edge];
  });
  // Where three or more triangles meet, winding says nothing.
  for (const edge of crowded) mates[mates[edge]] = -1;
  for (const edge of crowded) mates[edge] = -1;
  return mates;
}

/** Shells of triangles, and for each triangle +1 or −1 to wind it like the rest of its shell. */
function findShells(vertices: Int32Array): { shells: number[][]; signs: Int8Array } {
  const mates = pairEdges(vertices);
  const signs = new Int8Array(vertices.length / 3);
  const shells: number[][] = [];
  for (let seed = 0; seed < signs.length; seed++) {
    if (signs[seed] !== 0) continue;
    signs[seed] = 1;
    const shell = [seed];
    for (const t of shell) {
      for (let edge = 3 * t; edge < 3 * t + 3; edge++) {
        const neighbour = Math.floor(mates[edge] / 3);
        if (neighbour < 0 || signs[neighbour] !== 0) continue;
        signs[neighbour] = vertices[edge] === vertices[mates[edge]] ? -signs[t] : signs[t];
        shell.push(neighbour);
      }
    }
    shells.push(shell);
  }
  return { shells, signs };
}

/** From 1 if only the shell's front sees the sky, to −1 if only its back does. */
function exposure({ corners, normals, areas, obstacle }: Triangles, shell: number[], signs: Int8Array): number {
  const stride = sum(shell, (t) => areas[t]) / Math.min(PROBES, shell.length);
  let [due, balance, seen] = [stride / 2, 0, 0];
  for (const t of shell) {
    for (due -= areas[t]; due <= 0; due += stride) {
      const [a, b, c] = [0, 1, 2].map((k) => vectorAt(corners, 3 * t + k));
      const centre = mix(mix(a, b, 0.5), c, 1 / 3);
      for (const direction of SKY) {
        if (!obstacle.isOpen(centre, direction)) continue;
        const facing = signs[t] * dot(vectorAt(normals, t), direction);
        balance += facing;
        seen += Math.abs(facing);
      }
    }
  }
  return seen > 0 ? balance / seen : 0;
}

/**
 * The triangles to turn over. An open sheet, seen from both sides, is painted on one: the side that the gun is
 * confined to, else the side that its file winds it to, else its upper side.
 */
export function turnOutward(mesh: Triangles, vertices: Int32Array, job: Pick<PaintJob, "flip" | "limits">): number[] {
  const { shells, signs } = findShells(vertices);
  const { areas, normals } = mesh;
  const facingOf = (triangles: number[], sign: (t: number) => number): Vec3 =>
    triangles.reduce<Vec3>((total, t) => plus(total, vectorAt(normals, t), sign(t) * areas[t]), [0, 0, 0]);
  const exposures = shells.map((shell) => exposure(mesh, shell, signs));
  const isSheet = (i: number): boolean => Math.abs(exposures[i]) < 0.4;
  const sheets = shells.filter((_, i) => isSheet(i)).flat();
  const sheetArea = sum(sheets, (t) => areas[t]);
  const gunSide = scale(job.limits.direction, -1);
  const written = facingOf(sheets, () => 1);
  const confined = job.limits.tilt <= Math.PI / 2;
  // The small bias settles sheets that stand upright.
  const commonSide = !confined && norm(written) > 0.3 * sheetArea ? written : plus(gunSide, [0.01, 0.02, 0]);

  return shells.flatMap((shell, i) => {
    let front = exposures[i];
    if (isSheet(i)) {
      const area = sum(shell, (t) => areas[t]);
      const facing = facingOf(shell, (t) => signs[t]);
      const winding = sum(shell, (t) => signs[t] * areas[t]) / area;
      if (confined && Math.abs(dot(facing, gunSide)) > 0.3 * area) front = dot(facing, gunSide);
      else if (area > 0.1 * sheetArea && Math.abs(winding) > 0.5) front = winding;
      else if (Math.abs(front) < 0.15 || area < 0.1 * sheetArea) front = dot(facing, commonSide);
      if (job.flip) front = -front;
    }
    return shell.filter((t) => signs[t] * (front || 1) < 0);
  });
}
