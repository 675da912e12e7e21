// What teaching needs from outside: a cell's devices, and planning that is done off this thread.
import type { Clock, Devices } from "../control/ports.ts";
import type { Cell } from "../model/cell.ts";
import type { Pose } from "../model/geometry.ts";
import type { Part } from "../model/part.ts";
import type { Frame } from "../model/scene.ts";
import type { Step } from "../program/steps.ts";
import type { Analysis } from "./api.ts";
import type { Files } from "./files/snapshot.ts";

export interface TeachPlant {
  readonly clock: Clock;
  readonly devices: Devices;
  /** Outputs that belong to a belt, a machine or a tool are not among them. */
  readonly signals: { inputs: readonly string[]; outputs: readonly string[] };
  frame(): Frame;
  /** Only the simulator's: makes its world afresh, with the arms where they are. `devices` are then new ones. */
  remodel?(cell: Cell, part: Part): void;
  /** Only the simulator's: stands in for the hand that puts a part on a seat. */
  present?(station: string, seat: Pose): void;
}

/** Each rejects when its signal aborts. */
export interface Planning {
  analyse(files: Files, signal: AbortSignal, onProgress: (analysis: Analysis) => void): Promise<Analysis>;
  dryRun(files: Files, signal: AbortSignal): Promise<{ clean: boolean; report: string }>;
  /** The plan for one part. */
  steps(files: Files, signal: AbortSignal): Promise<Step[]>;
}
