// A Cartesian gantry: a bridge on two overhead rails, a carriage on the bridge, and a quill that points down.
import { type Matrix4, Vector3 } from "three";
import { IDENTITY, poseAt, type Solid, type Vec3 } from "../../model/geometry.ts";
import type { Joint, Link, Robot } from "./robot.ts";

/** Gantries differ. These are ceilings that an arm's `speed` and `acceleration` settings scale or replace. */
const SPEED = 1;
const ACCELERATION = 2;
const BEAM = 0.06;
/** From the ends of travel to the rails, which leaves room for a tool. */
const MARGIN = 0.15;
/** Radians by which a pose may ask the tool to turn, which this robot cannot do. */
const MISALIGNMENT = 1e-4;

const box = (size: Vec3, centre: Vec3): Solid => ({ shape: { type: "box", size }, pose: poseAt(centre) });

export function gantry(travel: Vec3): Robot {
  const joints = travel.map(
    (upper, j): Joint => ({
      type: "prismatic",
      origin: IDENTITY,
      axis: [Number(j === 0), Number(j === 1), Number(j === 2)],
      lower: 0,
      upper,
      speed: SPEED,
      acceleration: ACCELERATION,
    }),
  );
  const [length, width, height] = travel;
  const rail = height + 0.1;
  const quill = rail + 2 * BEAM;
  const links: Link[] = [
    {
      name: "rails",
      solids: [-MARGIN, width + MARGIN].map((y) => box([length + 2 * MARGIN, BEAM, BEAM], [length / 2, y, rail])),
    },
    { name: "bridge", solids: [box([BEAM, width + 2 * MARGIN + BEAM, BEAM], [-BEAM, width / 2, rail + BEAM])] },
    { name: "carriage", solids: [box([2.4 * BEAM, 2 * BEAM, 1.6 * BEAM], [-BEAM / 2, 0, rail + BEAM])] },
    { name: "quill", solids: [box([0.045, 0.045, quill], [0, 0, quill / 2])] },
  ];

  function inverse(flange: Matrix4): number[][] {
    const m = flange.elements;
    const turned = Math.hypot(m[0] - 1, m[1], m[2], m[8], m[9], m[10] + 1);
    return turned > MISALIGNMENT ? [] : [new Vector3().setFromMatrixPosition(flange).toArray()];
  }

  const flange = poseAt([0, 0, 0], [Math.PI, 0, 0]);
  return { family: "gantry", joints, links, flange, inverse, configuration: () => 0 };
}
