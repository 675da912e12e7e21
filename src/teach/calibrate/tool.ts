// A tool point from flange poses that all put it on one fixed tip: the least-squares solution of Rᵢ·t + pᵢ = c.
import { Vector3 } from "three";
import { type Pose, toMatrix, type Vec3 } from "../../model/geometry.ts";
import { refuse } from "../refused.ts";
import { centred, eigen, meanOf, outerSum, residualOf } from "./eigen.ts";

export interface ToolFit {
  /** In the flange's frame. */
  point: Vec3;
  /** How far each touch is from their common tip. */
  errors: number[];
  residual: number;
  /** The standard error of `point`, in its worst direction. */
  uncertainty: number;
}

/** In radians: how far, as a root mean square, the orientations must swing every direction in the tool. */
const LEAST_SWING = 0.08;
const ALIKE = 0.03;

export function fitTool(flanges: readonly Pose[]): ToolFit {
  const count = flanges.length;
  if (count < 4) refuse(`A tool point takes four touches or more, and there are ${count}.`);
  const matrices = flanges.map(toMatrix);
  const rowsAt = (k: number): number[][] => centred(matrices.map(({ elements: m }) => [m[k], m[4 + k], m[8 + k]]));
  const offsets = centred(flanges.map(({ position }) => position));
  const rows = [0, 1, 2].flatMap(rowsAt);
  const sides = [0, 1, 2].flatMap((k) => offsets.map((offset) => -offset[k]));
  const axes = eigen(outerSum(rows, rows));
  const [least, , most] = axes.map(({ value }) => Math.sqrt(Math.max(0, value) / count));
  if (most < LEAST_SWING)
    refuse("The tool points almost the same way in every touch. Lean it 20° or more between them.");
  if (least < LEAST_SWING) {
    refuse(
      "The touches differ only by turns about one axis, which hides the tool's length along it. Lean it another way too.",
    );
  }
  const turn = (a: Pose, b: Pose): number =>
    2 * Math.acos(Math.min(1, Math.abs(a.quaternion.reduce((sum, value, k) => sum + value * b.quaternion[k], 0))));
  if (flanges.filter((one, i) => flanges.slice(0, i).every((other) => turn(one, other) > ALIKE)).length < 4) {
    refuse("Some touches repeat an orientation, and it takes four that differ. Add one, leaning another way.");
  }
  const pull = rows.reduce((sum, row, i) => sum.addScaledVector(new Vector3(...row), sides[i]), new Vector3());
  const point = new Vector3();
  for (const { value, vector } of axes)
    point.addScaledVector(new Vector3(...vector), pull.dot(new Vector3(...vector)) / value);
  const tips = matrices.map((matrix) => point.clone().applyMatrix4(matrix));
  const tip = new Vector3(...meanOf(tips.map((one) => one.toArray())));
  const errors = tips.map((one) => one.distanceTo(tip));
  const residual = residualOf(errors, 6);
  return { point: point.toArray(), errors, residual, uncertainty: residual / Math.sqrt(3 * axes[0].value) };
}
