// How much room solids take up.
import { Box3, Vector3 } from "three";
import { type Solid, toMatrix, type Vec3 } from "../../src/model/geometry.ts";

export function sizeOf({ shape }: Solid): Vec3 {
  if (shape.type === "box") return shape.size;
  const across = 2 * shape.radius;
  return [across, across, shape.height + (shape.type === "capsule" ? across : 0)];
}

export function boundsOf(solids: readonly Solid[]): Box3 {
  const bounds = new Box3();
  for (const solid of solids) {
    const own = new Box3().setFromCenterAndSize(new Vector3(), new Vector3(...sizeOf(solid)));
    bounds.union(own.applyMatrix4(toMatrix(solid.pose)));
  }
  return bounds;
}

export function cornersOf({ min, max }: Box3): Vector3[] {
  return [min.x, max.x].flatMap((x) => [min.y, max.y].flatMap((y) => [min.z, max.z].map((z) => new Vector3(x, y, z))));
}
