// The cell and the part that the pendant works against: the last state of the draft that had no error.
import type { Arm, Cell, Conveyor, Station } from "../model/cell.ts";
import { IDENTITY, type Pose } from "../model/geometry.ts";
import type { Part } from "../model/part.ts";
import type { Scene } from "../model/scene.ts";
import { listJobs } from "../program/jobs.ts";
import { Layout } from "../program/layout.ts";
import { backFrom } from "../program/reach.ts";
import type { Spot } from "./api.ts";
import { refuse } from "./refused.ts";

export interface Model {
  cell: Cell;
  part: Part;
  layout: Layout;
  scene: Scene;
  spots: Spot[];
  /** By station: where the part, or a tray's component, rests. */
  seats: Record<string, Pose>;
}

/** Stands in for a part whose file has never been sound. */
export function blankPart(name: string): Part {
  const solids: Part["body"]["solids"] = [
    { shape: { type: "box", size: [0.02, 0.02, 0.02] }, pose: { ...IDENTITY, position: [0, 0, 0.01] } },
  ];
  const body = { name, solids, grip: { position: [0, 0, 0.014], quaternion: [1, 0, 0, 0] } satisfies Pose };
  return { name, approach: 0.08, body, components: [], operations: [], finishes: [], taught: [] };
}

export function modelOf(cell: Cell, part: Part): Model {
  const layout = new Layout(cell, part);
  const spots = listJobs(layout)
    .filter(({ type }) => type !== "bin")
    .map((job): Spot => {
      const { name, station, pose, taught } = job;
      const approach = taught?.approach ?? part.approach;
      const operation = job.type === "attach" ? job.operation.name : undefined;
      const ends = { approach: backFrom(pose, approach), retreat: backFrom(pose, taught?.retreat ?? approach) };
      return { name, station: station.name, operation, pose, ...ends };
    });
  const seats = Object.fromEntries([
    ...cell.stations.map(({ name, pose }) => [name, pose]),
    ...layout.seats.map(({ station, pose }) => [station.name, pose]),
  ]);
  const kinds = Object.fromEntries([part.body, ...part.components].map(({ name, solids }) => [name, solids]));
  return { cell, part, layout, scene: { cell, kinds }, spots, seats };
}

export function armNamed({ arms }: Cell, name: string): Arm {
  return arms.find((arm) => arm.name === name) ?? refuse(`There is no arm "${name}".`);
}

export function stationNamed({ stations, conveyors }: Cell, name: string): Station | Conveyor {
  return [...stations, ...conveyors].find((one) => one.name === name) ?? refuse(`There is no station "${name}".`);
}

export function frameNamed({ frames }: Cell, name: string): Pose {
  if (name === "world") return IDENTITY;
  return Object.hasOwn(frames, name) ? frames[name] : refuse(`There is no frame "${name}".`);
}
