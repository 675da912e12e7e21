// Moves an arm, and takes an interrupted move up from where the arm really stands.
import { endOf, jointDistance, remainder, startOf, type Trajectory } from "../../motion/trajectory.ts";
import { armFault, armMisplaced, badPlan, type Command } from "../faults.ts";
import type { Arm, ArmReading, StopMode } from "../ports.ts";
import type { GripperUnit } from "./gripper.ts";
import { type StrokeCommand, type StrokeRig, Stroker } from "./stroke.ts";
import { Unit } from "./unit.ts";

/** In radians, or metres for a sliding joint. Some arms report no finer than a milliradian. */
export const TOLERANCE = 0.002;
/** What is left of a move is not worth sending if it takes fewer seconds than this. */
const NEGLIGIBLE = 1e-4;

export class ArmUnit extends Unit<Command<"move"> | StrokeCommand> {
  private readonly arm: Arm;
  private readonly gripper: GripperUnit | undefined;
  private readonly stroker: Stroker | undefined;
  private readonly tolerance: number;
  /** Sent, and not yet confirmed. */
  private underWay: Trajectory | undefined;

  constructor(
    name: string,
    arm: Arm,
    gripper: GripperUnit | undefined,
    spray?: Pick<StrokeRig, "gun" | "signals" | "timing">,
  ) {
    super(name);
    this.arm = arm;
    this.gripper = gripper;
    this.tolerance = arm.tolerance ?? TOLERANCE;
    this.stroker =
      spray && new Stroker({ ...spray, name, arm, tolerance: this.tolerance, run: (...args) => this.run(...args) });
  }

  async perform(command: Command<"move"> | StrokeCommand, signal: AbortSignal): Promise<void> {
    if (command.type === "move") return this.move(command.trajectory, signal);
    if (!this.stroker) throw badPlan(`${this.name} has no gun`);
    await this.stroker.perform(command, signal);
    this.underWay = undefined;
  }

  private async move(trajectory: Trajectory, signal: AbortSignal): Promise<void> {
    const { arm, gripper } = this;
    const resumed = this.underWay !== undefined;
    if (resumed && gripper?.load) await gripper.confirmLoad(signal);
    const before = await arm.read();
    signal.throwIfAborted();
    if (!resumed) this.confirmAt(before, startOf(trajectory), "not-at-start");
    await this.run(resumed ? this.restOf(trajectory, before) : trajectory, signal);
    if (gripper?.load) await gripper.confirmLoad(signal);
    signal.throwIfAborted();
    this.underWay = undefined;
  }

  private async run(move: Trajectory, signal: AbortSignal, alongside?: () => Promise<void>): Promise<void> {
    const { arm } = this;
    this.underWay = move;
    if (move.duration > NEGLIGIBLE) {
      await this.track(arm.move(move));
      signal.throwIfAborted();
      if (alongside) await alongside();
      await arm.settled(signal);
    }
    const after = await arm.read();
    signal.throwIfAborted();
    this.confirmAt(after, endOf(move), "not-at-end");
  }

  private confirmAt(reading: ArmReading, joints: readonly number[], code: "not-at-start" | "not-at-end"): void {
    if (reading.fault !== undefined) throw armFault(this.name, reading.fault);
    const there = reading.joints.length === joints.length && jointDistance(reading.joints, joints) <= this.tolerance;
    if (reading.moving || !there) throw armMisplaced(this.name, code);
  }

  private restOf(trajectory: Trajectory, reading: ArmReading): Trajectory {
    if (reading.fault !== undefined) throw armFault(this.name, reading.fault);
    const comparable = !reading.moving && reading.joints.length === endOf(trajectory).length;
    const rest = comparable ? remainder(trajectory, reading.joints, this.tolerance) : undefined;
    if (!rest) throw armMisplaced(this.name, "off-path");
    return rest;
  }

  override async active(): Promise<boolean> {
    return (await this.arm.read()).moving;
  }

  override async tell(mode: StopMode): Promise<void> {
    return this.arm.stop(mode);
  }

  override settled(signal: AbortSignal): Promise<void> {
    return this.arm.settled(signal);
  }

  override brakingTime(): number {
    const move = this.underWay;
    return move && move.duration > 0 ? Math.min(move.duration, move.rate / move.acceleration) : 0;
  }

  override forget(): void {
    this.underWay = undefined;
    this.stroker?.forget();
  }

  override async reset(): Promise<void> {
    await super.reset();
    await this.arm.reset();
    const { fault } = await this.arm.read();
    if (fault !== undefined) throw armFault(this.name, fault);
  }
}
