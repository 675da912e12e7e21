// What a viewer needs to draw a cell: the things that never change, and where everything is at one instant.
import type { Cell } from "./cell.ts";
import type { Pose, Solid, Vec3 } from "./geometry.ts";

export interface Scene {
  cell: Cell;
  /** The solids of the bare part and of each component, by name, each in its own frame. */
  kinds: Record<string, Solid[]>;
}

/** A part or a component. */
export interface ItemState {
  id: number;
  kind: string;
  /** `pose` is relative to this: an arm's tool point, or the part that a component was attached to. Absent, the world. */
  carrier?: { arm: string } | { item: number };
  pose: Pose;
}

/** Arrays follow the order of the cell's own lists. */
export interface Frame {
  time: number;
  arms: { joints: number[]; opening: number; spraying?: boolean }[];
  /** `head` is the offset of a machine's head from rest, in the world frame. */
  stations: { busy: boolean; head: Vec3 }[];
  /** How far each belt has run. */
  belts: number[];
  sensors: boolean[];
  items: ItemState[];
}

export type IncidentKind =
  "collision" | "near-miss" | "missed-grip" | "occupied-station" | "dropped" | "empty-machine" | "faulty-part";

/** Something that the simulator saw go wrong, or nearly so. */
export interface Incident {
  kind: IncidentKind;
  time: number;
  /** What was involved, in the cell's own names. */
  between: string[];
  position: Vec3;
  /** The least gap of a near miss. */
  distance?: number;
  message: string;
}
