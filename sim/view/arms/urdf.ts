// A robot of the user's own, drawn with the meshes of its URDF file.
import { BufferAttribute, BufferGeometry } from "three";
import { toCreasedNormals } from "three/addons/utils/BufferGeometryUtils.js";
import type { Robot } from "../../../src/motion/robots/robot.ts";
import type { Assembly } from "../assembly.ts";
import { paint } from "../finishes.ts";

const CREASE = 0.7;
/** Normals are shared between corners that are within 0.01 of each other, so they are found in millimetres. */
const MILLIMETRES = 1000;

export function dressUrdf(robot: Robot, links: Assembly[]): void {
  robot.links.forEach(({ surfaces = [] }, link) => {
    for (const { corners, colour = "#dfe3e8" } of surfaces) {
      const text = atob(corners);
      const positions = new Float32Array(new Uint8Array(text.length).map((_, i) => text.charCodeAt(i)).buffer);
      const geometry = new BufferGeometry().setAttribute(
        "position",
        new BufferAttribute(
          positions.map((value) => value * MILLIMETRES),
          3,
        ),
      );
      links[link].add(
        toCreasedNormals(geometry, CREASE).scale(1 / MILLIMETRES, 1 / MILLIMETRES, 1 / MILLIMETRES),
        paint(colour),
      );
    }
  });
}
