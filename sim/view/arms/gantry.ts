// A gantry: slotted aluminium beams for its rails, bridge and quill, a painted carriage, and posts under the rails.
import type { Pose, Solid, Vec3 } from "../../../src/model/geometry.ts";
import type { Robot } from "../../../src/motion/robots/robot.ts";
import type { Assembly } from "../assembly.ts";
import { sizeOf } from "../extent.ts";
import { ALUMINIUM, GRAPHITE, paint } from "../finishes.ts";
import type { Ground } from "../ground.ts";

const CARRIAGE = paint("#3f76ad");
const PROUD = 0.001;

/** A slot along each of the four long faces, and a cap on each end. */
function beam(link: Assembly, solid: Solid): void {
  const size = sizeOf(solid);
  const along = size.indexOf(Math.max(...size));
  const each = (value: (side: number, axis: number) => number): Vec3 => size.map(value) as Vec3;
  link.within(solid.pose).box(size, [0, 0, 0], ALUMINIUM);
  for (const across of [0, 1, 2].filter((axis) => axis !== along)) {
    const slot = each((side, axis) => (axis === along ? side - PROUD : axis === across ? side + PROUD : side / 6));
    link.box(slot, [0, 0, 0], GRAPHITE, 0);
  }
  for (const end of [-0.5, 0.5]) {
    const cap = each((side, axis) => (axis === along ? 0.004 : side + PROUD));
    const centre = each((side, axis) => (axis === along ? end * side : 0));
    link.box(cap, centre, GRAPHITE);
  }
  link.within();
}

export function dressGantry(robot: Robot, links: Assembly[]): void {
  for (const link of [0, 1, 3]) for (const solid of robot.links[link].solids) beam(links[link], solid);
  const [, bridge, carriage] = links;
  const [x, , z] = robot.links[1].solids[0].pose.position;
  for (const rail of robot.links[0].solids) {
    const side = sizeOf(rail)[1];
    bridge.box([side * 1.7, side * 1.25, side * 0.6], [x, rail.pose.position[1], z - side / 2], CARRIAGE);
  }
  carriage.solids(robot.links[2].solids, CARRIAGE);
}

export function addPosts(stand: Assembly, robot: Robot, base: Pose, ground: Ground): void {
  for (const rail of robot.links[0].solids) {
    const [length, side] = sizeOf(rail);
    const [x, y, z] = rail.pose.position;
    for (const end of [-0.5, 0.5]) ground.leg(stand, base, [x + end * (length - side), y, z - side / 2], side);
  }
}
