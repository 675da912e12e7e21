// No mesh format states its units, so a part's size is the only sign that they are wrong.
import type { Vec3 } from "../../model/geometry.ts";
import { UNITS, type Unit } from "../../model/schema/paint.ts";
import { PaintError } from "../error.ts";

export const METRES_PER: Record<Unit, number> = { mm: 1e-3, cm: 1e-2, m: 1, in: 0.0254, ft: 0.3048, um: 1e-6 };

/** Lengths of a part's longest side, in metres. */
const USUAL = { least: 0.02, most: 6 };
const POSSIBLE = { least: 1e-5, most: 30 };

export const formatSize = (size: Vec3): string => size.map((side) => Number(side.toPrecision(4))).join(" × ");

/** A warning if `size`, in the file's units, is unusual for a part. An impossible size is refused. */
export function checkSize(size: Vec3, units: Unit): string | undefined {
  const longest = Math.max(...size);
  const fits = (unit: Unit, { least, most }: typeof USUAL): boolean =>
    longest * METRES_PER[unit] >= least && longest * METRES_PER[unit] <= most;
  if (fits(units, USUAL)) return undefined;
  const commonestFirst = new Set<Unit>(["mm", "m", "in", ...UNITS]);
  const likely = [...commonestFirst]
    .filter((unit) => fits(unit, USUAL))
    .slice(0, 2)
    .map((unit) => `${unit} (${Math.round(longest * METRES_PER[unit] * 1000)} mm long)`);
  const fault = longest * METRES_PER[units] < USUAL.least ? "small" : "large";
  const message =
    `the mesh measures ${formatSize(size)} ${units}, which is very ${fault} for a part, so the units may be wrong: ` +
    (likely.length > 0 ? `they are likely ${likely.join(" or ")}` : "no usual unit fits, so check the export's scale");
  if (fits(units, POSSIBLE)) return message;
  throw new PaintError(message);
}
