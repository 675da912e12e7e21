// The lines of the AR4's ROS firmware for the Teensy, in the firmware's own degrees.
import { decimal } from "../common/lines.ts";

export type Model = "mk1" | "mk2" | "mk3";

/** The firmware's caps on every joint, in deg/s and deg/s². */
export const TOP_SPEED = 60;
export const ACCELERATION = 30;
/** A joint ignores a target that is no more than this many steps from where it is. */
export const DEAD_BAND = 2;

export const STEPS_PER_DEGREE: Record<Model, readonly number[]> = {
  mk1: [44.444444, 55.555556, 55.555556, 42.726644, 21.860249, 22.222222],
  mk2: [44.444444, 55.555556, 55.555556, 49.777778, 21.860249, 22.222222],
  mk3: [88.888889, 111.111111, 111.111111, 99.555556, 43.720498, 44.444444],
};

/** A model angle is the firmware's angle plus this. */
export function standardOffsets(model: Model): number[] {
  return model === "mk3" ? [170, -42, -89, -180, -105, -180] : [170, -42, -89, -165, -105, -155];
}

const LETTERS = [..."ABCDEF"];

/** There is no stop command. This halts every joint at once, with no ramp. */
export const HALT = "MVA0B0C0D0E0F0";

export const handshakeLine = (version: string, model: Model): string => `STA${version}B${model}`;

export function targetLine(degrees: readonly number[]): string {
  return `MT${LETTERS.map((letter, j) => letter + decimal(degrees[j], 4)).join("")}`;
}

export interface Handshake {
  versionMatches: boolean;
  version: string;
  modelValid: boolean;
  model: string;
}

export function parseHandshake(line: string): Handshake | undefined {
  const match = /^STA([01])B(\d+(?:\.\d+)*)C([01])D(mk\d|)$/.exec(line);
  if (!match) return undefined;
  return { versionMatches: match[1] === "1", version: match[2], modelValid: match[3] === "1", model: match[4] };
}

/** There is no checksum, but the firmware always prints six decimals, which gives most damage away. */
const SIX_JOINTS = new RegExp(`^(J[PV])${LETTERS.map((letter) => `${letter}(-?\\d{1,6}\\.\\d{6})`).join("")}$`);

export function parseJoints(kind: "JP" | "JV", line: string): number[] | undefined {
  const match = SIX_JOINTS.exec(line);
  return match?.[1] === kind ? match.slice(2).map((text) => Number(text) + 0) : undefined;
}

/** Whether the emergency stop is latched. */
export function parseEstop(line: string): boolean | undefined {
  return /^ES[01]$/.test(line) ? line === "ES1" : undefined;
}

/** Unlike a move, homing is answered by an error line in place of its reply. */
export function parseHoming(line: string): { error?: string } | undefined {
  if (line.startsWith("ER: ")) return { error: line.slice(4) };
  return /^JC(?:[A-F]-?\d+){6}$/.test(line) ? {} : undefined;
}
