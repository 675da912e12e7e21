// Adds to a scene what a viewer is shown of the plan for painting: each gun's fan, and the strokes.
import type { Vec3 } from "../model/geometry.ts";
import type { Scene } from "../model/scene.ts";
import { toGun } from "../paint/index.ts";
import { aimOf } from "../paint/picture/tracks.ts";
import type { Program } from "../program/compile.ts";

/** A track is smoothed and may dip under the surface, so it is drawn at this share of the stand-off. */
const TRACK = 0.96;

const rounded = (point: Vec3): Vec3 => point.map((part) => Number(part.toFixed(4))) as Vec3;

export function withStrokes(scene: Scene, coatings: Program["coatings"]): Scene {
  const routes = coatings.flatMap(({ arm, finish, seat, strokes }) => {
    const tool = scene.cell.arms.find(({ name }) => name === arm)?.tool;
    if (tool?.type !== "spray-gun") return [];
    const { width, depth, standoff } = toGun(tool.profile);
    return {
      ...{ arm, finish, seat, fan: { width, depth, standoff } },
      strokes: strokes.map(({ points }) =>
        points.map((point) => ({
          nozzle: rounded(point.position),
          aim: rounded(aimOf(point, TRACK * standoff)),
          on: point.on,
        })),
      ),
    };
  });
  return { ...scene, routes };
}
