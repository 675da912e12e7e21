// An arm as a set of colliders: its links, its tool, and whatever it holds.
import { Matrix4, Vector3 } from "three";
import type { Arm } from "../model/cell.ts";
import { compose, invert, type Pose, placeSolids, type Solid, toMatrix } from "../model/geometry.ts";
import { gripperBody, gripperFingers, toolPoint } from "../model/gripper.ts";
import { gunBody } from "../model/gun.ts";
import { Collider } from "./collision/collider.ts";
import { Kinematics } from "./kinematics.ts";
import { createRobot } from "./robots/index.ts";

/** Parts and components are shrunk by this, so that being gripped or resting on a seat is not a collision. */
export const SKIN = 0.001;

export interface Piece {
  name: string;
  role: "link" | "tool" | "finger" | "load";
  /** How far along the chain it is. */
  link: number;
  /** The link that carries it, and its pose there. */
  carrier: number;
  local: Matrix4;
  collider: Collider;
  /** For each joint, the most that any point of it moves for one unit of that joint's motion. */
  reach: number[];
}

/** What is in the gripper. `solids` are in the item's frame, as is `grip`, the tool point. */
export interface Load {
  name: string;
  solids: Solid[];
  grip: Pose;
  /** The gap between the fingers when they hold it. */
  width: number;
}

export class ArmBody {
  readonly arm: Arm;
  readonly kinematics: Kinematics;
  readonly pieces: Piece[];
  private readonly world = new Matrix4();

  constructor(arm: Arm, load?: Load) {
    const robot = createRobot(arm.robot);
    const { tool } = arm;
    const kinematics = new Kinematics(robot, arm.base, toolPoint(tool));
    const onFlange = (name: string, role: Piece["role"], solids: Solid[]): Piece[] =>
      placeSolids(robot.flange, solids).map((solid) => piece(kinematics, name, role, kinematics.flangeLink, solid));
    this.arm = arm;
    this.kinematics = kinematics;
    this.pieces = [
      ...robot.links.flatMap(({ name, solids }, link) => solids.map((s) => piece(kinematics, name, "link", link, s))),
      ...(tool.type === "spray-gun"
        ? onFlange("gun", "tool", gunBody(tool))
        : [
            ...onFlange("gripper", "tool", gripperBody(tool)),
            ...onFlange("finger", "finger", gripperFingers(tool, load?.width ?? tool.stroke)),
          ]),
      ...(load
        ? onFlange(load.name, "load", placeSolids(compose(toolPoint(tool), invert(load.grip)), load.solids))
        : []),
    ];
    this.set(arm.home);
  }

  set(joints: readonly number[]): void {
    this.kinematics.set(joints);
    for (const piece of this.pieces) this.place(piece);
  }

  /** Brings one piece to where the kinematics last put its link, and returns how far it moved. */
  place({ carrier, local, collider }: Piece): number {
    return collider.place(this.world.multiplyMatrices(this.kinematics.links[carrier], local));
  }
}

/** Links nearer each other in the chain than this are built to overlap or to clear, whatever their joints do. */
export function canMeet(a: { link: number }, b: { link: number }): boolean {
  return Math.abs(a.link - b.link) >= 3;
}

function piece(kinematics: Kinematics, name: string, role: Piece["role"], carrier: number, solid: Solid): Piece {
  const collider = new Collider(solid.shape, role === "load" ? SKIN : 0);
  const centre = new Vector3(...solid.pose.position);
  const reach = kinematics.robot.joints.map(() => 0);
  let lever = centre.length() + collider.radius;
  for (const { type, axis, child, source, multiplier, span } of kinematics.pathTo(carrier)) {
    const fromAxis = child === carrier ? centre.clone().cross(axis).length() + collider.radius : lever;
    reach[source] += Math.abs(multiplier) * (type === "prismatic" ? 1 : fromAxis);
    lever += span;
  }
  return { name, role, link: kinematics.rankOf(carrier), carrier, local: toMatrix(solid.pose), collider, reach };
}
