// What a pendant is told. Poses are in SI units; figures that are only shown are in mm and degrees.
import type { Pose } from "../model/geometry.ts";
import type { Problem } from "../model/problem.ts";
import type { Frame, Scene } from "../model/scene.ts";

export interface ManualStatus {
  mode: "off" | "enabling" | "ready" | "moving";
  /** Why it was switched off, if a fault did that. */
  fault?: string;
  /** How the last hold ended. One that was refused, or ran into something, has a `refusal`. */
  last?: { id: number; finished: boolean; refusal?: string };
}

export interface Live {
  manual: ManualStatus;
  frame: Frame;
  arms: { joints: number[]; tool: Pose }[];
  /** `value` is absent for one that cannot be read. */
  signals: { name: string; output: boolean; value?: boolean }[];
  /** While the plan for one part is stepped through: its operations, and which is next. */
  stepping?: { operations: string[]; next: number; doing: string };
}

/** A place where a gripper opens or closes. */
export interface Spot {
  name: string;
  station: string;
  /** If a component is attached there. */
  operation?: string;
  pose: Pose;
  approach: Pose;
  retreat: Pose;
}

export interface Analysis {
  state: "checking" | "planning" | "done";
  problems: Problem[];
  cycleTime?: number;
  bottleneck?: string;
  /** Why there is no plan, where no problem says so. */
  failure?: string;
}

export interface RevisionRow {
  number: number;
  time: number;
  who: string;
  note: string;
  dryRun?: { clean: boolean; report: string };
}

export interface DraftView {
  /** Counts up with each change to the files. */
  edition: number;
  part: string;
  parts: string[];
  /** Each file as it is written. */
  data: { cell: unknown; part: unknown };
  /** Of the last state of the files that had no error. */
  scene: Scene;
  spots: Spot[];
  /** Where the part rests, by station. */
  seats: Record<string, Pose>;
  analysis: Analysis;
  undo: boolean;
  redo: boolean;
  unsaved: string[];
  /** The part has no file yet. */
  isNew: boolean;
  editedElsewhere: string[];
  /** Newest first. */
  revisions: RevisionRow[];
  released?: number;
  /** The revision whose dry run is under way. */
  dryRunning?: number;
}

export interface Preview {
  /** Absent if it is out of reach. */
  joints?: number[];
  problem?: string;
}

export interface Calibration {
  /** What was found, in words and figures. */
  result: string;
  /** In mm: for each touch, and overall. */
  errors: number[];
  residual: number;
}

export interface Difference {
  file: string;
  /** Each line begins with `+`, `-` or a space. */
  hunks: { line: number; lines: string[] }[];
}

export interface Faces {
  /** Nine coordinates a triangle, in the part's frame. */
  corners: number[];
  /** For each triangle: whether it is painted. */
  painted: boolean[];
}

/** What a command gives back, if anything. */
export interface Answer {
  /** The first edition of the draft that shows what the command did. */
  edition?: number;
  touch?: { joints: number[]; tool: Pose };
  calibration?: Calibration;
  differences?: Difference[];
  faces?: Faces;
  revision?: number;
}
