// What each device and signal reads. All clients share one round, made only on demand and one reading at a time.

import type { Devices } from "../control/ports.ts";
import type { Arm, Cell } from "../model/cell.ts";
import { isSliding } from "../model/cell.ts";
import type { DeviceReading, Readings, SignalReading } from "./routes.ts";

/** All in real milliseconds: between rounds, for one reading, for a whole round, and for a reading to stay fresh. */
const REST = 500;
const PATIENCE = 100;
const LONGEST_WAIT = 500;
const FRESH = 3000;

type State = Omit<DeviceReading, "name" | "kind">;

/** One thing to read. It is not asked again until it has answered. */
class Point<Value> {
  private readonly read: () => Promise<Value>;
  private outcome: { value?: Value; problem?: string } = {};
  private answered = Number.NEGATIVE_INFINITY;
  private asking = false;

  constructor(read: () => Promise<Value>) {
    this.read = read;
  }

  get latest(): Point<Value>["outcome"] {
    return performance.now() - this.answered < FRESH ? this.outcome : { problem: "It has not answered." };
  }

  async refresh(): Promise<void> {
    if (this.asking) return;
    this.asking = true;
    try {
      this.outcome = { value: await this.read() };
    } catch (error) {
      this.outcome = { problem: error instanceof Error ? error.message : String(error) };
    }
    this.answered = performance.now();
    this.asking = false;
  }
}

/** Returns a function that answers within half a second, whatever the devices do. */
export function readingsOf(cell: Cell, devices: Devices): () => Promise<Readings> {
  const points = <Reading>(
    kind: DeviceReading["kind"],
    ports: ReadonlyMap<string, { read(): Promise<Reading> }>,
    show: (reading: Reading, name: string) => State,
  ): (Pick<DeviceReading, "name" | "kind"> & { point: Point<State> })[] =>
    [...ports].map(([name, port]) => ({ name, kind, point: new Point(async () => show(await port.read(), name)) }));
  const equipment = [
    ...points("arm", devices.arms, ({ joints, moving, fault }, name) => ({
      state: fault ? "fault" : moving ? "moving" : "still",
      problem: fault,
      ...inShopUnits(
        joints,
        cell.arms.find((arm) => arm.name === name),
      ),
    })),
    ...points("gripper", devices.grippers, ({ state }) => ({ state })),
    ...points("conveyor", devices.conveyors, ({ running }) => ({ state: running ? "running" : "stopped" })),
    ...points("machine", devices.machines, ({ state }) => ({ state })),
    ...points("gun", devices.guns, ({ open }) => ({ state: open ? "open" : "closed" })),
  ];
  const kinds = new Map<string, SignalReading["kind"]>([
    ...cell.sensors.map(({ name }) => [name, "sensor"] as const),
    ...cell.conveyors.flatMap(({ full }) => (full === undefined ? [] : [[full, "full"] as const])),
    ...devices.interlocks.map(({ signal, kind }) => [signal, kind] as const),
  ]);
  const signals = [...kinds].map(([name, kind]) => ({
    name,
    kind,
    point: new Point(() => devices.signals.read(name)),
  }));

  let round = Promise.resolve();
  let due = 0;
  async function goRound(): Promise<void> {
    due = Number.POSITIVE_INFINITY;
    for (const { point } of [...equipment, ...signals]) await within(PATIENCE, point.refresh());
    due = performance.now() + REST;
  }
  return async () => {
    if (performance.now() >= due) round = within(LONGEST_WAIT, goRound());
    await round;
    return {
      devices: equipment.map(({ point: { latest }, ...device }) => ({
        ...device,
        ...(latest.value ?? { state: "unknown", problem: latest.problem }),
      })),
      signals: signals.map(({ point, ...signal }) => ({ ...signal, value: point.latest.value ?? null })),
    };
  };
}

function inShopUnits(joints: readonly number[], arm: Arm | undefined): Pick<State, "joints" | "unit"> {
  const slides = joints.map((_, j) => arm !== undefined && isSliding(arm.robot, j));
  const values = joints.map((joint, j) => Math.round(joint * (slides[j] ? 1000 : 180 / Math.PI) * 100) / 100);
  return { unit: slides.includes(false) ? "°" : "mm", joints: values };
}

function within(milliseconds: number, work: Promise<void>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds).unref();
    void work.then(() => resolve(clearTimeout(timer)));
  });
}
