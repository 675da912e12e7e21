// A robot of the user's own: the chain from its root to its tip, as plain data in SI units.
import type { Pose, Solid, Vec3 } from "../geometry.ts";

export interface ChainJoint {
  name: string;
  type: "revolute" | "prismatic";
  /** The links that it joins, by their places in `Chain.links`. */
  parent: number;
  child: number;
  /** In the parent's frame. */
  origin: Pose;
  axis: Vec3;
  /** Its value is `multiplier` times that of the driven joint number `source`, and `offset`. */
  source: number;
  multiplier: number;
  offset: number;
}

/** With all that is fixed to it. */
export interface ChainLink {
  name: string;
  /** They enclose its collision geometry. */
  solids: Solid[];
  /** Nine float32 coordinates a triangle, in base64. */
  surfaces: { corners: string; colour?: string }[];
}

export interface Chain {
  name: string;
  tip: string;
  driven: { name: string; type: ChainJoint["type"]; lower: number; upper: number; speed: number }[];
  /** Driven joints and those that mimic them, each after the one that moves its parent. */
  joints: ChainJoint[];
  /** The root, the link that each driven joint moves, and then those that only mimics move. */
  links: ChainLink[];
  /** The tip, in the frame of the link that it is fixed to. */
  flange: { link: number; pose: Pose };
}

/** The message names the file, the line and the cause. */
export class UrdfError extends Error {}
