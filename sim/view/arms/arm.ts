// One arm with its tool, posed by the same kinematics that plan its moves.
import { Group, type Matrix4, type Object3D } from "three";
import type { Arm } from "../../../src/model/cell.ts";
import { placeSolids, type Solid } from "../../../src/model/geometry.ts";
import { toolPoint } from "../../../src/model/gripper.ts";
import { Kinematics } from "../../../src/motion/kinematics.ts";
import { createRobot } from "../../../src/motion/robots/index.ts";
import type { Robot } from "../../../src/motion/robots/robot.ts";
import { Assembly } from "../assembly.ts";
import { isLevel, sizeOf } from "../extent.ts";
import type { Ground } from "../ground.ts";
import { dressAr4 } from "./ar4.ts";
import { addPosts, dressGantry } from "./gantry.ts";
import { GripperModel } from "./gripper.ts";
import { GunModel } from "./gun.ts";
import { dressUr } from "./ur.ts";
import { dressUrdf } from "./urdf.ts";

/** Each adds a family's pieces to its links, in their own frames. */
const DRESS: Record<Robot["family"], (robot: Robot, links: Assembly[]) => void> = {
  ur: dressUr,
  ar4: dressAr4,
  gantry: dressGantry,
  urdf: dressUrdf,
};

export class ArmModel {
  readonly object = new Group();
  /** The base, then the link that each joint moves. */
  readonly links: Group[];
  /** What the gripper holds hangs from this. */
  readonly toolPoint = new Group();
  /** The pedestal or posts. */
  readonly stand: Group;
  /** The solids that never move, in the world. */
  readonly base: Solid[];
  private readonly tool: GripperModel | GunModel;
  private readonly kinematics: Kinematics;

  constructor(arm: Arm, ground: Ground) {
    const robot = createRobot(arm.robot);
    const links = robot.links.map(() => new Assembly());
    DRESS[robot.family](robot, links);
    const stand = new Assembly();
    const [foot] = robot.links[0].solids;
    if (robot.family === "gantry") addPosts(stand, robot, arm.base, ground);
    else if (isLevel(arm.base) && foot) ground.leg(stand, arm.base, [0, 0, 0], sizeOf(foot)[0] * 1.1);
    this.links = links.map((link) => link.build());
    this.stand = stand.build();
    this.base = placeSolids(arm.base, robot.links[0].solids);
    this.tool = arm.tool.type === "spray-gun" ? new GunModel(arm.tool) : new GripperModel(arm.tool);
    this.kinematics = new Kinematics(robot, arm.base, toolPoint(arm.tool));
    this.object.add(...this.links, this.tool.object, this.toolPoint, this.stand);
    this.show(arm.home, arm.tool.type === "spray-gun" ? 0 : arm.tool.stroke);
  }

  show(joints: readonly number[], opening: number): void {
    const { kinematics } = this;
    kinematics.set(joints);
    for (const [i, link] of this.links.entries()) place(link, kinematics.links[i]);
    place(this.tool.object, kinematics.flange);
    place(this.toolPoint, kinematics.tool);
    if (this.tool instanceof GripperModel) this.tool.open(opening);
  }
}

function place(object: Object3D, matrix: Matrix4): void {
  matrix.decompose(object.position, object.quaternion, object.scale);
}
