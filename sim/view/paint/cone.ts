// The spray of a gun, in its tool point's frame: a mist that thins away from the nozzle.
import { BufferAttribute, CylinderGeometry, DoubleSide, Mesh, MeshBasicMaterial } from "three";
import { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";
import type { Route } from "../../../src/model/scene.ts";

/** Faint cones within each other, as shares of the fan, so that the mist is densest along its axis. */
const SHELLS = [1, 0.8, 0.6, 0.4, 0.2];
const OPACITY = { atNozzle: 0.34, atStandoff: 0.035 };

export function buildCone({ width, depth, standoff }: Route["fan"]): Mesh {
  const shells = SHELLS.map((share) => new CylinderGeometry(share / 2, 0.015, 1, 24, 4, true));
  const geometry = mergeGeometries(shells)
    .translate(0, 0.5, 0)
    .rotateX(Math.PI / 2);
  const { position } = geometry.attributes;
  const colours = new Float32Array(4 * position.count).fill(1);
  for (let i = 0; i < position.count; i++) {
    colours[4 * i + 3] = OPACITY.atNozzle * (OPACITY.atStandoff / OPACITY.atNozzle) ** position.getZ(i);
  }
  geometry.setAttribute("color", new BufferAttribute(colours, 4)).scale(width, depth, standoff);
  const look = { color: "#2f7be0", vertexColors: true, transparent: true, depthWrite: false, side: DoubleSide };
  const cone = new Mesh(geometry, new MeshBasicMaterial({ ...look, forceSinglePass: true }));
  cone.name = "spray";
  cone.visible = false;
  cone.raycast = () => {};
  return cone;
}
