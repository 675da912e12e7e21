// A robot on its base with its tool: where its links are for given joints, and the joints for a given tool pose.
import { Matrix4, Vector3 } from "three";
import { IDENTITY, type Pose, toMatrix, toPose } from "../model/geometry.ts";
import type { ChainJoint } from "../model/urdf/chain.ts";
import type { Robot } from "./robots/robot.ts";
import { jointDistance } from "./trajectory.ts";

export type Unreachable = "out of reach" | "joint limit" | "configuration";

/** A joint, or a mimic of one. `span` is the farthest that its child's origin can be from its parent's. */
type Stage = Omit<ChainJoint, "name" | "origin" | "axis"> & { origin: Matrix4; axis: Vector3; span: number };

const TURN = 2 * Math.PI;
const SLACK = 1e-9;

export class Kinematics {
  readonly robot: Robot;
  /** In the world, as of the last `set`: the base and each link, the flange, and the tool point. */
  readonly links: Matrix4[];
  readonly flange = new Matrix4();
  readonly tool = new Matrix4();
  readonly stages: Stage[];
  readonly flangeLink: number;
  private readonly toFlange: Matrix4;
  private readonly toTool: Matrix4;
  private readonly motion = new Matrix4();

  constructor(robot: Robot, base: Pose = IDENTITY, toolPoint: Pose = IDENTITY) {
    this.robot = robot;
    this.links = robot.links.map(() => toMatrix(base));
    const serial = robot.joints.map((joint, j) => ({
      ...joint,
      parent: j,
      child: j + 1,
      source: j,
      multiplier: 1,
      offset: 0,
    }));
    this.stages = (robot.stages ?? serial).map(({ type, parent, child, source, multiplier, offset, origin, axis }) => {
      const { lower, upper } = robot.joints[source];
      const slide = type === "prismatic" ? Math.abs(multiplier) * Math.max(-lower, upper) + Math.abs(offset) : 0;
      const span = Math.hypot(...origin.position) + slide;
      return {
        type,
        parent,
        child,
        source,
        multiplier,
        offset,
        origin: toMatrix(origin),
        axis: new Vector3(...axis),
        span,
      };
    });
    this.flangeLink = robot.flangeLink ?? robot.joints.length;
    this.toFlange = toMatrix(robot.flange);
    this.toTool = toMatrix(toolPoint);
  }

  set(joints: readonly number[]): void {
    const { links, motion } = this;
    for (const { type, parent, child, source, multiplier, offset, origin, axis } of this.stages) {
      const q = multiplier * joints[source] + offset;
      if (type === "revolute") motion.makeRotationAxis(axis, q);
      else motion.makeTranslation(axis.x * q, axis.y * q, axis.z * q);
      links[child].multiplyMatrices(links[parent], origin).multiply(motion);
    }
    this.flange.multiplyMatrices(links[this.flangeLink], this.toFlange);
    this.tool.multiplyMatrices(this.flange, this.toTool);
  }

  /** The stages that move a link, from the link back to the base. */
  pathTo(link: number): Stage[] {
    const stage = this.stages.find(({ child }) => child === link);
    return stage ? [stage, ...this.pathTo(stage.parent)] : [];
  }

  /** How far along the chain a link is: 0 for the base, and otherwise the last joint that moves it, counted from 1. */
  rankOf(link: number): number {
    return Math.max(0, ...this.pathTo(link).map(({ source }) => source + 1));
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
