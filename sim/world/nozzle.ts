// A spray gun. Its flow follows its valve a little late, and paints whatever is in front of it.
import { Matrix4, Vector3 } from "three";
import type { Arm, GunTool } from "../../src/model/cell.ts";
import { gunBody } from "../../src/model/gun.ts";
import type { Kinematics } from "../../src/motion/kinematics.ts";
import { Body } from "./body.ts";

/** The gun has sprayed for `seconds`, on its way between two poses of its nozzle in the world. */
export type Spraying = (gun: GunTool, from: Matrix4, to: Matrix4, seconds: number) => void;

export class Nozzle {
  readonly arm: string;
  readonly tool: GunTool;
  readonly bodies: Body[];
  readonly point = new Vector3();
  readonly radius: number;
  /** It has no fingers, and holds nothing. */
  readonly opening = 0;
  readonly speed = 0;
  readonly grasp = undefined;
  valve = false;
  flowing = false;
  /** How long it has sprayed, ever. */
  sprayTime = 0;
  /** The times that its valve opens, counted from 1, at which its needle stays shut. */
  readonly sticksAt = new Set<number>();
  private openings = 0;
  /** The changes of flow that are on their way, in order. */
  private readonly pending: { secondsLeft: number; flowing: boolean }[] = [];
  private readonly kinematics: Kinematics;
  private readonly spraying: Spraying;
  private readonly last = new Matrix4();

  constructor({ name, home }: Arm, tool: GunTool, kinematics: Kinematics, spraying: Spraying) {
    this.arm = name;
    this.tool = tool;
    this.kinematics = kinematics;
    this.spraying = spraying;
    this.radius = tool.length + tool.diameter / 2;
    this.bodies = [
      Object.assign(new Body("gun", gunBody(tool)), { mount: { arm: name, link: home.length, hand: true } }),
    ];
    this.advance(0, true);
  }

  get slack(): number {
    return this.bodies[0].slack;
  }

  /** Until the flow next changes. */
  get secondsSteady(): number {
    return this.pending[0]?.secondsLeft ?? Number.POSITIVE_INFINITY;
  }

  /** Advance the world first. */
  drive(open: boolean): void {
    if (open === this.valve) return;
    this.valve = open;
    const stuck = open && this.sticksAt.has(++this.openings);
    const secondsLeft = Math.max(this.tool.lead[open ? "open" : "close"], this.pending.at(-1)?.secondsLeft ?? 0);
    this.pending.push({ secondsLeft, flowing: open && !stuck });
  }

  /** Returns whether anything moved. */
  advance(seconds: number, armMoved: boolean): boolean {
    const { flange, tool } = this.kinematics;
    if (this.flowing) {
      this.sprayTime += seconds;
      this.spraying(this.tool, this.last, tool, seconds);
    }
    for (const change of this.pending) change.secondsLeft -= seconds;
    while (this.secondsSteady < 1e-6) this.flowing = this.pending.shift()?.flowing ?? false;
    if (!armMoved) return false;
    this.last.copy(tool);
    this.point.setFromMatrixPosition(tool);
    this.bodies[0].place(flange);
    return true;
  }
}
