// Draws a coloured mesh into pixels with a depth buffer, so that a picture needs no browser and no graphics card.
import type { Colour } from "../film/colour.ts";
import type { DisplayMesh } from "../film/display.ts";
import { indices } from "../numbers.ts";
import { dot, unit, vectorAt } from "../vectors.ts";
import type { Camera } from "./camera.ts";

export interface Pixels {
  width: number;
  height: number;
  /** Red, green, blue and alpha. */
  data: Uint8ClampedArray;
  /** Of each pixel, toward the viewer; −Infinity where the part is not. */
  heights: Float32Array;
}

/** In the camera's frame. Shading stays mild, so that colours can still be read against the legend. */
const LIGHT = unit([-0.4, 0.45, 0.8]);
const AMBIENT = 0.74;
/** In pixels: a step in height that is drawn as an outline. */
const OUTLINE_STEP = 9;

/** `values` are by vertex, and are blended before they are coloured. The back of a sheet has the value −1. */
export function render(
  mesh: DisplayMesh,
  values: ArrayLike<number>,
  colourOf: (value: number) => Colour,
  camera: Camera,
): Pixels {
  const { width, height } = camera;
  const data = new Uint8ClampedArray(4 * width * height);
  const heights = new Float32Array(width * height).fill(-Infinity);
  const vertices = indices(mesh.positions.length / 3);
  const places = vertices.map((v) => camera.project(vectorAt(mesh.positions, v)));
  const lights = vertices.map((v) => dot(camera.turn(vectorAt(mesh.normals, v)), LIGHT));
  for (let t = 0; t < mesh.triangles.length / 3; t++) {
    const [i, j, k] = vectorAt(mesh.triangles, t);
    const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = [places[i], places[j], places[k]];
    const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
    if (area === 0) continue;
    // Rows count downward, so a triangle that faces the viewer has a negative area.
    const side = area < 0 ? 1 : -1;
    const right = Math.min(width - 1, Math.max(ax, bx, cx));
    const bottom = Math.min(height - 1, Math.max(ay, by, cy));
    for (let y = Math.max(0, Math.ceil(Math.min(ay, by, cy))); y <= bottom; y++) {
      for (let x = Math.max(0, Math.ceil(Math.min(ax, bx, cx))); x <= right; x++) {
        const v = ((x - ax) * (cy - ay) - (y - ay) * (cx - ax)) / area;
        const w = ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / area;
        const u = 1 - v - w;
        const z = u * az + v * bz + w * cz;
        const at = y * width + x;
        if (u < -1e-3 || v < -1e-3 || w < -1e-3 || z <= heights[at]) continue;
        heights[at] = z;
        const masked = side < 0 || Math.min(values[i], values[j], values[k]) < 0;
        const colour = colourOf(masked ? -1 : Math.max(0, u * values[i] + v * values[j] + w * values[k]));
        const shade = AMBIENT + 0.33 * Math.max(0, side * (u * lights[i] + v * lights[j] + w * lights[k]));
        for (let c = 0; c < 3; c++) data[4 * at + c] = shade * colour[c];
        data[4 * at + 3] = 255;
      }
    }
  }
  return outlined({ width, height, data, heights });
}

/** Darkens the near side of each step in height, which sets a wall off from what lies behind it. */
function outlined(pixels: Pixels): Pixels {
  const { width, data, heights } = pixels;
  for (let at = width; at < heights.length - width; at++) {
    const sag = Math.min(heights[at - 1] + heights[at + 1], heights[at - width] + heights[at + width]);
    if (2 * heights[at] - sag > OUTLINE_STEP) for (let c = 0; c < 3; c++) data[4 * at + c] *= 0.45;
  }
  return pixels;
}
