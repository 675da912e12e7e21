// Geometry with softened edges, which is what makes a box or a cylinder catch the light like a made thing.
import {
  BoxGeometry,
  type BufferGeometry,
  CapsuleGeometry,
  ExtrudeGeometry,
  LatheGeometry,
  Path,
  Shape,
  Vector2,
} from "three";
import { RoundedBoxGeometry } from "three/addons/geometries/RoundedBoxGeometry.js";
import type { Solid, Vec3 } from "../../src/model/geometry.ts";

/** An outline to be turned about Z, from the bottom up. */
export type Profile = [radius: number, z: number][];

/** Edges finer than this would not show, and are left sharp. */
const FINEST_EDGE = 0.0006;

export function block(size: Vec3, edge = Math.min(0.008, Math.min(...size) / 9)): BufferGeometry {
  return edge < FINEST_EDGE ? new BoxGeometry(...size) : new RoundedBoxGeometry(...size, 1, edge);
}

export function turned(profile: Profile): BufferGeometry {
  const widest = Math.max(...profile.map(([radius]) => radius));
  const points = profile.map(([radius, z]) => new Vector2(radius, z));
  return new LatheGeometry(points, widest > 0.03 ? 28 : widest > 0.009 ? 18 : 10).rotateX(Math.PI / 2);
}

/** A cylinder from Z = 0 up to `height`. */
export function drum(radius: number, height: number, bore = 0): Profile {
  const edge = Math.min(0.003, (radius - bore) / 6, height / 6);
  const outside: Profile = [
    [radius - edge, 0],
    [radius, edge],
    [radius, height - edge],
    [radius - edge, height],
  ];
  if (bore === 0) return [[0, 0], ...outside, [0, height]];
  return [[bore, 0], ...outside, [bore + edge, height], [bore, height - edge], [bore, 0]];
}

/** A plate with round ends of two radii, `length` apart along X, from Z = 0 up to `thickness`. */
export function lever(length: number, near: number, far: number, thickness: number): BufferGeometry {
  const edge = thickness / 8;
  const outline = new Shape()
    .absarc(0, 0, near - edge, Math.PI / 2, -Math.PI / 2)
    .absarc(length, 0, far - edge, -Math.PI / 2, Math.PI / 2);
  const bevel = { bevelSize: edge, bevelThickness: edge, bevelSegments: 2 };
  return new ExtrudeGeometry(outline, { depth: thickness - 2 * edge, curveSegments: 10, ...bevel }).translate(
    0,
    0,
    edge,
  );
}

/** Tooth tips lie on `radius`, so that a gear never looks larger than the cylinder that collides. */
function gear(radius: number, height: number, teeth: number, bore: number): BufferGeometry {
  const root = Math.max(radius * (1 - 4 / (teeth + 4)), (radius + bore) / 2);
  const tooth = [root, radius, radius, root].map((reach, i) => [reach, [0, 0.2, 0.42, 0.62][i]]);
  const points = Array.from({ length: teeth }, (_, n) =>
    tooth.map(([reach, along]) =>
      new Vector2(reach, 0).rotateAround(new Vector2(), (2 * Math.PI * (n + along)) / teeth),
    ),
  );
  const outline = new Shape(points.flat());
  if (bore > 0) outline.holes.push(new Path().absarc(0, 0, bore, 0, 2 * Math.PI, true));
  return new ExtrudeGeometry(outline, { depth: height, bevelEnabled: false, curveSegments: 8 });
}

/** In the solid's own frame. */
export function solidGeometry({ shape, teeth, bore = 0 }: Solid): BufferGeometry {
  if (shape.type === "box") return block(shape.size);
  const { radius, height } = shape;
  if (shape.type === "capsule") return new CapsuleGeometry(radius, height, 6, 24).rotateX(Math.PI / 2);
  const hole = Math.min(bore / 2, radius * 0.95);
  const geometry = teeth ? gear(radius, height, teeth, hole) : turned(drum(radius, height, hole));
  return geometry.translate(0, 0, -height / 2);
}
