// A frame from three touches, or from the rigid fit of touched points to modelled ones (Horn's quaternion method).
import { Matrix4, Quaternion, Vector3 } from "three";
import { type Pose, toMatrix, toPose, type Vec3 } from "../../model/geometry.ts";
import { mm } from "../../program/findings.ts";
import { refuse } from "../refused.ts";
import { centred, eigen, meanOf, outerSum, residualOf } from "./eigen.ts";

export interface FrameFit {
  pose: Pose;
  /** How far each touch is from where the frame puts it. */
  errors: number[];
  residual: number;
}

/** In metres. Closer than this, the error of a touch turns the frame by degrees. */
const SHORTEST = 0.01;

/**
 * The origin, a point on +X, and one on +Y. The first two are met exactly, so the one thing that can be checked, and
 * the residual, is how far the third lies from the Y axis.
 */
export function frameFrom(points: readonly Vec3[]): FrameFit {
  if (points.length !== 3) refuse(`This takes three touches, and there are ${points.length}.`);
  const [origin, onX, onY] = points.map((point) => new Vector3(...point));
  const [x, toY] = [onX.sub(origin), onY.sub(origin)];
  if (x.length() < SHORTEST) {
    refuse(`The first two points are ${mm(x.length())} apart, which gives no direction. Keep ${mm(SHORTEST)} or more.`);
  }
  const z = x.normalize().clone().cross(toY);
  if (z.length() < SHORTEST) {
    refuse(
      `The third point is ${mm(z.length())} from the line of the others, which gives no plane. Keep ${mm(SHORTEST)} or more.`,
    );
  }
  const basis = new Matrix4().makeBasis(x, z.normalize().clone().cross(x), z).setPosition(origin);
  const residual = Math.abs(toY.dot(x));
  return { pose: toPose(basis), errors: [0, 0, residual], residual };
}

/** The pose that takes the modelled points nearest to the measured ones. */
export function fitPoints(modelled: readonly Vec3[], measured: readonly Vec3[]): FrameFit {
  if (modelled.length !== measured.length) refuse("Each touch needs its modelled point.");
  if (measured.length < 3) refuse(`A fit takes three points or more, and there are ${measured.length}.`);
  const [from, to] = [centred(modelled), centred(measured)];
  for (const [name, points] of Object.entries({ modelled: from, touched: to })) {
    const breadth = Math.sqrt(Math.max(0, eigen(outerSum(points, points))[1].value) / points.length);
    if (breadth < SHORTEST / 4)
      refuse(`The ${name} points lie on one line, so the turn about it is unknown. Add one well off it.`);
  }
  const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = outerSum(from, to);
  const [w, x, y, z] = eigen([
    [xx + yy + zz, yz - zy, zx - xz, xy - yx],
    [yz - zy, xx - yy - zz, xy + yx, zx + xz],
    [zx - xz, xy + yx, yy - xx - zz, yz + zy],
    [xy - yx, zx + xz, yz + zy, zz - xx - yy],
  ])[3].vector;
  const shift = new Vector3(...meanOf(modelled)).applyQuaternion(new Quaternion(x, y, z, w));
  const pose: Pose = { position: new Vector3(...meanOf(measured)).sub(shift).toArray(), quaternion: [x, y, z, w] };
  const errors = modelled.map((point, i) =>
    new Vector3(...point).applyMatrix4(toMatrix(pose)).distanceTo(new Vector3(...measured[i])),
  );
  return { pose, errors, residual: residualOf(errors, 6) };
}
