// What a Robotiq's three status registers mean.
import type { GripperReading } from "../../src/control/ports.ts";

export interface Status {
  /** gSTA is 3, and no fault calls for a new activation. */
  ready: boolean;
  /** gACT and gSTA are 0. */
  reset: boolean;
  /** gGTO. */
  going: boolean;
  /** gOBJ. */
  contact: "moving" | "opening" | "closing" | "none";
  fault: number;
  /** gPR, the echo of the target. */
  target: number;
  position: number;
  milliamperes: number;
}

export const OPEN = 0;
export const CLOSED = 255;
export const TOO_HOT = 0x08;
/** From here on, a fault ends only with a new activation. */
export const MAJOR = 0x0a;

const CONTACTS = ["moving", "opening", "closing", "none"] as const;
const FAULTS: Record<number, string> = {
  0: "none",
  5: "activation has not finished",
  7: "it has not been activated",
  8: "it is too hot",
  9: "it had no request for a second",
  10: "undervoltage",
  11: "it is releasing automatically",
  12: "internal fault",
  13: "activation failed",
  14: "overcurrent",
  15: "it has released automatically",
};

export const faultText = (code: number): string => `${FAULTS[code] ?? "unknown"} (gFLT ${code})`;

export function decode([first, second, third]: readonly number[]): Status {
  const bits = first >> 8;
  const fault = (second >> 8) & 0x0f;
  return {
    ready: (bits & 0x31) === 0x31 && fault < MAJOR && fault !== 0x05 && fault !== 0x07,
    reset: (bits & 0x31) === 0,
    going: (bits & 0x08) !== 0,
    contact: CONTACTS[bits >> 6],
    fault,
    target: second & 0xff,
    position: third >> 8,
    milliamperes: 10 * (third & 0xff),
  };
}

/**
 * `sent` is the last target given to it. Until that is echoed, gOBJ describes the move before. With no move in force
 * gOBJ means nothing, and fingers that stand part-way may be holding something.
 */
export function stateOf(
  { going, contact, target, position }: Status,
  sent: number | undefined,
  { openBelow, closedAbove }: { openBelow: number; closedAbove: number },
): GripperReading["state"] | "blocked" {
  if (sent !== undefined && (!going || target !== sent)) return "moving";
  if (!going) return position <= openBelow ? "open" : position >= closedAbove ? "empty" : "holding";
  if (contact === "none") return target === OPEN || position <= openBelow ? "open" : "empty";
  return contact === "moving" ? "moving" : contact === "closing" ? "holding" : "blocked";
}
