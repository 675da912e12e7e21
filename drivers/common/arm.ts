// What every arm driver checks: that the cell has such an arm, and that a move may begin.
import type { ArmReading } from "../../src/control/ports.ts";
import type { Arm, Cell } from "../../src/model/cell.ts";
import { createRobot } from "../../src/motion/robots/index.ts";
import type { Robot } from "../../src/motion/robots/robot.ts";
import { jointDistance, startOf, type Trajectory } from "../../src/motion/trajectory.ts";
import type { Wiring } from "../driver.ts";
import type { Latch } from "./latch.ts";

export function armNamed(cell: Cell, name: string): Arm {
  const arm = cell.arms.find((one) => one.name === name);
  if (!arm) throw new Error(`The cell has no arm "${name}".`);
  return arm;
}

export function armProblems(cell: Cell, name: string, family: Robot["family"]): NonNullable<Wiring["problems"]> {
  const arm = cell.arms.find((one) => one.name === name);
  if (!arm) return [{ message: `There is no arm "${name}".`, remedy: "Use the name that the arm has under `arms`." }];
  if (createRobot(arm.robot).family === family) return [];
  const message = `The arm "${name}" is of the model ${arm.robot.model}, which this driver cannot move.`;
  return [{ message, remedy: "Choose the driver that suits the model." }];
}

export function checkStart(latch: Latch, reading: ArmReading, trajectory: Trajectory, tolerance: number): void {
  latch.check();
  if (reading.moving) throw latch.describe("arm-busy", "was sent a move while it was moving.", "Let it come to rest");
  const { points, rate, acceleration, duration } = trajectory;
  const sound = points.every((point) => point.length === reading.joints.length && point.every(Number.isFinite));
  if (!(sound && points.length > 1 && rate > 0 && acceleration > 0 && Number.isFinite(duration))) {
    throw latch.describe("bad-move", "was sent a move that does not fit its joints.", "Plan the order again");
  }
  if (jointDistance(reading.joints, startOf(trajectory)) > tolerance) {
    throw latch.describe("off-path", "was sent a move that starts somewhere else.", "Jog it back to where it was");
  }
}
