// The panel's picture of real hardware. It shows what the devices report, and so no parts and no machine's head.
import type { Clock, Devices } from "../../control/ports.ts";
import type { Cell } from "../../model/cell.ts";
import type { Frame } from "../../model/scene.ts";

/** In real milliseconds. A picture must not crowd a bus, and shows nothing that is much older than it should be. */
const ARM_PERIOD = 30;
const PERIOD = 200;
const STALE = 1000;

/** Returns a function that gives the last answer, if that is fresh. It asks only while it is called, and never waits. */
function follow<T>(period: number, read: () => Promise<T> | undefined): () => T | undefined {
  let [asked, answered] = [Number.NEGATIVE_INFINITY, 0];
  let answer: T | undefined;
  const ask = async (): Promise<void> => {
    asked = Number.POSITIVE_INFINITY;
    answer = await (async () => read())().catch(() => undefined);
    asked = answered = performance.now();
  };
  return () => {
    if (performance.now() - asked >= period) void ask();
    return performance.now() - answered < STALE ? answer : undefined;
  };
}

export function picture(cell: Cell, devices: Devices, clock: Clock): () => Frame {
  const arms = cell.arms.map((arm) => ({
    arm,
    reading: follow(ARM_PERIOD, () => devices.arms.get(arm.name)?.read()),
    fingers: follow(PERIOD, () => devices.grippers.get(arm.name)?.read()),
    gun: follow(PERIOD, () => devices.guns.get(arm.name)?.read()),
  }));
  const machines = cell.stations.map(({ name }) => follow(PERIOD, () => devices.machines.get(name)?.read()));
  const belts = cell.conveyors.map(({ name }) => follow(PERIOD, () => devices.conveyors.get(name)?.read()));
  const sensors = cell.sensors.map(({ name }) => follow(PERIOD, () => devices.signals.read(name)));
  let last: Frame | undefined;
  return () => {
    const time = clock.now();
    const before = last;
    const frame: Frame = {
      time,
      arms: arms.map(({ arm: { home, tool }, reading, fingers, gun }, i) => {
        const joints = reading()?.joints ?? before?.arms[i].joints ?? home;
        if (tool.type === "spray-gun") return { joints, opening: 0, spraying: gun()?.open === true };
        const state = fingers()?.state;
        // A gripper reports its state and not its gap, so fingers that hold something are drawn half closed.
        const openings = { open: tool.stroke, holding: tool.stroke / 2, empty: 0, moving: undefined };
        return {
          joints,
          opening: (state && openings[state]) ?? before?.arms[i].opening ?? tool.stroke,
        };
      }),
      stations: cell.stations.map(({ type }, i) => ({
        busy: type === "machine" && machines[i]()?.state === "busy",
        head: [0, 0, 0],
      })),
      belts: cell.conveyors.map(({ speed }, i) => {
        const running = belts[i]()?.running;
        return before ? before.belts[i] + (running ? speed * (time - before.time) : 0) : 0;
      }),
      sensors: sensors.map((beam) => beam() === true),
      items: [],
    };
    last = frame;
    return frame;
  };
}
