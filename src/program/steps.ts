// An order as control runs it: steps in a partial order, each a list of device commands.
import type { GunTool } from "../model/cell.ts";
import type { Trajectory } from "../motion/trajectory.ts";

/** `seconds` is how long the command should take. A gripper or a gun goes by the name of its arm. */
export type DeviceCommand =
  | { type: "move"; arm: string; trajectory: Trajectory }
  /** A move in which the gun sprays along each span of the path, given as two values of its s. */
  | {
      type: "stroke";
      arm: string;
      trajectory: Trajectory;
      spans: [number, number][];
      gun: Pick<GunTool, "lead" | "extraction">;
    }
  /** Hold outputs for `seconds`, and then until the inputs have their values. They are off afterwards, and in a halt. */
  | { type: "signal"; where: string; set: Record<string, boolean>; until: Record<string, boolean>; seconds: number }
  /** Time passes, through a halt too. */
  | { type: "wait"; seconds: number }
  /** Close, and confirm that something is held. `what` and `where` are for the alarm. */
  | { type: "grip"; arm: string; seconds: number; what: string; where: string }
  /** Open. Unless `regardless`, confirm first that something is held. */
  | { type: "release"; arm: string; seconds: number; regardless?: boolean }
  /** With `pass`, the part has failed unless that signal is on when the cycle is done. */
  | { type: "run-machine"; machine: string; operation: string; seconds: number; pass?: string }
  /** Run the belt until the sensor reads `until`, then for `overrun` seconds more, and stop it. */
  | { type: "index"; conveyor: string; sensor: string; until: boolean; overrun: number; seconds: number }
  /** Go on only if the sensor at station `where` reads `value`. `otherwise` is what the other reading means. */
  | { type: "expect"; sensor: string; value: boolean; where: string; otherwise?: "empty-tray" | "blocked-exit" };

/** What a step does to the things in the cell. One with `arm` acts when that arm's gripper does. */
export type Effect = { station: string } & (
  | { type: "feed"; arm?: undefined }
  | { type: "pick" | "place" | "discard"; arm: string }
  | { type: "fetch"; arm: string; component: string }
  | { type: "operate"; arm?: string; operation: string }
  | { type: "coat" | "rest"; arm?: undefined; operation: string }
  | { type: "deliver"; arm?: string }
);

export interface Step {
  /** Counts from 0 in the order that steps are listed, which is one valid way to run them. */
  id: number;
  /** The steps that must be confirmed done first. Each has a lower id. */
  after: readonly number[];
  /** The arm, machine or conveyor that does the work, or what a part waits for: the step's row in a Gantt chart. */
  device: string;
  kind: "move" | "pick" | "place" | "attach" | "machine" | "paint" | "wait" | "feed" | "deliver";
  label: string;
  /** Which part of the order it works on, from 0. A `deliver` step finishes that part. */
  part?: number;
  commands: readonly DeviceCommand[];
  /** On a grid tray or a pallet: the commands for each slot. They differ only in their moves, and `commands` is the slowest. */
  slots?: readonly (readonly DeviceCommand[])[];
  effect?: Effect;
  plannedStart: number;
  plannedDuration: number;
  /** Whether it lies on the circuit that sets the cycle time. */
  critical?: boolean;
  /**
   * It must start within `seconds` of the end of the step `after`; or, for a window that was open already, of the
   * moment at which the steps are taken on.
   */
  windows?: readonly { after?: number; seconds: number }[];
}

/** How long a command should take. */
export function secondsOf(command: DeviceCommand): number {
  return "trajectory" in command ? command.trajectory.duration : command.type === "expect" ? 0 : command.seconds;
}

/** What a step's duration is learned under. It changes with anything in the files that changes that duration. */
export function durationKey({ device, label, commands }: Pick<Step, "device" | "label" | "commands">): string {
  return `${device}: ${label} (${commands.reduce((sum, command) => sum + secondsOf(command), 0).toFixed(3)} s)`;
}

export interface Order {
  part: string;
  count: number;
  plannedMakespan: number;
  plannedCycleTime: number;
  /** Lists the steps afresh, and lazily. An order ends with the cell as it began, so it can be run again. */
  steps(): Iterable<Step>;
}

/** A cell at rest, in any state. */
export interface Situation {
  /** In the cell's order. A gripper that is `empty` has closed on nothing. */
  arms: { joints: number[]; tolerance: number; gripper: "open" | "holding" | "empty"; component?: string }[];
  /** `location` is a station, or the arm that holds it. `ages` has the seconds since each operation ended. */
  parts: { serial: number; location: string; done: string[]; scrap: boolean; ages?: Record<string, number> }[];
}
