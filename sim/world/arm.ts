// An arm's links, which follow whatever drives its joints.
import type { Arm } from "../../src/model/cell.ts";
import { ArmBody } from "../../src/motion/arm-body.ts";
import type { Kinematics } from "../../src/motion/kinematics.ts";
import { Body } from "./body.ts";
import { Hand, type Handling } from "./hand.ts";

/** Where the joints are at each time up to `until`, after which they rest. */
export interface JointMotion {
  until: number;
  at(time: number, joints: number[]): void;
}

export class ArmMechanism {
  readonly arm: Arm;
  readonly joints: number[];
  readonly links: Body[];
  readonly hand: Hand;
  /** Absent at rest. Advance the world before changing it. */
  motion?: JointMotion;
  private readonly kinematics: Kinematics;
  /** For each link and each joint, the most that the link or what it carries moves for one unit of the joint. */
  private readonly reach: number[][];
  private readonly ahead: number[];

  constructor(arm: Arm, handling: Handling) {
    const { kinematics, pieces } = new ArmBody(arm);
    this.arm = arm;
    this.joints = [...arm.home];
    this.ahead = [...arm.home];
    this.kinematics = kinematics;
    this.links = kinematics.robot.links.map(({ name, solids }, link) => {
      const body = new Body(name, solids);
      body.mount = { arm: arm.name, link, hand: false };
      body.place(kinematics.links[link]);
      return body;
    });
    this.reach = this.links.map((_, link) =>
      arm.home.map((_, j) =>
        Math.max(0, ...pieces.filter((piece) => piece.link === link).map(({ reach }) => reach[j])),
      ),
    );
    this.hand = new Hand(arm, kinematics, handling);
  }

  /** How many times its slack, eked out by `resolution`, the most hard-pressed link could move by `time`. */
  strain(time: number, resolution: number): number {
    const { motion, ahead, joints, links } = this;
    if (!motion) return 0;
    motion.at(Math.min(time, motion.until), ahead);
    let most = 0;
    for (let link = 1; link < links.length; link++) {
      const reach = this.reach[link];
      let travel = 0;
      for (let j = 0; j < link; j++) travel += reach[j] * Math.abs(ahead[j] - joints[j]);
      const slack = link < joints.length ? links[link].slack : Math.min(links[link].slack, this.hand.slack);
      most = Math.max(most, travel / (slack + resolution));
    }
    return most;
  }

  /** Returns whether anything moved. */
  advance(time: number, seconds: number): boolean {
    const { motion, kinematics, links } = this;
    if (motion) {
      motion.at(Math.min(time, motion.until), this.joints);
      if (time >= motion.until) this.motion = undefined;
      kinematics.set(this.joints);
      for (let link = 1; link < links.length; link++) links[link].place(kinematics.links[link]);
    }
    return this.hand.advance(seconds, motion !== undefined);
  }
}
