// An AR4 behind the Arm port: connecting, homing, and moves that are streamed as positions.
import type { Arm, ArmReading, StopMode } from "../../src/control/ports.ts";
import type { Arm as ArmModel } from "../../src/model/cell.ts";
import { poseAt } from "../../src/model/geometry.ts";
import { Kinematics } from "../../src/motion/kinematics.ts";
import { jointMove } from "../../src/motion/moves.ts";
import { createRobot } from "../../src/motion/robots/index.ts";
import { DEGREE } from "../../src/motion/robots/robot.ts";
import { jointDistance, remainder, startOf, type Trajectory } from "../../src/motion/trajectory.ts";
import { armNamed, checkStart } from "../common/arm.ts";
import { Latch } from "../common/latch.ts";
import type { Device, DriverContext, Memory, Readings } from "../driver.ts";
import { Follower } from "./follower.ts";
import { paced } from "./pace.ts";
import { type Model, TOP_SPEED } from "./protocol.ts";
import type { Ar4Settings } from "./settings.ts";
import { Stream } from "./stream.ts";
import { Teensy } from "./teensy.ts";

/** How far the tool may stray if the host pauses: in metres in a straight move, and otherwise a share of the clearance. */
const STRAIGHT_MARGIN = 0.001;
const CLEARANCE_SHARE = 0.6;
/** A move that is slowed for that stays inside control's deadline: so many times its duration, and some real seconds. */
const SLOWEST = 2;
const GRACE = 2;
/** The farthest from its path that an arm can end up when its targets stop coming, at top speed. */
const REJOIN = 15 * DEGREE;
/** The firmware seeks its switches for 20 s, in which a joint covers at least this many steps. */
const SEEK_STEPS = 4500;
/** An mk3 needs that many searches to cross the range of its fourth joint. */
const SEARCHES = 4;
/** A board that has restarted reads 0 on every joint, and an arm at work is far from that on at least this many. */
const FAR_JOINTS = 4;
const FAR = 20 * DEGREE;

export class Ar4 implements Arm, Device {
  readonly arm = this;
  /** Just over the dead band of the coarsest joint. */
  readonly tolerance = 0.2 * DEGREE;
  private readonly model: ArmModel;
  private readonly settings: Ar4Settings;
  private readonly clearance: number;
  private readonly speed: number;
  private readonly kinematics: Kinematics;
  private readonly latch: Latch;
  private readonly teensy: Teensy;
  private readonly stream: Stream;
  private lastMove?: Follower;
  private readonly memory?: Memory;
  /** Homed, and not yet taken to `home`. Kept between runs: no planned way leads out of the singular rest pose. */
  private astray: boolean;
  /** The last run left it homed, and this one has yet to connect. */
  private leftHomed: boolean;

  constructor(settings: Ar4Settings, context: DriverContext) {
    const model = armNamed(context.cell, context.name);
    const latch = new Latch(context);
    this.model = model;
    this.memory = context.memory;
    this.astray = context.memory?.recall("astray") === true;
    this.leftHomed = context.memory?.recall("homed") === true;
    this.settings = settings;
    this.clearance = context.cell.clearance;
    this.speed = context.speed;
    this.kinematics = new Kinematics(createRobot(model.robot), model.base, poseAt([0, 0, model.tool.length]));
    this.latch = latch;
    this.teensy = new Teensy(model.robot.model.slice("ar4-".length) as Model, settings, latch, context, (reason) => {
      if (this.stream.offline) return;
      const fault = latch.linkLost(reason);
      void this.stream.stop(fault);
      latch.trip(fault);
    });
    this.stream = new Stream(this.teensy, latch, settings.followingError * DEGREE, context);
  }

  async probe(): Promise<Readings> {
    const { teensy, stream } = this;
    if (stream.offline) await teensy.shakeHands();
    const joints = stream.offline ? await teensy.positions() : stream.joints;
    return {
      firmware: this.settings.firmware,
      model: teensy.model,
      joints: joints.map((q) => Number((q / DEGREE).toFixed(3))),
      homed: stream.homed ? "yes" : jointDistance(joints, teensy.zero) < this.tolerance ? "no" : "unknown",
    };
  }

  async connect(): Promise<void> {
    const { teensy, stream } = this;
    if (!stream.offline) return;
    await stream.stop(stream.offline);
    await teensy.link.open();
    await teensy.shakeHands();
    await teensy.command();
    const joints = await teensy.positions();
    // A board that has restarted counts from zero. One that has not is between its last reading and its last targets.
    const last = stream.follower?.targets ?? stream.joints;
    const slack = this.settings.followingError * DEGREE;
    const between = (q: number, j: number): boolean =>
      q > Math.min(stream.joints[j], last[j]) - slack && q < Math.max(stream.joints[j], last[j]) + slack;
    stream.homed &&= joints.every(between) && jointDistance(joints, teensy.zero) > slack;
    // Homing again would sweep blindly from wherever the last run was cut off, perhaps inside a machine.
    if (!stream.homed) stream.homed = this.leftHomed && this.couldBeHomed(joints);
    this.leftHomed = false;
    stream.follower = undefined;
    stream.start(joints);
  }

  async clear(): Promise<void> {
    const { latch, stream } = this;
    await this.connect();
    await stream.until(() => !stream.moving);
    if (await this.teensy.clearEstop()) {
      throw latch.describe("e-stop", "still has its emergency stop pressed.", "Release the button");
    }
    await stream.exchanged();
    stream.anchor = stream.joints;
    latch.fault = undefined;
  }

  async prepare(signal: AbortSignal): Promise<void> {
    const { stream, lastMove } = this;
    this.latch.check();
    await this.settled(signal);
    if (!stream.homed) await this.home(signal);
    if (this.astray) {
      await this.creep(this.model.home, signal);
      this.setAstray(false);
    } else if (lastMove) {
      // A halt with no ramp, or a lost link, leaves the joints a little out of step with one another.
      const rest = remainder(lastMove.trajectory, stream.joints, REJOIN);
      if (rest && jointDistance(startOf(rest), stream.joints) > this.tolerance / 2) {
        await this.creep(startOf(rest), signal);
      }
    }
  }

  async close(): Promise<void> {
    const { stream } = this;
    if (stream.follower) {
      await this.stop("controlled").catch(() => {});
      await stream.until(() => !stream.follower).catch(() => {});
    }
    const stopped = stream.stop(this.latch.linkLost("it has been closed"));
    this.teensy.close();
    await stopped;
  }

  async move(trajectory: Trajectory): Promise<void> {
    const { latch, stream } = this;
    const reading = this.reading();
    latch.check();
    if (!stream.homed) throw latch.describe("not-homed", "has not been homed.", "See that it has room to home");
    checkStart(latch, reading, trajectory, 2 * this.tolerance);
    this.lastMove = this.follow(trajectory);
    await stream.exchanged();
    latch.check();
  }

  async stop(mode: StopMode): Promise<void> {
    const { stream } = this;
    // Nothing but its button can stop an arm that is homing, and `settled` tells when it has ended.
    if (!stream.follower && !stream.offline) return;
    if (mode === "controlled") stream.follower?.brake();
    else if (!stream.offline) stream.follower = undefined;
    await stream.exchanged();
  }

  settled(signal: AbortSignal): Promise<void> {
    return this.stream.until(() => !this.stream.moving, signal);
  }

  async read(): Promise<ArmReading> {
    return this.reading();
  }

  async reset(): Promise<void> {
    if (this.latch.fault) await this.clear();
  }

  private setAstray(astray: boolean): void {
    this.astray = astray;
    this.memory?.keep("astray", astray);
  }

  private couldBeHomed(joints: readonly number[]): boolean {
    const within = this.kinematics.robot.joints.every(
      ({ lower, upper }, j) => joints[j] > lower - this.tolerance && joints[j] < upper + this.tolerance,
    );
    return within && joints.filter((q, j) => Math.abs(q - this.teensy.zero[j]) > FAR).length >= FAR_JOINTS;
  }

  private reading(): ArmReading {
    const { offline, joints, moving } = this.stream;
    if (offline) throw offline;
    return { joints: [...joints], moving, fault: this.latch.fault?.message };
  }

  private follow(trajectory: Trajectory): Follower {
    const margin = trajectory.kind === "linear" ? STRAIGHT_MARGIN : CLEARANCE_SHARE * this.clearance;
    const longest = SLOWEST * trajectory.duration + GRACE * this.speed;
    const pace = paced(trajectory, this.kinematics, { pause: this.stream.expectPause(), margin, longest });
    if (trajectory.kind === "stroke" && pace.duration > 1.02 * trajectory.duration) {
      const remedy = "Lower the gun's flow, so that the strokes are slower, or raise the cell's `clearance`";
      throw this.latch.describe("stroke-too-fast", "cannot keep a stroke's speed and stay on its path.", remedy);
    }
    const follower = new Follower(pace, this.teensy.steps);
    this.stream.follow(follower);
    return follower;
  }

  private async home(signal: AbortSignal): Promise<void> {
    const { stream, teensy } = this;
    for (let search = 1; ; search++) {
      const from = stream.joints;
      const error = await stream.home(signal);
      if (error === undefined) break;
      // Only a search that ran out of time with a joint still on its way is worth another.
      const travelling = stream.joints.some((q, j) => Math.abs(q - from[j]) > SEEK_STEPS * teensy.steps[j]);
      if (error.startsWith("Failed to move to") && travelling && search < SEARCHES) continue;
      throw this.latch.describe("homing-failed", `could not home: ${error}`, "Check its limit switches and its power");
    }
    this.setAstray(true);
    stream.homed = true;
    this.lastMove = undefined;
  }

  /** Goes slowly, by a path that nothing has checked. */
  private async creep(joints: number[], signal: AbortSignal): Promise<void> {
    const motion = { ...this.model.motion, speed: this.settings.homeSpeed / TOP_SPEED };
    signal.throwIfAborted();
    const follower = this.follow(jointMove(this.kinematics.robot, motion, this.stream.joints, joints));
    await this.settled(signal).finally(() => follower.brake());
    this.latch.check();
    if (jointDistance(this.stream.joints, joints) <= this.tolerance) return;
    throw this.latch.describe("not-at-start", "was stopped on the way to its starting point.", "Clear its way");
  }
}
