// How much room solids take up, and how they stand.
import { Box3, Vector3 } from "three";
import { type Pose, type Solid, toMatrix, type Vec3 } from "../../src/model/geometry.ts";

export function sizeOf({ shape }: Solid): Vec3 {
  if (shape.type === "box") return shape.size;
  const across = 2 * shape.radius;
  return [across, across, shape.height + (shape.type === "capsule" ? across : 0)];
}

export function isLevel({ quaternion: [x, y] }: Pose): boolean {
  return Math.hypot(x, y) < 0.02;
}

export function boundsOf(solids: readonly Solid[]): Box3 {
  return new Box3().setFromPoints(solids.flatMap(cornersOfSolid));
}

export function cornersOfSolid(solid: Solid): Vector3[] {
  const own = new Box3().setFromCenterAndSize(new Vector3(), new Vector3(...sizeOf(solid)));
  const frame = toMatrix(solid.pose);
  return cornersOf(own).map((corner) => corner.applyMatrix4(frame));
}

export function cornersOf({ min, max }: Box3): Vector3[] {
  return [min.x, max.x].flatMap((x) => [min.y, max.y].flatMap((y) => [min.z, max.z].map((z) => new Vector3(x, y, z))));
}
