// One page on a painted part, as SVG: the film from two sides, the strokes in order, a legend and the figures.
import type { Vec3 } from "../../model/geometry.ts";
import { type Colour, colourAt, colourScale } from "../film/colour.ts";
import { vertexThickness } from "../film/display.ts";
import type { Film } from "../film/film.ts";
import type { GunProfile, PaintJob } from "../job.ts";
import type { Samples } from "../mesh/samples.ts";
import { indices, sum } from "../numbers.ts";
import type { Stroke } from "../strokes/stroke.ts";
import { dot, plus, scale, vectorAt } from "../vectors.ts";
import { frame, viewpoint } from "./camera.ts";
import { legend } from "./legend.ts";
import { type Pixels, render } from "./render.ts";
import { type Box, placed, rect, text } from "./svg.ts";
import { aimOf, orderColour, tracks } from "./tracks.ts";

export interface Sheet {
  title: string;
  subtitle: string;
  figures: [label: string, value: string][];
  film: Film;
  strokes: readonly Stroke[];
  gun: GunProfile;
  job: PaintJob;
}

const [WIDTH, HEIGHT] = [1440, 960];
const MAIN: Box = { x: 32, y: 104, width: 880, height: 680 };
const OTHER: Box = { x: 928, y: 104, width: 480, height: 332 };
const ORDER: Box = { x: 928, y: 452, width: 480, height: 332 };
const LEGEND: Box = { x: 32, y: 800, width: 1376, height: 132 };
/** Views are drawn this much too large, and so come out with smooth edges. */
const OVERSAMPLE = 2;
const CAPTION = 30;
const BARE: Colour = [218, 222, 229];

const card = (box: Box, caption: string): string =>
  rect(box, "#fff", 10) + text(box.x + 18, box.y + 28, caption, { bold: true });

function orderKey({ x, y, width }: Box): string {
  const left = x + width - 130;
  const ramp = indices(40).map((i) => rect({ x: left + 2 * i, y: y + 20, width: 3, height: 7 }, orderColour(i / 39)));
  const style = { size: 13 };
  return [
    text(left - 8, y + 28, "first", { ...style, anchor: "end" }),
    ...ramp,
    text(left + 88, y + 28, "last", style),
  ].join("");
}

/** How much more of the film a second viewpoint shows than the first. */
function revealed({ normals, areas }: Samples, first: Vec3, second: Vec3): number {
  return sum(areas.entries(), ([i, area]) => {
    const normal = vectorAt(normals, i);
    return area * Math.max(0, dot(normal, second) - Math.max(0, dot(normal, first)));
  });
}

/** `link` turns pixels into the address of an image. */
export function sheetSvg(sheet: Sheet, link: (pixels: Pixels) => string): string {
  const { film, strokes, gun, job } = sheet;
  const mesh = film.display();
  const values = vertexThickness(mesh, film.thickness);
  const colours = colourScale(job);

  const view = (box: Box, toward: Vec3, overlay?: readonly Stroke[]): string => {
    const aims = overlay?.flatMap(({ points }) => points.filter(({ on }) => on).map((p) => aimOf(p, gun.standoff)));
    const camera = frame(mesh, toward, job.up, [OVERSAMPLE * box.width, OVERSAMPLE * (box.height - CAPTION)], aims);
    const pixels = render(mesh, values, (value) => (overlay ? BARE : colourAt(colours, value)), camera);
    const image = `<image ${placed({ ...pixels, x: 0, y: 0 })} href="${link(pixels)}"/>`;
    const lines = overlay ? tracks(overlay, gun.standoff, camera, pixels) : "";
    return `<g transform="translate(${box.x} ${box.y + CAPTION}) scale(${1 / OVERSAMPLE})">${image}${lines}</g>`;
  };
  const front = viewpoint(film.samples, job.up);
  const [under, behind] = [scale(front, -1), plus(scale(front, -1), job.up, 2 * dot(front, job.up))];
  const opposite = revealed(film.samples, front, under) > 1.5 * revealed(film.samples, front, behind);

  const figures = sheet.figures.flatMap(([label, value], i) => {
    const x = WIDTH - 32 - 138 * (sheet.figures.length - 1 - i);
    return [text(x, 54, value, { size: 24, bold: true, anchor: "end" }), text(x, 78, label, { anchor: "end" })];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" font-family="Inter">`,
    rect({ x: 0, y: 0, width: WIDTH, height: HEIGHT }, "#f1f3f6"),
    text(32, 54, sheet.title, { size: 26, bold: true }),
    text(32, 78, sheet.subtitle),
    ...figures,
    card(MAIN, "Dry film"),
    view(MAIN, front),
    card(OTHER, opposite ? "From the opposite side" : "From behind"),
    view(OTHER, opposite ? under : behind),
    card(ORDER, "Strokes in order"),
    orderKey(ORDER),
    view(ORDER, front, strokes),
    card(LEGEND, "Surface by thickness"),
    legend(film, job, { x: LEGEND.x + 24, y: LEGEND.y + 16, width: 1160, height: LEGEND.height - 26 }),
    "</svg>",
  ].join("\n");
}
