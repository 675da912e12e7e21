// What a viewer needs to draw a cell: the things that never change, and where everything is at one instant.
import type { Cell } from "./cell.ts";
import type { Pose, Solid, Vec3 } from "./geometry.ts";

export interface Scene {
  cell: Cell;
  /** The solids of the bare part and of each component, by name, each in its own frame. */
  kinds: Record<string, Solid[]>;
  /** One for each finish. A part that has any is drawn from these, and not from its solids. */
  surfaces?: Surface[];
  routes?: Route[];
}

/** The mesh of one finish in small triangles, in its part's frame, and how its film is shown. */
export interface Surface {
  finish: string;
  kind: string;
  target: number;
  /** As a share of the target. */
  tolerance: number;
  /** The thickness of one level of film. */
  step: number;
  /** For each level: red, green and blue, from 0 to 255. */
  colours: number[][];
  /** Three numbers a vertex. */
  positions: number[];
  normals: number[];
  triangles: number[];
  /** For each vertex, a few spots and their weights. The weights add up to 1, or to 0 where the surface is masked. */
  spots: number[];
  weights: number[];
}

/** The strokes of one coat by one arm at one station, in order and in the seat's frame. */
export interface Route {
  arm: string;
  finish: string;
  seat: Pose;
  /** The spray's size at the stand-off. */
  fan: { width: number; depth: number; standoff: number };
  /** With `on`, the gun sprays from that point to the next. */
  strokes: { nozzle: Vec3; aim: Vec3; on: boolean }[][];
}

/** The film of one finish on one part. It is never changed: a film that grows is a new one. */
export interface FilmState {
  item: number;
  finish: string;
  /** At each spot of the finish's surface. */
  levels: Uint8Array;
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
  /** Of the parts that have any paint on them. */
  films?: readonly FilmState[];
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
