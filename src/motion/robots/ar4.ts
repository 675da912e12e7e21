// Annin Robotics AR4, from its published joint origins, with the closed-form inverse of a spherical wrist.
// The link solids are estimated from those dimensions, not the maker's meshes.
import { Matrix4, Vector3 } from "three";
import { IDENTITY, poseAt, toMatrix, type Vec3 } from "../../model/geometry.ts";
import { DEGREE, type Joint, type Link, type Robot, rod, signBits, withinUnit } from "./robot.ts";

const SHOULDER_OUT = 0.0642;
const SHOULDER_UP = 0.16977;
const UPPER_ARM = 0.305;
const SIDESTEP = 0.007;
const FOREARM = 0.22263;
/** The firmware's caps, on every joint. */
const SPEED = 60 * DEGREE;
const ACCELERATION = 30 * DEGREE;
const { PI } = Math;

export function ar4(model: "ar4-mk1" | "ar4-mk2" | "ar4-mk3"): Robot {
  const [hand, roll, spin] = model === "ar4-mk3" ? [0.041, 180, 180] : [0.03625, 165, 155];
  const joint = (xyz: Vec3, rpy: Vec3, axis: Vec3, lower: number, upper: number): Joint => ({
    type: "revolute",
    origin: poseAt(xyz, rpy),
    axis,
    lower: lower * DEGREE,
    upper: upper * DEGREE,
    speed: SPEED,
    acceleration: ACCELERATION,
  });
  const joints = [
    joint([0, 0, 0], [PI, 0, 0], [0, 0, 1], -170, 170),
    joint([0, SHOULDER_OUT, -SHOULDER_UP], [PI / 2, 0, -PI / 2], [0, 0, -1], -42, 90),
    joint([0, -UPPER_ARM, SIDESTEP], [0, 0, PI], [0, 0, -1], -89, 52),
    joint([0, 0, 0], [PI / 2, 0, -PI / 2], [0, 0, -1], -roll, roll),
    joint([0, 0, -FOREARM], [PI, 0, -PI / 2], [1, 0, 0], -105, 105),
    joint([0, 0, hand], [0, 0, PI], [0, 0, 1], -spin, spin),
  ];
  const fixed = joints.map(({ origin }) => toMatrix(origin));

  /** The last three joints are Z-X-Z Euler angles in the frame of joint 4. */
  function wrists(arm: number[], flange: Matrix4, near: readonly number[]): number[][] {
    const frame = new Matrix4();
    arm.forEach((angle, j) => {
      frame.multiply(fixed[j]).multiply(new Matrix4().makeRotationAxis(new Vector3(...joints[j].axis), angle));
    });
    const m = frame.multiply(fixed[3]).invert().multiply(flange).elements;
    const tilt = Math.hypot(m[8], m[9]);
    return [1, -1].map((sign) => {
      const first = tilt < 1e-9 ? -near[3] - PI / 2 : Math.atan2(sign * m[8], -sign * m[9]);
      const third = tilt < 1e-9 ? first - Math.atan2(m[1], m[0]) : Math.atan2(sign * m[2], sign * m[6]);
      return [...arm, -first - PI / 2, Math.atan2(sign * tilt, m[10]) - PI, third - PI];
    });
  }

  function inverse(flange: Matrix4, near: readonly number[]): number[][] {
    const wrist = new Vector3(0, 0, -hand).applyMatrix4(flange);
    const squared = wrist.x ** 2 + wrist.y ** 2 - SIDESTEP ** 2;
    if (squared < 0) return [];
    return [Math.sqrt(squared), -Math.sqrt(squared)].flatMap((outreach) => {
      const q1 = Math.atan2(-outreach, -SIDESTEP) - Math.atan2(wrist.y, wrist.x);
      const [out, up] = [outreach - SHOULDER_OUT, wrist.z - SHOULDER_UP];
      const sin3 = withinUnit((UPPER_ARM ** 2 + FOREARM ** 2 - out ** 2 - up ** 2) / (2 * UPPER_ARM * FOREARM));
      if (sin3 === undefined) return [];
      return [Math.asin(sin3), PI - Math.asin(sin3)].flatMap((q3) => {
        const q2 = Math.atan2(out, up) - Math.atan2(FOREARM * Math.cos(q3), UPPER_ARM - FOREARM * sin3);
        return wrists([q1, q2, q3], flange, near);
      });
    });
  }

  function configuration([, q2, q3, , q5]: readonly number[]): number {
    const outreach = SHOULDER_OUT + UPPER_ARM * Math.sin(q2) + FOREARM * Math.cos(q2 + q3);
    return signBits(outreach, Math.cos(q3), Math.sin(q5));
  }

  return { family: "ar4", joints, links: links(hand), flange: IDENTITY, inverse, configuration };
}

function links(hand: number): Link[] {
  return [
    { name: "base", solids: [rod("cylinder", [0, 0, 0], [0, 0, 0.09], 0.075)] },
    { name: "turret", solids: [rod("capsule", [0, 0.01, -0.14], [0, SHOULDER_OUT, -SHOULDER_UP], 0.058)] },
    { name: "upper arm", solids: [rod("capsule", [0, 0, -0.03], [0, -UPPER_ARM, -0.03], 0.045)] },
    { name: "elbow", solids: [rod("capsule", [-0.06, 0, 0], [0.03, 0, 0], 0.045)] },
    { name: "forearm", solids: [rod("capsule", [0, 0, -0.06], [0, 0, -FOREARM], 0.034)] },
    { name: "wrist", solids: [rod("capsule", [-0.012, 0, 0], [0.012, 0, 0], 0.028)] },
    { name: "flange", solids: [rod("cylinder", [0, 0, 0.015 - hand], [0, 0, 0], 0.02)] },
  ];
}
