// The part of G-code that a gantry needs: straight moves, dwells, and the three outputs.

export interface Modes {
  motion: 0 | 1;
  relative: boolean;
  inches: boolean;
  feed: number;
  power: number;
}

export const freshModes = (): Modes => ({ motion: 0, relative: false, inches: false, feed: 0, power: 0 });

export interface Instruction {
  modes: Modes;
  target?: number[];
  dwell?: number;
  /** The numbers of its M words. */
  switches: number[];
}

const CODES = { G: [0, 1, 4, 17, 20, 21, 53, 54, 90, 91, 94], M: [3, 5, 7, 8, 9] };

/** An instruction, or the number of an error. Work coordinates are machine coordinates less `offset`. */
export function interpret(line: string, before: Modes, from: number[], offset: number[]): Instruction | number {
  const codes = { G: [] as number[], M: [] as number[] };
  const values = new Map<string, number>();
  for (const [, letter, digits] of line.matchAll(/(.)([-+]?\d*\.?\d*)/g)) {
    if (!/[A-Z]/.test(letter)) return 1;
    if (!/\d/.test(digits)) return 2;
    const value = Number(digits);
    if (letter === "G" || letter === "M") {
      if (!CODES[letter].includes(value)) return 20;
      codes[letter].push(value);
    } else if (!"FPSXYZ".includes(letter)) return 20;
    else if (values.has(letter)) return 25;
    else if (value < 0 && "FPS".includes(letter)) return 4;
    else values.set(letter, value);
  }
  const has = (code: number): boolean => codes.G.includes(code);
  if ((has(0) && has(1)) || (has(20) && has(21)) || (has(90) && has(91))) return 21;
  const inches = has(20) || (before.inches && !has(21));
  const scale = inches ? 25.4 : 1;
  const modes: Modes = {
    motion: has(1) ? 1 : has(0) ? 0 : before.motion,
    relative: has(91) || (before.relative && !has(90)),
    inches,
    feed: scale * (values.get("F") ?? before.feed / scale),
    power: values.get("S") ?? before.power,
  };
  if (has(4) !== values.has("P")) return has(4) ? 28 : 36;
  const words = [..."XYZ"].map((letter) => values.get(letter));
  const moves = words.some((word) => word !== undefined);
  if (modes.motion === 1 && (moves || has(1)) && modes.feed === 0) return 22;
  const base = (axis: number): number => (has(53) ? 0 : modes.relative ? from[axis] : offset[axis]);
  const target = words.map((word, axis) => (word === undefined ? from[axis] : base(axis) + word * scale));
  return { modes, target: moves ? target : undefined, dwell: values.get("P"), switches: codes.M };
}
