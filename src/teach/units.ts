// From SI to what files and the pendant show: millimetres and degrees, to a thousandth.
import { Euler, Quaternion } from "three";
import type { Pose, Vec3 } from "../model/geometry.ts";
import type { Robot } from "../motion/robots/robot.ts";

export interface WrittenPose {
  at: Vec3;
  rpy: Vec3;
}

/** Adding 0 turns −0 into 0. */
export const rounded = (value: number): number => Math.round(value * 1000) / 1000 + 0;
export const millimetres = (metres: number): number => rounded(metres * 1000);
export const degrees = (radians: number): number => rounded((radians * 180) / Math.PI);

export function written({ position, quaternion }: Pose): WrittenPose {
  const { x, y, z } = new Euler().setFromQuaternion(new Quaternion(...quaternion), "ZYX");
  const rpy = [x, y, z].map(degrees).map((angle) => (angle === -180 ? 180 : angle));
  return { at: position.map(millimetres) as Vec3, rpy: rpy as Vec3 };
}

export function writtenJoints({ joints }: Robot, values: readonly number[]): number[] {
  return values.map((q, j) => (joints[j].type === "prismatic" ? millimetres(q) : degrees(q)));
}
