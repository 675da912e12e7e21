// Universal Robots e-Series, from the nominal Denavit–Hartenberg figures, with the closed-form inverse.
// The link solids are capsules estimated from those dimensions, not the maker's meshes.
import { Matrix4, Vector3 } from "three";
import { poseAt, toMatrix } from "../../model/geometry.ts";
import { DEGREE, type Joint, type Link, type Robot, rod, signBits, withinUnit } from "./robot.ts";

interface Dimensions {
  dh: [d1: number, a2: number, a3: number, d4: number, d5: number, d6: number];
  degreesPerSecond: number[];
  /** How far the upper arm and the forearm lie from the base axis. */
  offsets: [upperArm: number, forearm: number];
  radii: [shoulder: number, elbow: number, wrist: number];
}

const MODELS: Record<"ur3e" | "ur5e" | "ur10e", Dimensions> = {
  ur3e: {
    dh: [0.15185, -0.24355, -0.2132, 0.13105, 0.08535, 0.0921],
    degreesPerSecond: [180, 180, 180, 360, 360, 360],
    offsets: [0.12, 0.027],
    radii: [0.048, 0.04, 0.033],
  },
  ur5e: {
    dh: [0.1625, -0.425, -0.3922, 0.1333, 0.0997, 0.0996],
    degreesPerSecond: [180, 180, 180, 180, 180, 180],
    offsets: [0.138, 0.007],
    radii: [0.062, 0.06, 0.04],
  },
  ur10e: {
    dh: [0.1807, -0.6127, -0.57155, 0.17415, 0.11985, 0.11655],
    degreesPerSecond: [120, 120, 180, 180, 180, 180],
    offsets: [0.176, 0.039],
    radii: [0.078, 0.062, 0.047],
  },
};

/** The maker publishes no limit. This is the ramp that its client library stops with. */
const ACCELERATION = 4;
const QUARTER = Math.PI / 2;

export function universalRobot(model: keyof typeof MODELS): Robot {
  const { dh, degreesPerSecond } = MODELS[model];
  const [d1, a2, a3, d4, d5, d6] = dh;
  const origins = [
    poseAt([0, 0, 0]),
    poseAt([0, 0, d1], [QUARTER, 0, 0]),
    poseAt([a2, 0, 0]),
    poseAt([a3, 0, 0]),
    poseAt([0, 0, d4], [QUARTER, 0, 0]),
    poseAt([0, 0, d5], [-QUARTER, 0, 0]),
  ];
  const joints = origins.map((origin, j): Joint => {
    const limit = j === 2 ? Math.PI : 2 * Math.PI;
    const speed = degreesPerSecond[j] * DEGREE;
    return {
      type: "revolute",
      origin,
      axis: [0, 0, 1],
      lower: -limit,
      upper: limit,
      speed,
      acceleration: ACCELERATION,
    };
  });
  const fixed = origins.map(toMatrix);
  const turn = (angle: number): Matrix4 => new Matrix4().makeRotationZ(angle);

  function inverse(flange: Matrix4, near: readonly number[]): number[][] {
    const [x, y, z] = [0, 1, 2].map((column) => new Vector3().setFromMatrixColumn(flange, column));
    const last = flange.clone().multiply(new Matrix4().makeTranslation(0, 0, -d6));
    const wrist = new Vector3().setFromMatrixPosition(last);
    const lean = withinUnit(d4 / Math.hypot(wrist.x, wrist.y));
    if (lean === undefined) return [];
    const solutions: number[][] = [];
    for (const shoulderSign of [1, -1]) {
      const q1 = Math.atan2(wrist.y, wrist.x) + shoulderSign * Math.acos(lean) + QUARTER;
      const axis = new Vector3(Math.sin(q1), -Math.cos(q1), 0);
      const sin5 = Math.hypot(x.dot(axis), y.dot(axis));
      for (const wristSign of [1, -1]) {
        const q5 = Math.atan2(wristSign * sin5, z.dot(axis));
        const q6 = sin5 < 1e-9 ? near[5] : Math.atan2(-wristSign * y.dot(axis), wristSign * x.dot(axis));
        // What is left is a planar arm of three joints.
        const hand = fixed[4].clone().multiply(turn(q5)).multiply(fixed[5]).multiply(turn(q6));
        const planar = turn(q1).multiply(fixed[1]).invert().multiply(last).multiply(hand.invert()).elements;
        const cos3 = withinUnit((planar[12] ** 2 + planar[13] ** 2 - a2 ** 2 - a3 ** 2) / (2 * a2 * a3));
        if (cos3 === undefined) continue;
        for (const q3 of [Math.acos(cos3), -Math.acos(cos3)]) {
          const q2 = Math.atan2(planar[13], planar[12]) - Math.atan2(a3 * Math.sin(q3), a2 + a3 * cos3);
          solutions.push([q1, q2, q3, Math.atan2(planar[1], planar[0]) - q2 - q3, q5, q6]);
        }
      }
    }
    return solutions;
  }

  function configuration([, q2, q3, q4, q5]: readonly number[]): number {
    const outreach = a2 * Math.cos(q2) + a3 * Math.cos(q2 + q3) + d5 * Math.sin(q2 + q3 + q4);
    return signBits(outreach, Math.sin(q3), Math.sin(q5));
  }

  return { family: "ur", joints, links: links(MODELS[model]), flange: poseAt([0, 0, d6]), inverse, configuration };
}

function links({ dh, offsets: [upper, fore], radii: [shoulder, elbow, wrist] }: Dimensions): Link[] {
  const [d1, a2, a3, d4, d5, d6] = dh;
  const half = wrist / 2;
  return [
    { name: "base", solids: [rod("cylinder", [0, 0, 0], [0, 0, d1 - shoulder], shoulder * 1.22)] },
    { name: "shoulder", solids: [rod("capsule", [0, 0, d1 - shoulder / 2], [0, 0, d1 + shoulder / 4], shoulder)] },
    {
      name: "upper arm",
      solids: [
        rod("capsule", [0, 0, shoulder], [0, 0, upper + shoulder / 4], shoulder),
        rod("capsule", [0, 0, upper], [a2, 0, upper], shoulder * 0.75),
        rod("capsule", [a2, 0, upper - elbow / 2], [a2, 0, upper + elbow / 4], elbow),
      ],
    },
    {
      name: "forearm",
      solids: [
        rod("capsule", [0, 0, fore], [0, 0, fore + elbow / 2], elbow),
        rod("capsule", [0, 0, fore], [a3, 0, fore], wrist),
        rod("capsule", [a3, 0, fore - half], [a3, 0, d4 - 2 * wrist], wrist),
      ],
    },
    { name: "wrist 1", solids: [rod("capsule", [0, half, d4], [0, -half, d4], wrist)] },
    { name: "wrist 2", solids: [rod("capsule", [0, -half, d5], [0, half, d5], wrist)] },
    { name: "wrist 3", solids: [rod("cylinder", [0, 0, wrist * 1.3], [0, 0, d6], wrist)] },
  ];
}
