// What the emulator's world saw, and where everything in it is. Millimetres, degrees and seconds.
import type { World } from "../../../sim/world/world.ts";
import { isSliding } from "../../model/cell.ts";
import type { Incident } from "../../model/scene.ts";
import { DEGREE } from "../../motion/robots/robot.ts";
import { plural } from "../output.ts";
import type { Emulation } from "./emulation.ts";

export interface WorldSummary {
  time: number;
  /** Parts that left the cell, by what the world's audit made of them. */
  good: number;
  faulty: number;
  /** Parts that went into a bin, or were taken out by hand. */
  scrapped: number;
  collisions: Incident[];
  /** Those of every other kind. */
  incidents: Incident[];
}

const rounded = (value: number): number => Number(value.toFixed(3));
const millimetres = (metres: number): number => rounded(1000 * metres);

export function summarise({ time, stock, incidents }: World): WorldSummary {
  const all = incidents.kept.map(
    ({ position: [x, y, z], distance, ...incident }): Incident => ({
      ...incident,
      time: rounded(incident.time),
      position: [millimetres(x), millimetres(y), millimetres(z)],
      distance: distance && millimetres(distance),
    }),
  );
  const collisions = all.filter(({ kind }) => kind === "collision");
  const others = all.filter(({ kind }) => kind !== "collision");
  return { time: rounded(time), ...stock.delivered, scrapped: stock.scrapped, collisions, incidents: others };
}

export function describeSummary({ time, good, faulty, collisions, incidents }: WorldSummary): string {
  const parts = `${plural(good, "good part")} and ${faulty} faulty`;
  const seen = `${plural(collisions.length, "collision")} and ${plural(incidents.length, "other incident")}`;
  const lines = [...collisions, ...incidents].map((one) => `  ${one.time.toFixed(2)} s: ${one.kind}: ${one.message}`);
  return [`In ${time.toFixed(1)} s the world saw ${parts}, ${seen}.`, ...lines].join("\n");
}

export function inspect({ host: { world, wires }, stillness, signals }: Emulation): object {
  const each = <From, To>(all: ReadonlyMap<string, From>, describe: (one: From) => To): Record<string, To> =>
    Object.fromEntries([...all].map(([name, one]) => [name, describe(one)]));
  return {
    ...summarise(world),
    stillSince: rounded(stillness.since),
    arms: each(world.arms, ({ arm, joints, effector, nozzle }) => ({
      joints: joints.map((q, j) => (isSliding(arm.robot, j) ? millimetres(q) : rounded(q / DEGREE))),
      opening: millimetres(effector.opening),
      holding: effector.grasp?.item.kind ?? null,
      spraying: nozzle?.flowing,
    })),
    belts: each(world.belts, ({ speed, travel }) => ({ speed: millimetres(speed), travel: millimetres(travel) })),
    machines: each(world.machines, ({ secondsLeft }) => ({ busy: secondsLeft > 0 })),
    wires: Object.fromEntries(signals.map((name) => [name, wires.get(name)])),
    items: [...world.stock.items].map(({ id, kind, position, body, components, history }) => ({
      id,
      kind,
      at: body.mount?.arm ?? body.station ?? null,
      position: position.map(millimetres),
      components: components.map((component) => component.kind),
      operations: history.flatMap((entry) => ("operation" in entry ? [entry.operation] : [])),
    })),
  };
}
