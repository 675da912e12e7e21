// An arm's links, which follow whatever drives its joints.
import type { Matrix4 } from "three";
import type { Arm } from "../../src/model/cell.ts";
import { toolPoint } from "../../src/model/gripper.ts";
import { Kinematics } from "../../src/motion/kinematics.ts";
import { createRobot } from "../../src/motion/robots/index.ts";
import { Body, radiusOf } from "./body.ts";
import { Hand, type Handling } from "./hand.ts";
import { Nozzle, type Spraying } from "./nozzle.ts";

/** Where the joints are at each time up to `until`, after which they rest. */
export interface JointMotion {
  until: number;
  at(time: number, joints: number[]): void;
}

export class ArmMechanism {
  readonly arm: Arm;
  readonly joints: number[];
  readonly links: Body[];
  readonly effector: Hand | Nozzle;
  /** Absent at rest. Advance the world before changing it. */
  motion?: JointMotion;
  private readonly kinematics: Kinematics;
  /** The arm as it will be at `time`: `strain` looks ahead, and `advance` mostly goes just there. */
  private readonly ahead: { time: number; motion?: JointMotion; joints: number[]; kinematics: Kinematics };
  /** From each link's origin to its farthest point. */
  private readonly radii: number[];

  constructor(arm: Arm, handling: Handling, spraying: Spraying) {
    const robot = createRobot(arm.robot);
    const [kinematics, next] = [0, 1].map(() => new Kinematics(robot, arm.base, toolPoint(arm.tool)));
    kinematics.set(arm.home);
    this.arm = arm;
    this.joints = [...arm.home];
    this.kinematics = kinematics;
    this.ahead = { time: 0, motion: undefined, joints: [...arm.home], kinematics: next };
    this.links = robot.links.map(({ name, solids }, link) => {
      const body = new Body(name, solids);
      body.mount = { arm: arm.name, link: kinematics.rankOf(link), hand: false };
      body.place(kinematics.links[link]);
      return body;
    });
    this.radii = robot.links.map(({ solids }) => radiusOf(solids));
    const { tool } = arm;
    this.effector =
      tool.type === "spray-gun"
        ? new Nozzle(arm, tool, kinematics, spraying)
        : new Hand(arm, tool, kinematics, handling);
  }

  /** For code that only an arm with a gripper can reach. */
  get hand(): Hand {
    if (this.effector instanceof Hand) return this.effector;
    throw new Error(`"${this.arm.name}" has no gripper.`);
  }

  get nozzle(): Nozzle | undefined {
    return this.effector instanceof Nozzle ? this.effector : undefined;
  }

  /** How many times its slack, eked out by `resolution`, the most hard-pressed link would move by `time`. */
  strain(time: number, resolution: number): number {
    const { motion, kinematics, links, effector } = this;
    if (!motion) return 0;
    const next = this.lookAhead(motion, time);
    let most = travel(kinematics.tool, next.tool, effector.radius) / (effector.slack + resolution);
    for (let link = 1; link < links.length; link++) {
      const moved = travel(kinematics.links[link], next.links[link], this.radii[link]);
      most = Math.max(most, moved / (links[link].slack + resolution));
    }
    return most;
  }

  /** Returns whether anything moved. */
  advance(time: number, seconds: number): boolean {
    const { motion, kinematics, links, joints } = this;
    if (motion) {
      const next = this.lookAhead(motion, time);
      for (let j = 0; j < joints.length; j++) joints[j] = this.ahead.joints[j];
      for (let link = 1; link < links.length; link++) links[link].place(kinematics.links[link].copy(next.links[link]));
      kinematics.flange.copy(next.flange);
      kinematics.tool.copy(next.tool);
      if (time >= motion.until) this.motion = undefined;
    }
    return this.effector.advance(seconds, motion !== undefined);
  }

  private lookAhead(motion: JointMotion, time: number): Kinematics {
    const { ahead } = this;
    if (ahead.time !== time || ahead.motion !== motion) {
      ahead.time = time;
      ahead.motion = motion;
      motion.at(Math.min(time, motion.until), ahead.joints);
      ahead.kinematics.set(ahead.joints);
    }
    return ahead.kinematics;
  }
}

/** A bound on how far a point within `radius` of a frame's origin is from where it was. */
function travel({ elements: a }: Matrix4, { elements: b }: Matrix4, radius: number): number {
  let turn = 0;
  for (let i = 0; i < 11; i++) turn += (a[i] - b[i]) * (a[i] - b[i]);
  const x = a[12] - b[12];
  const y = a[13] - b[13];
  const z = a[14] - b[14];
  return Math.sqrt(x * x + y * y + z * z) + radius * Math.sqrt(turn / 2);
}
