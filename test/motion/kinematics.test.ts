import { Quaternion, Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { poseAt } from "../../src/model/geometry.ts";
import { Kinematics } from "../../src/motion/kinematics.ts";
import { createRobot } from "../../src/motion/robots/index.ts";
import { DEGREE } from "../../src/motion/robots/robot.ts";
import { jointDistance } from "../../src/motion/trajectory.ts";
import { seededRange } from "../support/random.ts";

describe("forward kinematics", () => {
  it.each([
    ["ur5e", [0, 0, 0, 0, 0, 0], [-817.2, -232.9, 62.8], [0, -1, 0]],
    ["ur5e", [0, -90, 90, -90, -90, 0], [-491.9, -133.3, 487.9], [0, 0, -1]],
    // At zero a UR's flange is at (a2 + a3, −d4 − d6, d1 − d5).
    ["ur3e", [0, 0, 0, 0, 0, 0], [-456.75, -223.15, 66.5], [0, -1, 0]],
    ["ur10e", [0, 0, 0, 0, 0, 0], [-1184.25, -290.7, 60.85], [0, -1, 0]],
    ["ar4-mk3", [0, 0, 0, 0, 0, 0], [-7, -327.83, 474.77], [0, -1, 0]],
    ["ar4-mk2", [0, 0, 0, 0, 0, 0], [-7, -323.08, 474.77], [0, -1, 0]],
    ["ar4-mk3", [10, 20, 30, 40, 50, 60], [-40.87, -307.71, 250.18], [0.4912, -0.0497, -0.8696]],
  ])("puts the flange of a %s at %j where the worked figures do", (model, degrees, millimetres, toolZ) => {
    const pose = new Kinematics(createRobot({ model })).forward(degrees.map((d) => d * DEGREE));
    const z = new Vector3(0, 0, 1).applyQuaternion(new Quaternion(...pose.quaternion)).toArray();
    expect(
      jointDistance(
        pose.position.map((v) => v * 1000),
        millimetres,
      ),
    ).toBeLessThan(0.0051);
    expect(jointDistance(z, toolZ)).toBeLessThan(0.000051);
  });
});

describe("inverse kinematics", () => {
  const specs = ["ur3e", "ur5e", "ur10e", "ar4-mk1", "ar4-mk3"].map((model) => ({ model }));
  it.each([...specs, { model: "gantry", travel: [1, 0.6, 0.3] }])(
    "finds a $model's joints again from its pose",
    (spec) => {
      const robot = createRobot(spec);
      const kinematics = new Kinematics(robot, poseAt([0.3, -0.2, 0.8], [0.1, 0.2, 0.3]), poseAt([0, 0, 0.15]));
      const random = seededRange(1);
      for (let i = 0; i < 500; i++) {
        const joints = robot.joints.map(({ lower, upper }) => random(lower, upper));
        const found = kinematics.inverse(kinematics.forward(joints), joints);
        expect(found).toBeInstanceOf(Array);
        expect(jointDistance(found, joints)).toBeLessThan(1e-5);
      }
    },
  );

  it.each(specs)("gives only true solutions for a $model, also at a wrist singularity", (spec) => {
    const robot = createRobot(spec);
    const kinematics = new Kinematics(robot);
    for (const joints of [
      [0.3, -0.6, 0.7, 0.4, 0.9, 1],
      [0.3, -0.6, 0.7, 0.4, 0, 1],
    ]) {
      kinematics.set(joints);
      const flange = kinematics.flange.clone();
      const solutions = robot.inverse(flange, joints);
      expect(solutions.length).toBeGreaterThan(1);
      for (const solution of solutions) {
        kinematics.set(solution);
        expect(jointDistance(kinematics.flange.elements, flange.elements)).toBeLessThan(1e-7);
      }
    }
  });

  it("says why a pose cannot be reached", () => {
    const down = (x, y, z) => poseAt([x, y, z], [Math.PI, 0, 0]);
    const ar4 = new Kinematics(createRobot({ model: "ar4-mk3" }));
    const home = [0, 0, 0, 0, 1, 0];
    expect(ar4.inverse(down(0, -2, 0.2), home)).toBe("out of reach");
    expect(ar4.inverse(down(0, -0.12, -0.2), home)).toBe("joint limit");
    const gantry = new Kinematics(createRobot({ model: "gantry", travel: [1, 1, 0.3] }));
    expect(gantry.inverse(down(1.1, 0.5, 0.1), [0, 0, 0])).toBe("out of reach");
    expect(gantry.inverse(poseAt([0.5, 0.5, 0.1], [Math.PI, 0, 0.2]), [0, 0, 0])).toBe("out of reach");
  });
});
