// What a jogged arm must not touch: the cell, the other arms where they stand, and itself.
import type { Arm, Cell } from "../../model/cell.ts";
import type { Solid } from "../../model/geometry.ts";
import { ArmBody, type Load, SKIN } from "../../motion/arm-body.ts";
import { type Blocker, findConflict, type Surroundings } from "../../motion/clearance.ts";
import { Collider } from "../../motion/collision/collider.ts";
import { FLOOR } from "../../motion/scenery.ts";

export interface Situation {
  cell: Cell;
  /** In the cell's order. */
  joints: readonly number[][];
  /** By arm. */
  loads: ReadonlyMap<string, Load>;
  /** Parts and components that are known to lie about, in the world. */
  items: { name: string; solids: Solid[] }[];
}

export class Guard {
  readonly body: ArmBody;
  readonly around: Surroundings;

  /** A move of the plan has been proved clear of the cell, with its true load, so `armsOnly` will do for it. */
  constructor({ cell, joints, loads, items }: Situation, arm: Arm, armsOnly = false) {
    const blockers: Blocker[] = [];
    const add = (name: string, solids: readonly Solid[], skin = 0): void => {
      if (!armsOnly) for (const solid of solids) blockers.push({ name, collider: Collider.of(solid, skin) });
    };
    add("the floor", [FLOOR]);
    for (const { name, solids } of [...cell.obstacles, ...cell.stations, ...cell.conveyors]) add(`"${name}"`, solids);
    for (const station of cell.stations) {
      if (station.type === "machine" && station.head) add(`the head of "${station.name}"`, station.head.solids);
    }
    for (const { name, solids } of items) add(`the ${name}`, solids, SKIN);
    for (const [i, other] of cell.arms.entries()) {
      if (other.name === arm.name) continue;
      const body = new ArmBody(other, loads.get(other.name));
      body.set(joints[i]);
      blockers.push(...body.pieces.map(({ collider }) => ({ name: `"${other.name}"`, collider })));
    }
    this.body = new ArmBody(arm, armsOnly ? undefined : loads.get(arm.name));
    // Teaching means coming close to things, so the cell's clearance is not kept.
    this.around = { blockers, clearance: 0 };
  }

  /** What would be hit along a path, as a sentence. Its end is looked at too, so that a jog can leave from there. */
  hit(points: number[][]): string | undefined {
    const { body, around } = this;
    const conflict = findConflict(body, points, around) ?? findConflict(body, points.slice(-1), around);
    return conflict && `The ${conflict.piece} would hit ${conflict.blocker}.`;
  }
}
