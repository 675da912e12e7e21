// A Robotiq 2F gripper: it sends no exceptions, shows a command only after a moment, and strokes when activated.
import type { RobotiqSettings } from "../../drivers/robotiq-2f/index.ts";
import type { Hand } from "../world/hand.ts";
import type { Emulator, EmulatorContext, EmulatorFactory, ModbusFace, Refusal } from "./emulator.ts";
import { required } from "./motor.ts";

/** What the position reads at the two ends of the stroke. */
const FULLY_OPEN = 13;
const FULLY_CLOSED = 230;
/** In m/s. A speed of 0 is the slowest, and not a standstill. */
const SLOWEST = 0.02;
const FASTEST = 0.15;
/** Activation stops this short of closing, so that the world does not take it for a missed grip. */
const NEARLY_CLOSED = 1e-4;
/** In real seconds. */
const LEAST_GAP = 0.005;
const LONGEST_SILENCE = 1;

export class RobotiqEmulator implements Emulator {
  readonly modbus: ModbusFace;
  /** Cell seconds from a write to its effect. Until then the status describes the move before. */
  lag = 0.015;
  fault = 0;
  activations = 0;
  /** Its fingers stroke, but it never reports that it is ready. */
  activationHangs = false;
  private readonly hand: Hand;
  private readonly speed: number;
  private written = [0, 0, 0];
  private pending?: number;
  private stage: "reset" | "activating" | "ready" = "reset";
  /** The openings that activation has yet to reach. */
  private stroke: number[] = [];
  private going = false;
  private target = 0;
  private rate = FASTEST;
  /** Real seconds since the last request. */
  private quiet = LEAST_GAP;

  constructor(settings: RobotiqSettings, { world, speed }: EmulatorContext) {
    this.hand = required(world.arms, settings.arm, "arm").hand;
    this.speed = speed;
    this.modbus = {
      unit: settings.unit,
      functions: [settings.readFunction, 3, 6, 16],
      noExceptions: true,
      read: (_, address, count) =>
        this.request(address - 2000, count, (from) => this.status().slice(from, from + count)),
      write: (_, address, values) =>
        this.request(address - 1000, values.length, (from) => {
          this.written.splice(from, values.length, ...values);
          this.pending ??= this.lag;
          return undefined;
        }),
    };
  }

  step(seconds: number): void {
    const { hand } = this;
    this.quiet += seconds / this.speed;
    if (this.quiet > LONGEST_SILENCE && this.fault === 0) this.fault = 0x09;
    if (this.pending !== undefined) this.pending -= seconds;
    if (Number(this.pending) <= 0) this.obey();
    if (hand.secondsLeft > 0 || this.fault >= 0x0a) return;
    if (this.stage === "activating") {
      const next = this.stroke.shift();
      if (next !== undefined) hand.drive(next, FASTEST);
      else if (!this.activationHangs) this.stage = "ready";
    } else if (this.going && !hand.grasp && hand.opening !== this.goal()) hand.drive(this.goal(), this.rate);
  }

  /** The fingers lock, and keep what they hold. */
  restart(): void {
    this.written = [0, 0, 0];
    this.obey();
  }

  private request<T>(from: number, count: number, serve: (from: number) => T): T | Refusal {
    if (this.quiet < LEAST_GAP || from < 0 || from + count > 3) return "silence";
    const reply = serve(from);
    this.quiet = 0;
    if (this.fault === 0x09) this.fault = 0;
    return reply;
  }

  private obey(): void {
    const { hand } = this;
    const [action, target, effort] = this.written;
    this.pending = undefined;
    if (!(action & 0x0100)) {
      this.stage = "reset";
      this.fault = action & 0x0800 ? 0x07 : 0;
    } else if (this.stage === "reset") {
      this.stage = "activating";
      this.stroke = [hand.tool.stroke, NEARLY_CLOSED, hand.tool.stroke];
      this.activations++;
    } else if (this.stage === "activating" && action & 0x0800) this.fault = 0x05;
    else if (this.fault === 0x05) this.fault = 0;
    this.going = this.stage === "ready" && this.fault < 0x0a && (action & 0x0800) !== 0;
    this.target = target & 0xff;
    this.rate = Math.max(SLOWEST, (FASTEST * (effort >> 8)) / 255);
    if (this.going) hand.drive(this.goal(), this.rate);
    else if (!hand.grasp) hand.drive(hand.opening);
  }

  private goal(): number {
    const share = (FULLY_CLOSED - this.target) / (FULLY_CLOSED - FULLY_OPEN);
    return this.hand.tool.stroke * Math.max(0, Math.min(1, share));
  }

  private status(): number[] {
    const { hand, going, stage } = this;
    const moving = hand.secondsLeft > 0;
    const contact = !going || moving ? 0 : hand.holding ? 2 : hand.opening === this.goal() ? 3 : 0;
    const bits = (contact << 6) | { reset: 0, activating: 0x11, ready: 0x31 }[stage] | (going ? 0x08 : 0);
    const position = Math.round(FULLY_CLOSED - (hand.opening / hand.tool.stroke) * (FULLY_CLOSED - FULLY_OPEN));
    return [bits << 8, (this.fault << 8) | this.target, (position << 8) | (moving ? 10 : 0)];
  }
}

export const robotiq2f: EmulatorFactory<RobotiqSettings> = (settings, context) =>
  new RobotiqEmulator(settings, context);
