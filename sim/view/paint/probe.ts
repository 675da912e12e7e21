// Reads the film under the pointer, or where a finger last touched.
import { type Camera, type Object3D, Raycaster, Vector2 } from "three";
import type { Surface } from "../../../src/model/scene.ts";
import { isOpaque } from "../framing.ts";
import { Skin } from "./skin.ts";

export interface Probed {
  /** In CSS pixels, from the canvas's top left. */
  x: number;
  y: number;
  surface: Surface;
  /** In metres. Undefined where the surface is masked. */
  film: number | undefined;
}

export class Probe {
  private readonly canvas: HTMLCanvasElement;
  private at: { x: number; y: number } | undefined;

  constructor(canvas: HTMLCanvasElement, onMove: () => void) {
    this.canvas = canvas;
    const move = ({ type, pointerType, offsetX: x, offsetY: y }: PointerEvent): void => {
      // A finger hides what it touches, so its reading stays when it is lifted.
      if (type !== "pointerleave") this.at = { x, y };
      else if (pointerType !== "touch") this.at = undefined;
      onMove();
    };
    for (const type of ["pointerdown", "pointermove", "pointerleave"] as const) canvas.addEventListener(type, move);
  }

  /** Undefined unless one of `skins` is in sight there, with none of `things` in front of it. */
  read(camera: Camera, skins: Skin[], things: Object3D): Probed | undefined {
    const { at, canvas } = this;
    if (!at || skins.length === 0) return undefined;
    const ray = new Raycaster();
    ray.setFromCamera(new Vector2((2 * at.x) / canvas.clientWidth - 1, 1 - (2 * at.y) / canvas.clientHeight), camera);
    if (ray.intersectObjects(skins, false).length === 0) return undefined;
    const hit = ray.intersectObject(things).find(isOpaque);
    if (!(hit?.object instanceof Skin) || !hit.uv) return undefined;
    return { ...at, surface: hit.object.surface, film: hit.object.filmAt(hit.uv) };
  }
}
