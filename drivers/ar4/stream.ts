// The AR4's control loop: read the encoders, check them, and send the next targets or a halt. It is the heartbeat too.
import type { Clock, DeviceFault } from "../../src/control/ports.ts";
import { DEGREE } from "../../src/motion/robots/robot.ts";
import type { Latch } from "../common/latch.ts";
import { Pause } from "../common/timers.ts";
import type { DriverContext, Memory } from "../driver.ts";
import type { Follower } from "./follower.ts";
import type { Teensy } from "./teensy.ts";

/** Between exchanges in a move, in the cell's seconds; the least in real seconds; and at rest, in real seconds. */
const PERIOD = 0.01;
const SHORTEST_PERIOD = 0.002;
const HEARTBEAT = 0.1;
/** A pause of this many real seconds is always reckoned with. A longer one that was seen fades by this much a move. */
const LIKELY_PAUSE = 0.06;
const FADING = 0.8;
/** In rad/s. */
const STANDSTILL = 0.02;

export class Stream {
  joints: number[] = [];
  moving = false;
  /** The move in progress. Without one, each exchange is a halt. */
  follower?: Follower;
  /** Where the arm must stay while it has no move. */
  anchor?: readonly number[];
  /** Why there is no contact. */
  offline?: DeviceFault;
  private isHomed = false;
  private readonly memory?: Memory;
  private readonly teensy: Teensy;
  private readonly latch: Latch;
  private readonly clock: Clock;
  private readonly speed: number;
  private readonly followingError: number;
  private readonly pause = new Pause();
  private running = Promise.resolve();
  private begun = 0;
  private completed = 0;
  /** When targets were last worked out; the usual and the longest time from one set to the next. */
  private sent?: number;
  private usual: number;
  private longest = 0;
  private errand?: () => Promise<void>;

  constructor(teensy: Teensy, latch: Latch, followingError: number, { clock, speed, memory }: DriverContext) {
    this.memory = memory;
    this.teensy = teensy;
    this.latch = latch;
    this.clock = clock;
    this.speed = speed;
    this.followingError = followingError;
    this.usual = 1.5 * Math.max(PERIOD, SHORTEST_PERIOD * speed);
    this.offline = latch.linkLost("it has not been connected");
  }

  get homed(): boolean {
    return this.isHomed;
  }

  set homed(homed: boolean) {
    this.isHomed = homed;
    this.memory?.keep("homed", homed);
  }

  start(joints: number[]): void {
    this.joints = this.anchor = joints;
    this.offline = undefined;
    this.running = this.run();
  }

  async stop(reason: DeviceFault): Promise<void> {
    this.offline ??= reason;
    this.pause.cut();
    this.latch.changed();
    await this.running;
  }

  /** The longest time without targets that the next move should be safe against, in the cell's seconds. */
  expectPause(): number {
    this.longest *= FADING;
    return Math.max(LIKELY_PAUSE * this.speed, this.longest);
  }

  follow(follower: Follower): void {
    this.follower = follower;
    this.anchor = this.sent = undefined;
    this.moving = true;
  }

  /** Resolves when an exchange that began after this call is over. */
  exchanged(): Promise<void> {
    const wanted = this.begun + 1;
    this.pause.cut();
    return this.until(() => this.completed >= wanted);
  }

  until(condition: () => boolean, signal?: AbortSignal): Promise<void> {
    return this.latch.until(() => {
      if (this.offline) throw this.offline;
      return condition();
    }, signal);
  }

  /** Has the firmware home the arm, and returns why it failed, if it did. An abort ends only the wait. */
  async home(signal: AbortSignal): Promise<string | undefined> {
    let outcome: { error?: string } | undefined;
    this.homed = false;
    this.anchor = undefined;
    this.moving = true;
    this.errand = async () => {
      if (!signal.aborted && !this.latch.fault) outcome = { error: await this.teensy.home() };
    };
    this.pause.cut();
    await this.until(() => !this.moving, signal);
    this.latch.check();
    return outcome?.error;
  }

  private async run(): Promise<void> {
    try {
      while (!this.offline) {
        const { errand } = this;
        await errand?.();
        if (errand) this.errand = undefined;
        const number = ++this.begun;
        await this.exchange();
        this.completed = number;
        this.latch.changed();
        await this.pause.wait(this.moving ? Math.max(PERIOD / this.speed, SHORTEST_PERIOD) : HEARTBEAT);
      }
    } catch (error) {
      if (this.offline) return;
      this.offline = this.latch.adopt(error);
      this.latch.trip(this.offline);
      this.teensy.link.drop("the arm stopped answering");
    } finally {
      this.errand = undefined;
    }
  }

  private async exchange(): Promise<void> {
    const { teensy, latch } = this;
    const before = this.joints;
    const joints = await teensy.positions();
    this.joints = joints;
    this.steer(joints);
    const { follower } = this;
    if (await teensy.command(follower?.targets)) {
      this.halt(latch.describe("e-stop", "has its emergency stop latched.", "Make the cell safe, release the button"));
    }
    const complaint = teensy.takeComplaint();
    if (complaint !== undefined) {
      // Of a line that was cut short, the firmware sends the missing joints to an end of their travel.
      this.halt(latch.describe("firmware-error", `reported ${JSON.stringify(complaint)}.`, "Check its USB cable"));
      await teensy.command();
    }

    const still = joints.every((q, j) => Math.abs(q - before[j]) < 2.5 * teensy.steps[j]);
    if (!still) this.moving = true;
    if (!still || !this.moving || (follower && !follower.arrived(joints))) return;
    const stopped = (await teensy.speeds()).every((speed) => Math.abs(speed) < STANDSTILL);
    if (!stopped || this.follower !== follower || this.errand) return;
    this.follower = undefined;
    this.anchor ??= joints;
    this.moving = false;
  }

  private steer(joints: number[]): void {
    const { follower, anchor } = this;
    if (follower) {
      const now = this.clock.now();
      const elapsed = now - (this.sent ?? now - this.usual);
      this.sent = now;
      follower.advance(joints, elapsed, this.usual);
      this.usual += 0.1 * (Math.min(elapsed, 3 * this.usual) - this.usual);
      this.longest = Math.max(this.longest, elapsed);
    }
    const errors = follower?.errors ?? (this.homed && anchor ? joints.map((q, j) => Math.abs(q - anchor[j])) : []);
    const worst = Math.max(...errors);
    if (worst <= this.followingError && !follower?.stuck) return;
    const what =
      worst > this.followingError
        ? `has joint ${errors.indexOf(worst) + 1} ${(worst / DEGREE).toFixed(1)}° from where it should be.`
        : "is not following its targets.";
    // A joint that slipped may as well be an encoder that miscounts.
    this.homed = false;
    const action = "Look for a collision, a loose encoder, or driver switches that do not suit the firmware";
    this.halt(this.latch.describe("following-error", what, action));
  }

  private halt(fault: DeviceFault): void {
    this.follower = undefined;
    this.latch.trip(fault);
  }
}
