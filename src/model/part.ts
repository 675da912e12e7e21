// A checked part: plain data in SI units.
import type { Pose, Solid } from "./geometry.ts";

/** Something that a gripper can hold. Its frame's origin is the point that rests on a seat. */
export interface Item {
  name: string;
  solids: Solid[];
  /** The tool point, in the item's frame. */
  grip: Pose;
}

interface OperationBase {
  name: string;
  /** Any one of these will do. */
  stations: string[];
  after: string[];
}

export interface Attach extends OperationBase {
  type: "attach";
  component: Item;
  /** Where the component is set down. */
  pose: Pose;
  relativeTo: "part" | "world";
}

export interface MachineCycle extends OperationBase {
  type: "machine";
  seconds: number;
  /** Makes the cycle an inspection: a signal that is on at its end if the part passed. */
  pass?: string;
}

export type Operation = Attach | MachineCycle;

export interface Part {
  name: string;
  approach: number;
  body: Item;
  components: Item[];
  operations: Operation[];
  /** The tool point's world pose at a station, where it was taught and not derived from the seat and the grip. */
  taught: { station: string; pose: Pose }[];
}

/** The operations that must be done before `operation`, directly or not. */
export function predecessors(operations: readonly Operation[], operation: Operation): Set<string> {
  const found = new Set(operation.after);
  for (const name of found) {
    for (const earlier of operations.find((other) => other.name === name)?.after ?? []) found.add(earlier);
  }
  return found;
}
