// Faults that only compiling a cell can show, such as reach and clearance. Plain data, so that they can be cached.
import type { Conflict } from "../motion/clearance.ts";
import type { Unreachable } from "../motion/kinematics.ts";

export interface Finding {
  severity: "error" | "warning";
  file: "cell" | "part";
  /** The keys that lead to the entry at fault. */
  path: (string | number)[];
  message: string;
  remedy: string;
}

/** Why an arm cannot do something. `cause` ends a sentence that begins with the arm's name. */
export interface Hindrance {
  cause: string;
  remedy: string;
  /** It is nowhere near, which is no surprise in a cell with several arms. */
  distant?: boolean;
}

export function mm(metres: number): string {
  return `${Number((metres * 1000).toFixed(1))} mm`;
}

export function hindranceOf(problem: Unreachable | "singularity" | Conflict, when: string): Hindrance {
  if (problem === "out of reach") {
    const remedy = "Move it nearer to an arm, or turn it so that the tool can point as the grip asks.";
    return { cause: `cannot reach it ${when}`, remedy, distant: true };
  }
  if (problem === "joint limit") {
    return { cause: `would pass a joint limit ${when}`, remedy: "Move or turn it, or turn the arm's base." };
  }
  if (problem === "configuration") {
    const remedy = "Move it, or give the arm a `home` with its shoulder, elbow and wrist the other way.";
    return { cause: `would have to flip its shoulder, elbow or wrist ${when}`, remedy };
  }
  if (problem === "singularity") {
    return { cause: `would pass through a singularity ${when}`, remedy: "Move or turn it a little." };
  }
  const { piece, blocker, distance, wanted } = problem;
  if (distance < 0.0005 || wanted === 0) {
    return { cause: `would hit ${blocker} with its ${piece} ${when}`, remedy: "Move one of them, or change the grip." };
  }
  return {
    cause: `would bring its ${piece} within ${mm(wanted)} of ${blocker} ${when}`,
    remedy: "Move one of them, or lower the cell's `clearance`.",
  };
}
