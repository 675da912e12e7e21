// The soft dark rim where a thing meets what it stands on. One shadow-casting light cannot give it.
import { BufferGeometry, Float32BufferAttribute, Mesh, MeshBasicMaterial, Vector3 } from "three";
import { type Solid, toMatrix } from "../../src/model/geometry.ts";
import { isLevel, sizeOf } from "./extent.ts";
import type { Ground } from "./ground.ts";

/** From the foot outwards: the share of the rim's width, and how dark it is there. */
const FALLOFF = [
  [0, 0.34],
  [0.25, 0.15],
  [0.6, 0.04],
  [1, 0],
];
const AROUND = 20;

export function buildContactShadows(solids: readonly Solid[], ground: Ground): Mesh {
  const [points, colours, triangles]: number[][] = [[], [], []];
  for (const solid of solids.filter(({ pose, clear }) => isLevel(pose) && !clear)) {
    const [x, y, z] = sizeOf(solid);
    const frame = toMatrix(solid.pose);
    if (ground.drop(new Vector3(0, 0, -z / 2).applyMatrix4(frame)) > 0) continue;
    const [halfX, halfY, radius] = solid.shape.type === "box" ? [x / 2, y / 2, -0.003] : [0, 0, x / 2];
    const width = Math.min(0.09, z * 0.8);
    for (const [ring, [share, darkness]] of FALLOFF.entries()) {
      const first = points.length / 3;
      for (let i = 0; i < AROUND; i++) {
        const angle = (2 * Math.PI * (i + 0.5)) / AROUND;
        const [cos, sin, out] = [Math.cos(angle), Math.sin(angle), radius + share * width];
        const point = new Vector3(Math.sign(cos) * halfX + cos * out, Math.sign(sin) * halfY + sin * out, -z / 2);
        // A rim must not hang in the air past the edge of a bench.
        colours.push(0, 0.004, 0.01, ground.drop(point.applyMatrix4(frame)) > 0 ? 0 : darkness);
        points.push(point.x, point.y, point.z + 0.0005);
        const [here, next] = [first + i, first + ((i + 1) % AROUND)];
        if (ring > 0) triangles.push(here - AROUND, here, next, here - AROUND, next, next - AROUND);
      }
    }
  }
  const geometry = new BufferGeometry().setIndex(triangles);
  geometry.setAttribute("position", new Float32BufferAttribute(points, 3));
  geometry.setAttribute("color", new Float32BufferAttribute(colours, 4));
  return new Mesh(geometry, new MeshBasicMaterial({ vertexColors: true, transparent: true, depthWrite: false }));
}
