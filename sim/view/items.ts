// The parts and components in the cell, each hung from whatever carries it.
import { Group, type Object3D } from "three";
import type { ItemState, Scene } from "../../src/model/scene.ts";
import { Assembly } from "./assembly.ts";
import { paint } from "./finishes.ts";

export const ITEM = paint("#9aa5b1");

export class Items {
  readonly object = new Group();
  /** One of each kind. Items borrow its geometry, so one that leaves has nothing to dispose of. */
  readonly patterns: ReadonlyMap<string, Group>;
  private readonly toolPoints: ReadonlyMap<string, Object3D>;
  private shown = new Map<number, Group>();

  constructor(kinds: Scene["kinds"], toolPoints: ReadonlyMap<string, Object3D>) {
    const entries = Object.entries(kinds);
    this.patterns = new Map(entries.map(([kind, solids]) => [kind, new Assembly().solids(solids, ITEM).build()]));
    this.toolPoints = toolPoints;
  }

  show(items: readonly ItemState[]): void {
    const before = this.shown;
    for (const object of before.values()) object.removeFromParent();
    this.shown = new Map();
    for (const { id, kind, pose } of items) {
      const old = before.get(id);
      const object = old?.name === kind ? old : (this.patterns.get(kind)?.clone() ?? new Group());
      object.name = kind;
      object.position.fromArray(pose.position);
      object.quaternion.fromArray(pose.quaternion);
      this.shown.set(id, object);
    }
    for (const { id, carrier } of items) {
      const parent = !carrier
        ? this.object
        : "arm" in carrier
          ? this.toolPoints.get(carrier.arm)
          : this.shown.get(carrier.item);
      parent?.add(this.shown.get(id) as Group);
    }
  }
}
