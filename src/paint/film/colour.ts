// The colour scale of a film: greens within the tolerance, blues under it, and amber to red over it.
import type { PaintJob } from "../job.ts";

/** sRGB, each from 0 to 255. */
export type Colour = [red: number, green: number, blue: number];

/** By rising thickness, in metres. Two stops at one thickness make a step. */
export type ColourScale = { thickness: number; colour: Colour }[];

export const MASKED_COLOUR: Colour = [128, 132, 140];

export function colourScale({ target, tolerance }: Pick<PaintJob, "target" | "tolerance">): ColourScale {
  const [least, most] = [target * (1 - tolerance), target * (1 + tolerance)];
  return [
    { thickness: 0, colour: [224, 212, 244] },
    { thickness: least * 0.3, colour: [88, 80, 190] },
    { thickness: least * 0.7, colour: [52, 120, 224] },
    { thickness: least, colour: [96, 190, 240] },
    { thickness: least, colour: [32, 158, 132] },
    { thickness: target, colour: [70, 184, 110] },
    { thickness: most, colour: [150, 206, 84] },
    { thickness: most, colour: [252, 206, 64] },
    { thickness: most + 0.3 * target, colour: [238, 112, 44] },
    { thickness: Math.max(2 * target, most + 0.5 * target), colour: [168, 24, 56] },
  ];
}

/** A negative thickness stands for surface that is not to be painted. */
export function colourAt(scale: ColourScale, thickness: number): Colour {
  if (thickness < 0) return MASKED_COLOUR;
  const next = scale.findIndex((stop) => stop.thickness > thickness);
  if (next < 0) return scale[scale.length - 1].colour;
  const [low, high] = [scale[next - 1], scale[next]];
  const share = (thickness - low.thickness) / (high.thickness - low.thickness);
  return low.colour.map((part, k) => part + share * (high.colour[k] - part)) as Colour;
}
