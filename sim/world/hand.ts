// A parallel gripper. It holds an item only if its fingers, as they close, really bear on one.
import { Matrix4, Vector3 } from "three";
import type { Arm, GripperTool } from "../../src/model/cell.ts";
import { gripperBody, gripperFingers } from "../../src/model/gripper.ts";
import { boundsGap } from "../../src/motion/collision/collider.ts";
import { fingerContacts } from "../../src/motion/grasp.ts";
import type { Kinematics } from "../../src/motion/kinematics.ts";
import { Body, radiusOf } from "./body.ts";
import type { WorldItem } from "./item.ts";

/** What a hand needs of the items in the world. */
export interface Handling {
  resting(): Iterable<WorldItem>;
  lift(item: WorldItem, mount: Body["mount"]): void;
  setDown(item: WorldItem, arm: string): void;
  closedOnNothing(hand: Hand): void;
}

interface Grasp {
  item: WorldItem;
  /** The item in the frame of the tool point. */
  relative: Matrix4;
  width: number;
  /** From the tool point to the item's farthest point. */
  radius: number;
  /** How far along Y the fingers will push it, to bring it to their middle. */
  centring: number;
}

const product = new Matrix4();

export class Hand {
  readonly arm: string;
  readonly tool: GripperTool;
  /** The gripper's body, then its two fingers. */
  readonly bodies: Body[];
  /** The gap between the fingers. */
  opening: number;
  /** The tool point, in the world. */
  readonly point = new Vector3();
  grasp?: Grasp;
  private goal: number;
  private rate = 0;
  private readonly kinematics: Kinematics;
  private readonly handling: Handling;

  constructor({ name, home }: Arm, tool: GripperTool, kinematics: Kinematics, handling: Handling) {
    this.arm = name;
    this.tool = tool;
    this.kinematics = kinematics;
    this.handling = handling;
    this.opening = this.goal = tool.stroke;
    const fingers = gripperFingers(tool, 0).map((solid) => new Body("finger", [solid]));
    this.bodies = [new Body("gripper", gripperBody(tool)), ...fingers];
    for (const body of this.bodies) body.mount = { arm: name, link: home.length, hand: true };
    this.advance(0, true);
  }

  /** Until the fingers come to rest; 0 if they have. */
  get secondsLeft(): number {
    return this.opening === this.goal ? 0 : Math.abs(this.opening - this.goal) / this.rate;
  }

  get speed(): number {
    return this.opening === this.goal ? 0 : this.rate;
  }

  get holding(): boolean {
    return this.grasp !== undefined && this.opening === this.goal;
  }

  /** From the tool point to the farthest point of the gripper, or of what it holds. */
  get radius(): number {
    return Math.max(this.tool.length + this.tool.stroke / 2, this.grasp?.radius ?? 0);
  }

  get slack(): number {
    const [body, one, other] = this.bodies;
    return Math.min(body.slack, one.slack, other.slack, this.grasp?.item.body.slack ?? Number.POSITIVE_INFINITY);
  }

  /** Sends the fingers toward a gap of `opening`. Advance the world first. */
  drive(opening: number, speed: number = this.tool.speed): void {
    const wanted = Math.max(0, Math.min(this.tool.stroke, opening));
    if (this.grasp && wanted > this.grasp.width) this.letGo();
    else if (!this.grasp && wanted < this.opening) this.grasp = this.findGrasp(wanted);
    this.goal = Math.max(wanted, this.grasp?.width ?? 0);
    this.rate = speed;
  }

  /** Returns whether anything moved. */
  advance(seconds: number, armMoved: boolean): boolean {
    if (this.opening !== this.goal) this.moveFingers(seconds);
    else if (!armMoved) return false;
    const { flange, tool } = this.kinematics;
    const { bodies, grasp } = this;
    this.point.setFromMatrixPosition(tool);
    bodies[0].place(flange);
    bodies[1].place(product.makeTranslation(0, -this.opening / 2, 0).premultiply(flange));
    bodies[2].place(product.makeTranslation(0, this.opening / 2, 0).premultiply(flange));
    if (grasp) {
      grasp.item.matrix.multiplyMatrices(tool, grasp.relative);
      grasp.item.moved();
    }
    return true;
  }

  /** Leaves the item where it is, to settle or to fall. Also stands for an item that slips out. */
  letGo(): void {
    const { grasp } = this;
    this.grasp = undefined;
    if (grasp) this.handling.setDown(grasp.item, this.arm);
  }

  private moveFingers(seconds: number): void {
    const closing = this.goal < this.opening;
    if (seconds < this.secondsLeft - 1e-6) {
      this.opening += (closing ? -seconds : seconds) * this.rate;
      return;
    }
    this.opening = this.goal;
    if (this.grasp) {
      this.grasp.relative.elements[13] += this.grasp.centring;
      this.grasp.centring = 0;
    } else if (closing && this.goal === 0) this.handling.closedOnNothing(this);
  }

  private findGrasp(narrowest: number): Grasp | undefined {
    const { tool } = this.kinematics;
    for (const item of this.handling.resting()) {
      if (boundsGap(item.body.bounds, this.bodies[1].bounds) > this.tool.stroke) continue;
      const [low, high] = fingerContacts(this.tool, tool, item.matrix, item.solids) ?? [0, 0];
      if (high - low <= narrowest) continue;
      this.handling.lift(item, this.bodies[0].mount);
      const relative = tool.clone().invert().multiply(item.matrix);
      const radius = new Vector3().setFromMatrixPosition(relative).length() + radiusOf(item.solids);
      return { item, relative, radius, width: high - low, centring: -(low + high) / 2 };
    }
    return undefined;
  }
}
