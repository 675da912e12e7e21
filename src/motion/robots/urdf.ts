// A robot of the user's own, from the chain of its URDF file.
import { IDENTITY } from "../../model/geometry.ts";
import type { Chain } from "../../model/urdf/chain.ts";
import { NumericSolver } from "./numeric.ts";
import type { Joint, Robot } from "./robot.ts";

/** URDF states none. These are cautious, and an arm's `acceleration` replaces them. */
const ACCELERATION = { revolute: 3, prismatic: 1 };

export function urdfRobot({ driven, joints: stages, links, flange }: Chain): Robot {
  let solver: NumericSolver | undefined;
  const solve = (): NumericSolver => {
    solver ??= new NumericSolver(robot);
    return solver;
  };
  const joints = driven.map(({ name, ...limits }): Joint => {
    const { origin = IDENTITY, axis = [0, 0, 1] } = stages.find((stage) => stage.name === name) ?? {};
    return { ...limits, origin, axis, acceleration: ACCELERATION[limits.type] };
  });
  const robot: Robot = {
    family: "urdf",
    joints,
    links,
    stages,
    flange: flange.pose,
    flangeLink: flange.link,
    inverse: (pose, near) => solve().inverse(pose, near),
    configuration: (values) => solve().configuration(values),
  };
  return robot;
}
