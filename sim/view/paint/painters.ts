// What the guns of a cell are doing: their spray, and the strokes that each is at work on.
import { Box3, Group, type Mesh, type Object3D, Vector3 } from "three";
import type { Frame, Scene } from "../../../src/model/scene.ts";
import type { Subject } from "../camera.ts";
import { cornersOf } from "../extent.ts";
import { clearestBearing } from "../framing.ts";
import { buildCone } from "./cone.ts";
import { RouteModel } from "./route.ts";

const MARGIN = 0.03;

export class Painters {
  readonly object = new Group();
  /** The route that was last at work, or else the first. With several at work, it stays with the one that it has. */
  latest: RouteModel | undefined;
  /** Of the routes that an arm has at one station, that of this finish is shown. */
  finish: string | undefined;
  private readonly painters: { arm: number; nozzle: Object3D; cone: Mesh; routes: RouteModel[] }[];

  /** `toolPoints` are those of the cell's arms, in order. */
  constructor({ cell, routes: all = [] }: Scene, toolPoints: readonly Object3D[]) {
    this.painters = cell.arms.flatMap(({ name }, arm) => {
      const routes = all.filter((route) => route.arm === name).map((route) => new RouteModel(route));
      if (routes.length === 0) return [];
      const cone = buildCone(routes[0].route.fan);
      toolPoints[arm].add(cone);
      this.object.add(...routes.map(({ object }) => object));
      return { arm, nozzle: toolPoints[arm], cone, routes };
    });
    this.latest = this.painters[0]?.routes[0];
  }

  /** The routes on show. */
  get routes(): RouteModel[] {
    return this.object.visible ? this.painters.flatMap(({ routes }) => routes.filter((one) => one.object.visible)) : [];
  }

  /** Pose the arms first. */
  show({ arms }: Frame): void {
    for (const { arm, nozzle, cone, routes } of this.painters) {
      const at = nozzle.getWorldPosition(new Vector3());
      const near = routes.filter((one) => one.isAtWork(at));
      const chosen = near.find(({ route }) => route.finish === this.finish) ?? near[0];
      cone.visible = arms[arm].spraying === true;
      for (const one of routes) one.object.visible = one === chosen;
      chosen?.follow(cone.visible ? at : undefined);
      if (chosen && !this.latest?.object.visible) this.latest = chosen;
    }
  }

  /** The latest route with the gun above it, from where `things` hide least of it. */
  subject(things: Object3D): Subject {
    const bounds = this.latest?.bounds ?? new Box3().setFromObject(things);
    const middle = bounds.getCenter(new Vector3());
    const probes = [middle, ...cornersOf(bounds).map((corner) => corner.lerp(middle, 0.3))];
    return { points: cornersOf(bounds.clone().expandByScalar(MARGIN)), direction: clearestBearing(probes, things) };
  }
}
