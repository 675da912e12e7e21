// A Universal Robots arm: brushed tubes between joint housings with pale blue caps, sized from the robot's own model.
import { Vector3 } from "three";
import type { Vec3 } from "../../../src/model/geometry.ts";
import type { Robot } from "../../../src/motion/robots/robot.ts";
import type { Assembly } from "../assembly.ts";
import { sizeOf } from "../extent.ts";
import { ALUMINIUM, GRAPHITE, metal, paint, RUBBER, STEEL } from "../finishes.ts";
import type { Profile } from "../shapes.ts";

const HOUSING = paint("#949ca6");
const CAP = paint("#8cc3ea");
const TUBE = metal("#eef1f4");
const SEAL = 0.004;

/** A rounded end, in radii, from the rim to the middle. */
const DOME: Profile = [
  [1, 0],
  [0.99, 0.14],
  [0.93, 0.27],
  [0.8, 0.36],
  [0.5, 0.41],
  [0, 0.43],
];

const toward = (from: Vec3, to: Vec3, distance: number): Vec3 =>
  new Vector3(...to)
    .sub(new Vector3(...from))
    .setLength(distance)
    .add(new Vector3(...from))
    .toArray();

/** A drive's housing: a seal at `joint`, where it meets its neighbour, and a cap that begins at `end`. */
function housing(link: Assembly, joint: Vec3, end: Vec3, radius: number, cap = CAP): void {
  link.rod(toward(joint, end, -SEAL), toward(joint, end, SEAL), radius * 0.97, RUBBER);
  link.rod(toward(joint, end, SEAL), end, radius, HOUSING);
  link.rod(toward(end, joint, SEAL), toward(end, joint, -SEAL / 2), radius * 0.985, cap === CAP ? RUBBER : cap);
  const dome = (): Profile => DOME.map(([across, up]) => [across * radius, up * radius]);
  link.turn(toward(end, joint, -SEAL / 4), toward(end, joint, -1), dome, cap);
}

/** A tube from one housing's axis to the next, with a neck and a dark collar at each end. */
function tube(link: Assembly, from: Vec3, to: Vec3, radius: number, housings: [number, number]): void {
  link.rod(from, to, radius * 0.94, TUBE);
  [from, to].forEach((end, i) => {
    const other = i === 0 ? to : from;
    const length = housings[i] * 1.55;
    const neck = (): Profile => [
      [housings[i] * 0.96, 0],
      [housings[i] * 0.94, length * 0.45],
      [radius * 1.03, length * 0.85],
      [radius * 1.02, length],
    ];
    link.turn(end, other, neck, HOUSING);
    link.rod(toward(end, other, length - SEAL), toward(end, other, length + 2 * SEAL), radius * 1.04, GRAPHITE);
  });
}

export function dressUr(robot: Robot, [base, shoulder, upperArm, forearm, wrist1, wrist2, wrist3]: Assembly[]): void {
  const [, [, , d1], [a2], [a3], [, , d4], [, , d5]] = robot.joints.map(({ origin }) => origin.position);
  const d6 = robot.flange.position[2];
  const [large, medium, small] = [1, 3, 4].map((link) => sizeOf(robot.links[link].solids[0])[0] / 2);
  const [upper, fore] = [2, 3].map((link) => robot.links[link].solids[1].pose.position[2]);

  const waist = d1 - large * 1.1;
  const foot = (): Profile => [
    [large * 1.2, 0],
    [large * 1.2, waist * 0.2],
    [large * 1.02, waist * 0.42],
    [large, waist * 0.5],
    [large, waist - SEAL],
  ];
  base.turn([0, 0, 0], [0, 0, waist], foot, HOUSING).rod([0, 0, 0], [0, 0, 0.012], large * 1.26, STEEL);

  housing(shoulder, [0, 0, waist], [0, 0, d1 + large * 0.85], large);
  shoulder.rod([0, 0, d1], [0, SEAL - upper / 2, d1], large * 0.98, HOUSING);

  const elbow = upper - medium * 1.05;
  housing(upperArm, [0, 0, upper / 2], [0, 0, upper + large * 0.85], large);
  tube(upperArm, [0, 0, upper], [a2, 0, upper], large * 0.75, [large, medium]);
  housing(upperArm, [a2, 0, elbow], [a2, 0, upper + medium * 0.85], medium);

  housing(forearm, [0, 0, elbow], [0, 0, fore - medium * 0.6], medium, HOUSING);
  tube(forearm, [0, 0, fore], [a3, 0, fore], small * 0.95, [medium * 0.8, small]);
  const neck = small * 1.2;
  housing(forearm, [a3, 0, d4 - neck], [a3, 0, fore - small * 1.05], small);

  wrist1.rod([0, 0, d4 - neck + SEAL], [0, 0, d4], small * 0.98, HOUSING);
  housing(wrist1, [0, neck - d5, d4], [0, small * 1.05, d4], small);

  wrist2.rod([0, 0, d5 - neck + SEAL], [0, 0, d5], small * 0.98, HOUSING);
  housing(wrist2, [0, small * 1.3, d5], [0, -small * 1.05, d5], small);

  wrist3.rod([0, 0, small * 1.3 + SEAL], [0, 0, d6 - 0.008], small, ALUMINIUM);
  wrist3.rod([0, 0, d6 - 0.01], [0, 0, d6], small * 0.8, STEEL);
}
