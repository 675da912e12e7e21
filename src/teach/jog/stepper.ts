// Steps through the plan for one part, an operation at a time, at manual speed and with the gun shut.
import { DeviceFault } from "../../control/ports.ts";
import { nearestOn, startOf, type Trajectory } from "../../motion/trajectory.ts";
import type { DeviceCommand, Step } from "../../program/steps.ts";
import type { Live } from "../api.ts";
import { refuse } from "../refused.ts";
import type { Guard } from "./guard.ts";
import type { Pace } from "./legs.ts";
import { type Path, wayToJoints } from "./paths.ts";
import type { Activity, Rig } from "./rig.ts";

export interface Floor {
  rig: Rig;
  pace: Pace;
  clearance: number;
  guard(arm: string, armsOnly: boolean): Promise<Guard>;
  noteGrip(arm: string, closed: boolean): Promise<void>;
}

interface Stage {
  name: string;
  /** All the handling that leads up to the operation, and the operation itself. */
  commands: { label: string; command: DeviceCommand }[];
}

/** What the programmer can put right without a fresh Enable. */
const OF_THE_CYCLE = ["missed-grip", "empty-tray", "blocked-exit", "unexpected-sensor"];

export class Stepper {
  private readonly stages: Stage[] = [];
  private next = 0;
  private done = 0;
  /** When the wait that is under way ends, on the cell's clock. */
  private waitEnds?: number;

  constructor(steps: readonly Step[]) {
    let commands: Stage["commands"] = [];
    for (const { label, effect, slots, commands: own } of steps) {
      commands.push(...(slots?.[0] ?? own).map((command) => ({ label, command })));
      if (!effect || !("operation" in effect)) continue;
      this.stages.push({ name: effect.operation, commands });
      commands = [];
    }
    this.stages.push({ name: "Deliver, and go home", commands });
  }

  get status(): NonNullable<Live["stepping"]> {
    const { stages, next, done } = this;
    return { operations: stages.map(({ name }) => name), next, doing: stages[next]?.commands[done]?.label ?? "" };
  }

  /** Runs to the end of the next operation. */
  operation(floor: Floor): Activity {
    const { commands } = this.stages[this.next] ?? refuse("The part is finished. Begin again to make another.");
    let current: Activity | undefined;
    return async (signal) => {
      for (; this.done < commands.length; this.done++) {
        current ??= await this.activityFor(commands[this.done].command, floor);
        await current(signal).catch((error) => {
          throw error instanceof DeviceFault && OF_THE_CYCLE.includes(error.code) ? refuse(error.message) : error;
        });
        current = undefined;
      }
      this.next++;
      this.done = 0;
    };
  }

  private async activityFor(command: DeviceCommand, floor: Floor): Promise<Activity> {
    const { rig } = floor;
    if ("trajectory" in command) return move(command.arm, command.trajectory, floor);
    if (command.type === "wait") {
      const { clock } = rig.timing;
      return async (signal) => {
        this.waitEnds ??= clock.now() + command.seconds;
        await rig.timing.pause(Math.max(0, this.waitEnds - clock.now()), signal);
        this.waitEnds = undefined;
      };
    }
    if (command.type !== "grip" && command.type !== "release") return (signal) => rig.perform(command, signal);
    return async (signal) => {
      await rig.perform(command.type === "grip" ? command : { ...command, regardless: true }, signal);
      await floor.noteGrip(command.arm, command.type === "grip");
    };
  }
}

/** An arm that has been jogged away, as to touch up a pose, is first brought back to the start. */
async function move(arm: string, trajectory: Trajectory, { rig, pace, guard, clearance }: Floor): Promise<Activity> {
  const joints = await rig.standing(arm);
  const { s, distance } = nearestOn(trajectory, joints);
  const astray = distance > rig.toleranceOf(arm);
  const path: Path = { kind: trajectory.kind === "joint" ? "joint" : "linear", points: trajectory.points };
  const along = rig.follow(await guard(arm, true), [path], pace, astray ? 0 : s);
  if (!astray) return along;
  const whole = await guard(arm, false);
  const back = rig.follow(whole, wayToJoints(whole, joints, startOf(trajectory), clearance), pace);
  return async (signal) => {
    await back(signal);
    await along(signal);
  };
}
