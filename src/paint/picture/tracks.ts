// The strokes, drawn where the gun is aimed and coloured by their place in the order.
import type { Vec3 } from "../../model/geometry.ts";
import type { Colour } from "../film/colour.ts";
import { splitWhere } from "../numbers.ts";
import type { Stroke, StrokePoint } from "../strokes/stroke.ts";
import { mix, plus } from "../vectors.ts";
import type { Camera } from "./camera.ts";
import type { Pixels } from "./render.ts";
import { rgb } from "./svg.ts";

const RAMP: Colour[] = [
  [245, 158, 11],
  [219, 39, 119],
  [49, 46, 169],
];
/** Beyond this many strokes, arrows would hide the lines. */
const MOST_ARROWS = 150;

/** `share` runs from 0 for the first stroke to 1 for the last. */
export const orderColour = (share: number): string =>
  rgb(share < 0.5 ? mix(RAMP[0], RAMP[1], 2 * share) : mix(RAMP[1], RAMP[2], 2 * share - 1));

export const aimOf = ({ position, direction }: StrokePoint, standoff: number): Vec3 =>
  plus(position, direction, standoff);

function arrow([ax, ay]: Vec3, [bx, by]: Vec3, fill: string): string {
  const degrees = (Math.atan2(by - ay, bx - ax) * 180) / Math.PI;
  return `<path d="M9 0L-7 7L-7 -7Z" transform="translate(${bx} ${by}) rotate(${degrees})" fill="${fill}"/>`;
}

/** In the camera's pixels. What is sprayed from the far side, or is hidden behind the part, is left out. */
export function tracks(strokes: readonly Stroke[], standoff: number, camera: Camera, part: Pixels): string {
  // A track is smoothed, and so may dip a little under the surface.
  const slack = 0.06 * standoff * camera.zoom;
  const few = strokes.length <= MOST_ARROWS;
  const drawn = strokes.flatMap(({ points }, n) => {
    const colour = orderColour(n / Math.max(1, strokes.length - 1));
    const marks = points.map((point, i) => {
      const at = camera.project(aimOf(point, standoff));
      const hidden = part.heights[Math.round(at[1]) * part.width + Math.round(at[0])] > at[2] + slack;
      const sprays = point.on || points[i - 1]?.on;
      return { at, on: point.on, shown: sprays && !hidden && camera.turn(point.direction)[2] < -0.05 };
    });
    const runs = splitWhere(marks, (a, b) => !a.on || !a.shown || !b.shown).filter((run) => run.length > 1);
    return runs.map((run) => {
      const line = run.map(({ at }) => `${at[0].toFixed(1)},${at[1].toFixed(1)}`).join(" ");
      const head = few ? arrow(run[run.length - 2].at, run[run.length - 1].at, colour) : "";
      return `<polyline points="${line}" fill="none" stroke="${colour}" stroke-width="${few ? 3 : 1.2}"/>${head}`;
    });
  });
  return drawn.join("");
}
