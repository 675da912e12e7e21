// The controller as its users see it: the server, the command line and tests.
import type { Step } from "../program/steps.ts";
import type { FloorStatus } from "./production/api.ts";

export type CellState =
  | "Clearing"
  | "Stopped"
  | "Starting"
  | "Idle"
  | "Suspended"
  | "Execute"
  | "Stopping"
  | "Aborting"
  | "Aborted"
  | "Holding"
  | "Held"
  | "Unholding"
  | "Suspending"
  | "Unsuspending"
  | "Resetting"
  | "Completing"
  | "Complete";

export const COMMANDS = ["reset", "start", "stop", "hold", "unhold", "suspend", "unsuspend", "abort", "clear"] as const;
export type CellCommand = (typeof COMMANDS)[number];

export interface Alarm {
  time: number;
  code: string;
  device: string;
  /** What happened, and where. */
  message: string;
  /** What to do about it. */
  remedy: string;
}

/** How the windows between operations were kept, since the controller began. */
export interface WindowCounts {
  /** Steps that opened one as soon as they were ready, and that were put off first. */
  absorbed: number;
  repaired: number;
  /** Plans given up because they would have missed one. */
  replanned: number;
}

export interface CellStatus {
  state: CellState;
  /** The commands that this state accepts. */
  commands: CellCommand[];
  /** Parts finished, and parts scrapped, in the order in force. */
  good: number;
  scrapped: number;
  order: { part: string; count: number; plannedCycleTime: number; plannedMakespan: number };
  /** Latched until Clear; or, if they only held or suspended the cell, until it goes on or is reset. */
  alarms: Alarm[];
  /** Absent if the controller runs one fixed order. */
  floor?: FloorStatus;
  /** Absent until a window has opened. */
  windows?: WindowCounts;
}

/** Times are the clock's. */
export type ControllerEvent =
  | { type: "status"; time: number; status: CellStatus }
  | { type: "step-started"; time: number; step: Step }
  | { type: "step-done"; time: number; step: Step };

export interface Controller {
  status(): CellStatus;
  /** Returns false, and changes nothing, if the state does not accept the command. */
  command(command: CellCommand): boolean;
  /** Returns a function that ends the subscription. */
  subscribe(listener: (event: ControllerEvent) => void): () => void;
  /** Ends the actors and their timers. Stop the cell first: this commands no device. */
  dispose(): void;
}
