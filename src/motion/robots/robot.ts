// A robot model: a serial chain of joints, the solids on its links, and its inverse kinematics.
import { type Matrix4, Quaternion, Vector3 } from "three";
import type { Pose, Solid, Vec3 } from "../../model/geometry.ts";
import type { ChainJoint, ChainLink } from "../../model/urdf/chain.ts";

export interface Joint {
  type: "revolute" | "prismatic";
  /** In the frame of the link before. The joint then turns about, or slides along, `axis`. */
  origin: Pose;
  axis: Vec3;
  lower: number;
  upper: number;
  speed: number;
  acceleration: number;
}

export interface Link {
  name: string;
  solids: Solid[];
  surfaces?: ChainLink["surfaces"];
}

export interface Robot {
  family: "ur" | "ar4" | "gantry" | "urdf";
  joints: Joint[];
  /** The base, then the link that each joint moves, then any that only mimic joints move. */
  links: Link[];
  /** Every joint that moves a link, mimics included. Absent, they are `joints`, one after another. */
  stages?: Omit<ChainJoint, "name">[];
  /** In the frame of `flangeLink`, which by default is the last joint's. */
  flange: Pose;
  flangeLink?: number;
  /**
   * Every solution for a flange pose in the base frame, ignoring limits and whole turns.
   * At a wrist singularity, the joint that is free takes its value from `near`.
   */
  inverse(flange: Matrix4, near: readonly number[]): number[][];
  /** Tells the solutions apart (shoulder, elbow, wrist). It changes only by passing through a singularity. */
  configuration(joints: readonly number[]): number;
}

export const DEGREE = Math.PI / 180;

/** A capsule or cylinder whose axis runs from one point to another. */
export function rod(type: "capsule" | "cylinder", from: Vec3, to: Vec3, radius: number): Solid {
  const axis = new Vector3(...to).sub(new Vector3(...from));
  const { x, y, z, w } = new Quaternion().setFromUnitVectors(new Vector3(0, 0, 1), axis.clone().normalize());
  const position = new Vector3(...from).addScaledVector(axis, 0.5).toArray();
  return { shape: { type, radius, height: axis.length() }, pose: { position, quaternion: [x, y, z, w] } };
}

export function signBits(...values: number[]): number {
  return values.reduce((bits, value) => bits * 2 + (value < 0 ? 1 : 0), 0);
}

/** Brings a sine or cosine that rounding took just past ±1 back into range; undefined if it is truly out. */
export function withinUnit(value: number): number | undefined {
  return Math.abs(value) <= 1 + 1e-9 ? Math.max(-1, Math.min(1, value)) : undefined;
}
