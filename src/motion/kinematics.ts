// A robot on its base with its tool: where its links are for given joints, and the joints for a given tool pose.
import { Matrix4, Vector3 } from "three";
import { IDENTITY, type Pose, toMatrix, toPose } from "../model/geometry.ts";
import type { Robot } from "./robots/robot.ts";
import { jointDistance } from "./trajectory.ts";

export type Unreachable = "out of reach" | "joint limit" | "configuration";

const TURN = 2 * Math.PI;
const SLACK = 1e-9;

export class Kinematics {
  readonly robot: Robot;
  /** In the world, as of the last `set`: the base and each link, the flange, and the tool point. */
  readonly links: Matrix4[];
  readonly flange = new Matrix4();
  readonly tool = new Matrix4();
  private readonly origins: Matrix4[];
  private readonly axes: Vector3[];
  private readonly toFlange: Matrix4;
  private readonly toTool: Matrix4;
  private readonly motion = new Matrix4();

  constructor(robot: Robot, base: Pose = IDENTITY, toolPoint: Pose = IDENTITY) {
    this.robot = robot;
    this.links = robot.links.map(() => toMatrix(base));
    this.origins = robot.joints.map(({ origin }) => toMatrix(origin));
    this.axes = robot.joints.map(({ axis }) => new Vector3(...axis));
    this.toFlange = toMatrix(robot.flange);
    this.toTool = toMatrix(toolPoint);
  }

  set(joints: readonly number[]): void {
    const { links, motion } = this;
    for (let j = 0; j < joints.length; j++) {
      const axis = this.axes[j];
      const q = joints[j];
      if (this.robot.joints[j].type === "revolute") motion.makeRotationAxis(axis, q);
      else motion.makeTranslation(axis.x * q, axis.y * q, axis.z * q);
      links[j + 1].multiplyMatrices(links[j], this.origins[j]).multiply(motion);
    }
    this.flange.multiplyMatrices(links[joints.length], this.toFlange);
    this.tool.multiplyMatrices(this.flange, this.toTool);
  }

  forward(joints: readonly number[]): Pose {
    this.set(joints);
    return toPose(this.tool);
  }

  /** The joints that put the tool at `pose` in the configuration of `near`, each in the turn closest to `near`. */
  inverse(pose: Pose, near: readonly number[]): number[] | Unreachable {
    const { robot } = this;
    const flange = this.links[0].clone().invert().multiply(toMatrix(pose)).multiply(this.toTool.clone().invert());
    const all = robot.inverse(flange, near);
    if (all.length === 0) return "out of reach";
    const allowed = all.map((joints) => this.unwind(joints, near)).filter((joints) => this.beyondLimit(joints) < 0);
    if (allowed.length === 0) return robot.family === "gantry" ? "out of reach" : "joint limit";
    const [best] = allowed
      .filter((joints) => robot.configuration(joints) === robot.configuration(near))
      .sort((a, b) => jointDistance(a, near) - jointDistance(b, near));
    return best ?? "configuration";
  }

  /** The first joint that is outside its limits, or −1. */
  beyondLimit(joints: readonly number[]): number {
    return this.robot.joints.findIndex(({ lower, upper }, j) => joints[j] < lower - SLACK || joints[j] > upper + SLACK);
  }

  private unwind(joints: number[], near: readonly number[]): number[] {
    return this.robot.joints.map(({ type, lower, upper }, j) => {
      if (type === "prismatic") return joints[j];
      const angle = joints[j] + TURN * Math.round((near[j] - joints[j]) / TURN);
      return angle > upper + SLACK ? angle - TURN : angle < lower - SLACK ? angle + TURN : angle;
    });
  }
}
