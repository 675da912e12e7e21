// The devices under manual control, driven by the same units as in production, so each command is confirmed.
import { Equipment } from "../../control/equipment.ts";
import type { Arm, DeviceFault, Devices, StopMode } from "../../control/ports.ts";
import { Timing } from "../../control/timing.ts";
import { TOLERANCE } from "../../control/units/arm.ts";
import { jointDistance, jointsAlong, nearestOn, timePath } from "../../motion/trajectory.ts";
import type { DeviceCommand } from "../../program/steps.ts";
import type { TeachPlant } from "../ports.ts";
import { refuse } from "../refused.ts";
import type { Guard } from "./guard.ts";
import { legEnd, type Pace, slice, timed } from "./legs.ts";
import type { Path } from "./paths.ts";

/** It may be interrupted by its signal, and goes on from there when it is called again. */
export type Activity = (signal: AbortSignal) => Promise<void>;

/** In real seconds, for a device's answer. */
const GRACE = 5;
/** In radians or metres: a leg shorter than this is not worth halving, and an arm farther from its path has left it. */
const SHORTEST = 2e-4;
const ASTRAY = 0.05;

export class Rig {
  readonly devices: Devices;
  readonly timing: Timing;
  readonly equipment: Equipment;
  /** Where each arm was last sent. Steps are counted from there, so that a dead band does not add up. */
  private readonly sent = new Map<string, number[]>();
  private readonly halting: (() => void)[] = [];

  constructor({ devices, clock }: TeachPlant, onFault: (fault: DeviceFault) => void) {
    this.devices = devices;
    this.timing = new Timing(clock, GRACE * (clock.speed ?? 1));
    this.equipment = new Equipment(devices, this.timing, onFault);
    this.equipment.watch();
  }

  toleranceOf(arm: string): number {
    return this.port(arm).tolerance ?? TOLERANCE;
  }

  /** As it reads. */
  async jointsOf(arm: string): Promise<number[]> {
    const { joints, moving } = await this.timing.answer(this.port(arm).read(), new AbortController().signal);
    return moving ? refuse(`${arm} is moving. Let it come to rest.`) : joints;
  }

  async standing(arm: string): Promise<number[]> {
    const [joints, sent] = [await this.jointsOf(arm), this.sent.get(arm)];
    return sent && jointDistance(joints, sent) < 0.8 * this.toleranceOf(arm) ? sent : joints;
  }

  /** Resolves when all is at rest. A halt that overtakes another ends it too. */
  halt(mode: StopMode): Promise<void> {
    return new Promise((resolve) => {
      this.halting.push(resolve);
      void this.equipment.halt(mode).then(() => {
        for (const end of this.halting.splice(0, this.halting.indexOf(resolve) + 1)) end();
      });
    });
  }

  /** When the signal aborts, every device is halted, and this rejects once they are at rest. */
  async perform(command: Exclude<DeviceCommand, { type: "wait" }>, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const over = new AbortController();
    try {
      await new Promise<void>((resolve, reject) => {
        const halt = (): void => void this.halt("controlled").then(() => reject(signal.reason));
        signal.addEventListener("abort", halt, { signal: over.signal });
        this.equipment.perform(command, resolve, reject);
      });
    } finally {
      over.abort();
      if (command.type === "move") this.equipment.forget();
    }
  }

  /** Each leg is checked just before it is sent. Against something, the arm goes as near as it can. */
  follow(guard: Guard, paths: readonly Path[], pace: Pace, from = 0): Activity {
    const { body } = guard;
    const arm = body.arm.name;
    let [index, s] = [0, from];
    /** The end of a leg that was cut short. */
    let heading: number | undefined;
    return async (signal) => {
      for (; index < paths.length; index++, s = 0) {
        const path = paths[index];
        while (s < 1 && path.points.length > 1) {
          const joints = await this.jointsOf(arm);
          if (heading !== undefined) s = nearestOn(timePath(path.kind, path.points, 1, 1), joints, s, heading).s;
          const off = jointDistance(joints, jointsAlong(path, s));
          if (off > ASTRAY) refuse(`${arm} is no longer on its path.`);
          const pointsTo = (end: number): number[][] =>
            off > 0.8 * this.toleranceOf(arm) ? slice(path, s, end).with(0, joints) : slice(path, s, end);
          heading = legEnd(body, path, s, pace);
          while (!pace.creep) {
            const hit = guard.hit(pointsTo(heading));
            if (!hit) break;
            heading = (s + heading) / 2;
            if (jointDistance(jointsAlong(path, s), jointsAlong(path, heading)) < SHORTEST) refuse(hit);
          }
          this.sent.delete(arm);
          await this.perform(
            { type: "move", arm, trajectory: timed(body, path.kind, pointsTo(heading), pace) },
            signal,
          );
          this.sent.set(arm, jointsAlong(path, heading));
          [s, heading] = [heading, undefined];
        }
        if (path.limit) refuse(path.limit);
      }
    };
  }

  /** Sprays until the signal aborts, or the extraction stops. */
  spray(arm: string, extraction: string | undefined): Activity {
    const { guns, signals } = this.devices;
    const gun = guns.get(arm) ?? refuse(`${arm} has no gun.`);
    const stopped = `The extraction is not running: "${extraction}" is off.`;
    return async (signal) => {
      if (extraction !== undefined && !(await signals.read(extraction))) refuse(stopped);
      signal.throwIfAborted();
      try {
        await gun.open();
        await (extraction === undefined
          ? this.timing.pause(86_400, signal)
          : signals.waitFor(extraction, false, signal));
        refuse(stopped);
      } finally {
        await this.halt("fast");
      }
    };
  }

  private port(arm: string): Arm {
    return this.devices.arms.get(arm) ?? refuse(`There is no arm "${arm}".`);
  }
}
