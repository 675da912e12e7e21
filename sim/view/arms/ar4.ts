// An AR4: machined plates under printed covers, with its stepper motors in view.
import type { Robot } from "../../../src/motion/robots/robot.ts";
import type { Assembly } from "../assembly.ts";
import { ALUMINIUM, GRAPHITE, paint, RUBBER, STEEL } from "../finishes.ts";
import { lever } from "../shapes.ts";

const COVER = paint("#e9ecef");
const TRIM = paint("#2f6cab");
const QUARTER = Math.PI / 2;

export function dressAr4(robot: Robot, [base, turret, upperArm, elbow, forearm, wrist, flange]: Assembly[]): void {
  const [, [, out, up], [, upper], , [, , fore], [, , hand]] = robot.joints.map(({ origin }) => origin.position);

  base.rod([0, 0, 0], [0, 0, 0.012], 0.079, STEEL).rod([0, 0, 0.012], [0, 0, 0.078], 0.073, COVER);
  base.rod([0, 0, 0.078], [0, 0, 0.09], 0.069, TRIM);

  // The turret's Z axis points down.
  turret.rod([0, 0, -0.09], [0, 0, -0.104], 0.056, ALUMINIUM);
  turret.box([0.056, 0.1, 0.07], [-0.018, 0.025, -0.135], COVER, 0.012);
  turret.rod([-0.04, out, up], [0.008, out, up], 0.05, COVER).rod([-0.056, out, up], [-0.04, out, up], 0.034, GRAPHITE);

  upperArm.add(lever(-upper, 0.048, 0.04, 0.026).rotateZ(-QUARTER).translate(0, 0, -0.034), ALUMINIUM);
  upperArm.add(lever(-upper, 0.043, 0.035, 0.026).rotateZ(-QUARTER).translate(0, 0, -0.058), TRIM);
  for (const y of [0, upper]) upperArm.rod([0, y, -0.064], [0, y, -0.05], 0.022, ALUMINIUM);
  upperArm.box([0.042, 0.042, 0.034], [0, upper * 0.42, 0.004], GRAPHITE);

  elbow.box([0.11, 0.074, 0.06], [-0.005, 0, 0.008], COVER, 0.014).rod([0, 0, -0.03], [0, 0, 0], 0.036, STEEL);
  elbow.box([0.04, 0.042, 0.042], [-0.078, 0, 0.004], GRAPHITE).rod([0.048, 0, 0], [0.06, 0, 0], 0.031, RUBBER);

  const fork = fore + 0.07;
  forearm.rod([0, 0, -0.058], [0, 0, fork], 0.025, ALUMINIUM);
  forearm.box([0.052, 0.066, 0.05], [0, 0, fork + 0.012], COVER, 0.01);
  for (const y of [-0.033, 0.021]) {
    const cheek = lever(0.07, 0.025, 0.024, 0.012).rotateZ(-QUARTER).rotateX(-QUARTER);
    forearm.add(cheek.translate(0, y, fore), TRIM);
  }

  wrist.rod([-0.02, 0, 0], [0.02, 0, 0], 0.024, ALUMINIUM).rod([-0.036, 0, 0], [0.036, 0, 0], 0.009, STEEL);
  flange.rod([0, 0, 0.015 - hand], [0, 0, -0.006], 0.017, GRAPHITE).rod([0, 0, -0.006], [0, 0, 0], 0.02, STEEL);
}
