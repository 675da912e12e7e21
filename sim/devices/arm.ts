// An ideal arm behind the Arm port: it follows a trajectory exactly, and brakes along it.
import { type Arm, type ArmReading, DeviceFault, type StopMode } from "../../src/control/ports.ts";
import {
  jointDistance,
  jointsAlong,
  jointsAt,
  progressAt,
  rateAt,
  startOf,
  type Trajectory,
} from "../../src/motion/trajectory.ts";
import type { ArmMechanism } from "../world/arm.ts";
import type { Rig } from "./rig.ts";

/** How far from a trajectory's start the arm may stand, in radians or metres. */
const START_TOLERANCE = 0.01;
/** A fast stop brakes this many times harder than the move would. */
const FAST = 3;

export class SimulatedArm implements Arm {
  private readonly mechanism: ArmMechanism;
  private readonly rig: Rig;
  private fault?: string;
  /** The path that it is on, and its s and ds/dt at any time. */
  private path?: { trajectory: Trajectory; acceleration: number; state(time: number): [s: number, rate: number] };

  constructor(mechanism: ArmMechanism, rig: Rig) {
    this.mechanism = mechanism;
    this.rig = rig;
  }

  async move(trajectory: Trajectory): Promise<void> {
    const { mechanism } = this;
    const start = this.rig.sync();
    if (this.fault) this.refuse("arm-fault", `is stopped: ${this.fault}`);
    if (mechanism.motion) this.refuse("arm-busy", "was sent a move while it was moving.");
    if (jointDistance(mechanism.joints, startOf(trajectory)) > START_TOLERANCE) {
      this.refuse("off-path", "was sent a move that starts somewhere else.");
    }
    const pace = trajectory.kind === "stroke" ? 1 : this.rig.pace();
    const nominal = (time: number): number => (time - start) / pace;
    const until = start + trajectory.duration * pace;
    this.path = {
      trajectory,
      acceleration: trajectory.acceleration / pace ** 2,
      state: (time) => [progressAt(trajectory, nominal(time)), rateAt(trajectory, nominal(time)) / pace],
    };
    if (until > start) mechanism.motion = { until, at: (time, joints) => jointsAt(trajectory, nominal(time), joints) };
  }

  async stop(mode: StopMode): Promise<void> {
    const { mechanism, path } = this;
    const start = this.rig.sync();
    if (!mechanism.motion || !path) return;
    const [from, rate] = path.state(start);
    const braking = path.acceleration * (mode === "fast" ? FAST : 1);
    const until = start + rate / braking;
    if (until >= mechanism.motion.until) return;
    const progress = (time: number): number => from + (time - start) * (rate - (braking * (time - start)) / 2);
    this.path = { ...path, state: (time) => [progress(time), rate - braking * (time - start)] };
    const at = (time: number, joints: number[]): number[] => jointsAlong(path.trajectory, progress(time), joints);
    mechanism.motion = until > start ? { until, at } : undefined;
  }

  settled(signal: AbortSignal): Promise<void> {
    const { mechanism, rig } = this;
    return rig.wait(
      () => (mechanism.motion ? Math.max(Number.MIN_VALUE, mechanism.motion.until - rig.sync()) : 0),
      signal,
    );
  }

  async read(): Promise<ArmReading> {
    this.rig.sync();
    return { joints: [...this.mechanism.joints], moving: this.mechanism.motion !== undefined, fault: this.fault };
  }

  async reset(): Promise<void> {
    this.fault = undefined;
  }

  /** Halts where it is, as an arm does when it hits something. */
  trip(fault: string): void {
    this.fault = fault;
    this.mechanism.motion = undefined;
  }

  private refuse(code: string, what: string): never {
    const { name } = this.mechanism.arm;
    throw new DeviceFault(name, code, `${name} ${what}`, "Clear, Reset and Start the cell.");
  }
}
