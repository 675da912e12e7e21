// What surrounds a cell: the light, and a gridded floor that fades into the page.
import {
  type Box3,
  BufferGeometry,
  Color,
  DirectionalLight,
  Float32BufferAttribute,
  Group,
  HemisphereLight,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  PlaneGeometry,
  ShadowMaterial,
  Vector3,
} from "three";
import { cornersOf } from "./extent.ts";

const TO_SUN = new Vector3(-0.42, -0.38, 1).normalize();
/** Room for arms to move outside the bounds that they have at home, and still cast a shadow. */
const SWING = 0.35;

export function buildWorkshop(bounds: Box3, shadowSize: number): Group {
  const sky = new HemisphereLight("#f2f7ff", "#7d8188", 1.65);
  sky.position.set(0.25, -0.2, 1);
  const room = bounds.clone().expandByScalar(SWING);
  const sun = buildSun(room, shadowSize);
  return new Group().add(sky, sun, sun.target, buildShade(room), buildGrid(room));
}

function buildSun(room: Box3, shadowSize: number): DirectionalLight {
  const sun = new DirectionalLight("#fff6ea", 2.2);
  const { shadow } = sun;
  const reach = room.getSize(new Vector3()).length();
  room.getCenter(sun.target.position);
  sun.position.copy(sun.target.position).addScaledVector(TO_SUN, reach);
  sun.castShadow = true;
  const { camera } = shadow;
  camera.position.copy(sun.position);
  camera.lookAt(sun.target.position);
  camera.updateMatrixWorld();
  const { min, max } = room.clone().applyMatrix4(camera.matrixWorldInverse);
  Object.assign(camera, { left: min.x, right: max.x, bottom: min.y, top: max.y, near: -max.z, far: 2 * reach });
  camera.updateProjectionMatrix();
  shadow.mapSize.setScalar(shadowSize);
  shadow.radius = shadowSize / 600;
  shadow.normalBias = (1.5 * reach) / shadowSize;
  shadow.bias = -0.0002;
  return sun;
}

/** Catches shadows, and is no larger than they can be: every pixel of it has to be shaded. */
function buildShade(room: Box3): Mesh {
  const cast = cornersOf(room).map((corner) => corner.addScaledVector(TO_SUN, -corner.z / TO_SUN.z));
  const area = room.clone().setFromPoints(cast);
  const { x, y } = area.getSize(new Vector3());
  const shade = new Mesh(
    new PlaneGeometry(x, y),
    new ShadowMaterial({ color: "#16222f", opacity: 0.16, depthWrite: false }),
  );
  area.getCenter(shade.position);
  shade.receiveShadow = true;
  return shade;
}

/** Half-metre squares, or larger ones for a large cell. */
function buildGrid(room: Box3): LineSegments {
  const radius = room.getSize(new Vector3()).length();
  const step = 0.5 * Math.ceil(radius / 15);
  const count = Math.ceil(radius / step);
  const rgb = new Color("#5b6b7c").toArray();
  const [points, colours]: number[][] = [[], []];
  for (let line = -count; line <= count; line++) {
    for (let along = -count; along < count; along++) {
      const ends = [along, along + 1];
      for (const [x, y] of [...ends.map((end) => [line, end]), ...ends.map((end) => [end, line])]) {
        points.push(x * step, y * step, 0);
        colours.push(...rgb, 0.3 * Math.max(0, 1 - Math.hypot(x, y) / count));
      }
    }
  }
  const geometry = new BufferGeometry();
  geometry.setAttribute("position", new Float32BufferAttribute(points, 3));
  geometry.setAttribute("color", new Float32BufferAttribute(colours, 4));
  const grid = new LineSegments(geometry, new LineBasicMaterial({ vertexColors: true, transparent: true }));
  room.getCenter(grid.position).divideScalar(step).round().multiplyScalar(step).setZ(0);
  return grid;
}
