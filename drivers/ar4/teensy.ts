// The AR4's motion board: its requests and replies, in the model's radians.
import { DEGREE } from "../../src/motion/robots/robot.ts";
import type { Latch } from "../common/latch.ts";
import type { DriverContext } from "../driver.ts";
import type { Link } from "../transports/link.ts";
import { Dialogue } from "./dialogue.ts";
import {
  HALT,
  handshakeLine,
  type Model,
  parseEstop,
  parseHandshake,
  parseHoming,
  parseJoints,
  STEPS_PER_DEGREE,
  standardOffsets,
  targetLine,
} from "./protocol.ts";
import type { Ar4Settings } from "./settings.ts";

/** In the cell's seconds, for each group of joints. */
const HOMING_TIME = 55;
const GROUPS = [1, 2, 3, 6];

export class Teensy {
  readonly link: Link;
  readonly model: Model;
  /** Each joint's step. */
  readonly steps: readonly number[];
  /** What the encoders read after a restart. */
  readonly zero: readonly number[];
  private readonly settings: Ar4Settings;
  private readonly latch: Latch;
  private readonly speed: number;
  private readonly dialogue: Dialogue;
  private complaint?: string;

  constructor(model: Model, settings: Ar4Settings, latch: Latch, context: DriverContext, down: (why: string) => void) {
    this.link = context.link(settings.link);
    this.model = model;
    this.steps = STEPS_PER_DEGREE[model].map((steps) => DEGREE / steps);
    this.zero = (settings.offsets ?? standardOffsets(model)).map((offset) => offset * DEGREE);
    this.settings = settings;
    this.latch = latch;
    this.speed = context.speed;
    const aside = (line: string): void => {
      if (line.startsWith("ER:")) this.complaint ??= line;
      if (/^(ER|DB|WN):/.test(line)) context.log(`${context.name} says ${JSON.stringify(line)}`);
    };
    this.dialogue = new Dialogue(this.link, latch, settings.timeout, { aside, down });
  }

  /** The maker's own sketch reads some of these lines as other commands, so nothing may go before this. */
  async shakeHands(): Promise<void> {
    const { latch, model } = this;
    const { firmware } = this.settings;
    // The line feed ends whatever half line an earlier host left behind.
    const reply = await this.dialogue.ask(`\n${handshakeLine(firmware, model)}`, parseHandshake).catch((error) => {
      if (!this.link.connected) throw error;
      this.link.drop("no answer to the handshake");
      const action = "Check its power, and that the Teensy runs the ROS driver's firmware and not the maker's";
      throw latch.describe("no-handshake", "did not answer the handshake.", action);
    });
    this.complaint = undefined;
    if (reply.versionMatches && reply.modelValid && reply.model === model) return;
    const what = reply.versionMatches
      ? `has firmware that does not know the ${model}.`
      : `has firmware ${reply.version}, and the cell file expects ${firmware}.`;
    throw latch.describe("wrong-firmware", what, "Flash the Teensy or change the `firmware` setting");
  }

  async positions(): Promise<number[]> {
    const degrees = await this.dialogue.ask("JP", (line) => parseJoints("JP", line));
    return degrees.map((angle, j) => angle * DEGREE + this.zero[j]);
  }

  async speeds(): Promise<number[]> {
    return (await this.dialogue.ask("JV", (line) => parseJoints("JV", line))).map((speed) => speed * DEGREE);
  }

  /** Sends targets or, with none, halts. Returns whether the emergency stop is latched. */
  command(targets?: readonly number[]): Promise<boolean> {
    // The firmware cuts a target down to whole steps. Half a step more makes that a rounding.
    const degrees = targets?.map((q, j) => {
      const angle = q - this.zero[j];
      return (angle + (Math.sign(angle) * this.steps[j]) / 2) / DEGREE;
    });
    return this.dialogue.ask(degrees ? targetLine(degrees) : HALT, parseEstop);
  }

  /** Returns whether it is still latched. */
  clearEstop(): Promise<boolean> {
    return this.dialogue.ask("RE", parseEstop);
  }

  /** The first error line since this was last asked. */
  takeComplaint(): string | undefined {
    const { complaint } = this;
    this.complaint = undefined;
    return complaint;
  }

  /** Returns why it failed, if it did. The board reads nothing meanwhile. */
  async home(): Promise<string | undefined> {
    const { homing, timeout } = this.settings;
    // A halt leaves each joint's speed limit at 0, and homing would not move. The handshake puts the limits back.
    await this.shakeHands();
    const seconds = HOMING_TIME * GROUPS[Number(homing[0])];
    const reply = await this.dialogue.ask(`JC${homing}`, parseHoming, seconds / this.speed + timeout).catch((error) => {
      if (!this.link.connected) throw error;
      const what = `has not finished homing in ${seconds} s, and may still be moving.`;
      throw this.latch.describe(
        "homing-timeout",
        what,
        "Press its emergency stop, and check its switches and encoders",
      );
    });
    return reply.error;
  }

  close(): void {
    this.dialogue.close();
  }
}
