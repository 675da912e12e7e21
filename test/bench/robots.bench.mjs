// Inverse kinematics on URDF robots: 10,000 poses, each from joints drawn evenly within their limits, solved from rest.
import { join } from "node:path";
import { seededRandom } from "../../dist/sim/devices/rig.js";
import { readUrdf } from "../../dist/src/model/urdf/read.js";
import { Kinematics } from "../../dist/src/motion/kinematics.js";
import { createRobot } from "../../dist/src/motion/robots/index.js";
import { judge } from "./support.mjs";

const POSES = 10_000;
const FILES = ["ur_description/urdf/ur5e", "abb_irb2400_support/urdf/irb2400", "abb_irb5400_support/urdf/irb5400"];
if (!process.env.CELLWRIGHT_DATA) throw new Error("Set CELLWRIGHT_DATA to the benchmark data.");

for (const file of FILES) {
  const { chain } = readUrdf(join(process.env.CELLWRIGHT_DATA, "robots", `${file}.urdf`));
  const robot = createRobot({ model: "urdf", chain });
  const kinematics = new Kinematics(robot);
  const random = seededRandom(1);
  const flangeAt = (joints) => {
    kinematics.set(joints);
    return kinematics.flange.clone();
  };
  const poses = Array.from({ length: POSES }, () =>
    flangeAt(robot.joints.map(({ lower, upper }) => lower + random() * (upper - lower))),
  );
  const before = process.cpuUsage();
  const answers = poses.map((pose) => robot.inverse(pose, [0, 0, 0, 0, 0.5, 0])[0]);
  const each = process.cpuUsage(before).user / POSES / 1000;
  const isAt = (joints, pose) =>
    flangeAt(joints).elements.every((value, i) => Math.abs(value - pose.elements[i]) < 5e-6);
  const solved = answers.filter(
    (joints, i) => joints && kinematics.beyondLimit(joints) < 0 && isAt(joints, poses[i]),
  ).length;
  judge(
    `${chain.name}: ${(100 * solved) / POSES} % solved to 0.01 mm, ${each.toFixed(2)} ms each`,
    "99.5 %",
    solved >= 0.995 * POSES,
  );
}
