// A film's colour scale, under a histogram of how much surface has each thickness.
import { colourAt, colourScale, MASKED_COLOUR } from "../film/colour.ts";
import type { Film } from "../film/film.ts";
import { MICRON, type PaintJob } from "../job.ts";
import { indices } from "../numbers.ts";
import { type Box, rect, rgb, text } from "./svg.ts";

const BINS = 200;
const BAR = 14;
/** In pixels: the least distance between labels. */
const LABEL_ROOM = 34;

export function legend({ samples, thickness }: Film, job: PaintJob, { x, y, width, height }: Box): string {
  const { target, tolerance } = job;
  const scale = colourScale(job);
  const most = scale[scale.length - 1].thickness;
  const areas = new Float64Array(BINS);
  for (const [i, film] of thickness.entries()) {
    areas[Math.min(BINS - 1, Math.floor((BINS * film) / most))] += samples.areas[i];
  }
  const [tallest, base, step] = [Math.max(...areas), y + height - BAR - 22, width / BINS];
  const bars = indices(BINS).flatMap((bin) => {
    const fill = rgb(colourAt(scale, ((bin + 0.5) * most) / BINS));
    // The square root keeps a small defect in sight beside the peak.
    const rise = (base - y - 4) * Math.sqrt(areas[bin] / tallest);
    return [
      rect({ x: x + bin * step, y: base - 4 - rise, width: step - 0.8, height: rise }, fill),
      rect({ x: x + bin * step, y: base, width: step + 0.8, height: BAR }, fill),
    ];
  });
  const taken: number[] = [];
  const labels = [target, 0, most, target * (1 - tolerance), target * (1 + tolerance), target / 2, 1.5 * target].map(
    (film) => {
      const at = x + (width * film) / most;
      if (taken.some((other) => Math.abs(other - at) < LABEL_ROOM)) return "";
      taken.push(at);
      const words = `${Number((film / MICRON).toPrecision(3))}${film === most ? "+ µm" : ""}`;
      return text(at, y + height - 4, words, { size: 13, bold: film === target, anchor: "middle" });
    },
  );
  const key = [
    rect({ x: x + width + 44, y: base, width: BAR, height: BAR }, rgb(MASKED_COLOUR), 3),
    text(x + width + 64, base + 12, "not to be painted", { size: 13 }),
  ];
  return [...bars, ...labels, ...key].join("");
}
