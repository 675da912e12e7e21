// Inverse kinematics for any chain: Levenberg–Marquardt steps, damped by the error as Sugihara proposes, from the joints
// at hand and then from starts spread over the joints' ranges. The same question always gets the same answer.
import { Matrix4, Quaternion, Vector3 } from "three";
import { Kinematics } from "../kinematics.ts";
import type { Robot } from "./robot.ts";

/** In metres and radians. */
const PRECISION = 1e-7;
const MOST_STEPS = 60;
const STARTS = 80;
/** The weight of the squared error in the damping, and the damping that is always there. */
const DAMPING = 0.1;
const LEAST_DAMPING = 1e-12;
const TURN = 2 * Math.PI;
const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

export class NumericSolver {
  private readonly robot: Robot;
  private readonly kinematics: Kinematics;
  /** The stages that move the flange. */
  private readonly path: Kinematics["stages"];
  /** No point beyond this from the base can be reached. */
  private readonly reach: number;
  /** Six numbers a joint: the flange's velocity, then its turning. */
  private readonly jacobian: Float64Array;
  private readonly error = new Float64Array(6);
  private readonly system = new Float64Array(42);
  private readonly scratch = {
    a: new Vector3(),
    b: new Vector3(),
    c: new Vector3(),
    q: new Quaternion(),
    m: new Matrix4(),
  };

  constructor(robot: Robot) {
    this.robot = robot;
    this.kinematics = new Kinematics(robot);
    this.path = this.kinematics.pathTo(this.kinematics.flangeLink);
    this.jacobian = new Float64Array(6 * robot.joints.length);
    this.reach = this.path.reduce((sum, stage) => sum + stage.span, Math.hypot(...robot.flange.position));
  }

  /** Solutions within the limits. It stops at the first that has the configuration of `near`. */
  inverse(flange: Matrix4, near: readonly number[]): number[][] {
    const { joints } = this.robot;
    if (this.scratch.a.setFromMatrixPosition(flange).length() > this.reach + PRECISION) return [];
    const wanted = this.configuration(near);
    const found: number[][] = [];
    for (let start = 0; start <= STARTS; start++) {
      // Multiples of independent irrational numbers fill the ranges evenly.
      const q = joints.map(({ lower, upper }, j) =>
        start === 0 ? near[j] : lower + ((start * Math.sqrt(PRIMES[j])) % 1) * (upper - lower),
      );
      if (!this.descend(q, flange)) continue;
      found.push(q);
      if (this.configuration(q) === wanted) break;
    }
    return found;
  }

  /** With six joints, the sign of the Jacobian's determinant, which changes only at a singularity. */
  configuration(joints: readonly number[]): number {
    if (joints.length !== 6) return 0;
    this.linearise(joints);
    for (let i = 0; i < 36; i++) this.system[7 * Math.floor(i / 6) + (i % 6)] = this.jacobian[i];
    return eliminate(this.system) < 0 ? 1 : 0;
  }

  /** Changes `q`, within the limits, and returns whether it reached the pose. */
  private descend(q: number[], flange: Matrix4): boolean {
    const { jacobian, error, system } = this;
    let before = Number.POSITIVE_INFINITY;
    for (let step = 0; step < MOST_STEPS; step++) {
      this.linearise(q);
      const squared = this.measure(flange);
      if (squared < PRECISION ** 2) return true;
      if (step % 10 === 0) {
        if (squared > before / 2) return false;
        before = squared;
      }
      for (let r = 0; r < 6; r++) {
        for (let c = 0; c < 6; c++) {
          let sum = r === c ? DAMPING * squared + LEAST_DAMPING : 0;
          for (let j = 0; j < jacobian.length; j += 6) sum += jacobian[j + r] * jacobian[j + c];
          system[7 * r + c] = sum;
        }
        system[7 * r + 6] = error[r];
      }
      eliminate(system);
      this.robot.joints.forEach(({ type, lower, upper }, j) => {
        let value = q[j];
        for (let r = 0; r < 6; r++) value += jacobian[6 * j + r] * system[7 * r + 6];
        const wrapped =
          type === "prismatic" ? value : value > upper ? value - TURN : value < lower ? value + TURN : value;
        q[j] = wrapped >= lower && wrapped <= upper ? wrapped : Math.max(lower, Math.min(upper, value));
      });
    }
    return false;
  }

  private linearise(joints: readonly number[]): void {
    const { kinematics, jacobian } = this;
    const { a: axis, b: lever, c: tip } = this.scratch;
    kinematics.set(joints);
    tip.setFromMatrixPosition(kinematics.flange);
    jacobian.fill(0);
    for (const { child, type, axis: own, source, multiplier } of this.path) {
      const frame = kinematics.links[child];
      axis.copy(own).transformDirection(frame).multiplyScalar(multiplier);
      if (type === "prismatic") lever.copy(axis);
      else lever.setFromMatrixPosition(frame).sub(tip).cross(axis);
      for (let k = 0; k < 3; k++) {
        jacobian[6 * source + k] += lever.getComponent(k);
        if (type === "revolute") jacobian[6 * source + 3 + k] += axis.getComponent(k);
      }
    }
  }

  /** Sets `error` to the shift and the turn from where the flange is to `wanted`, and returns its square. */
  private measure(wanted: Matrix4): number {
    const { error, kinematics } = this;
    const { q, m } = this.scratch;
    for (let k = 0; k < 3; k++) error[k] = wanted.elements[12 + k] - kinematics.flange.elements[12 + k];
    q.setFromRotationMatrix(m.copy(kinematics.flange).invert().premultiply(wanted));
    const sine = Math.sqrt(q.x ** 2 + q.y ** 2 + q.z ** 2);
    const scale = sine > 0 ? ((q.w < 0 ? -2 : 2) * Math.atan2(sine, Math.abs(q.w))) / sine : 0;
    error.set([scale * q.x, scale * q.y, scale * q.z], 3);
    return error.reduce((sum, part) => sum + part * part, 0);
  }
}

/** Solves six equations, each six coefficients and a right side, into that last column. Returns the determinant. */
function eliminate(rows: Float64Array): number {
  let determinant = 1;
  for (let c = 0; c < 6; c++) {
    let pivot = c;
    for (let r = c + 1; r < 6; r++) if (Math.abs(rows[7 * r + c]) > Math.abs(rows[7 * pivot + c])) pivot = r;
    const lead = rows[7 * pivot + c];
    determinant *= pivot === c ? lead : -lead;
    if (lead === 0) return 0;
    for (let k = c; k < 7; k++) {
      const value = rows[7 * pivot + k] / lead;
      rows[7 * pivot + k] = rows[7 * c + k];
      rows[7 * c + k] = value;
    }
    for (let r = 0; r < 6; r++) {
      const factor = r === c ? 0 : rows[7 * r + c];
      for (let k = c; factor !== 0 && k < 7; k++) rows[7 * r + k] -= factor * rows[7 * c + k];
    }
  }
  return determinant;
}
