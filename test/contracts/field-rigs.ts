// Belts, grippers, guns and machines, each on its driver and emulator or on the simulator, in virtual time.
import type { TestContext } from "vitest";
import { simulatedDevices } from "../../sim/devices/index.ts";
import type { Hand } from "../../sim/world/hand.ts";
import { World } from "../../sim/world/world.ts";
import type { Conveyor, Gripper, Machine } from "../../src/control/ports.ts";
import { realClock } from "../../src/control/real-clock.ts";
import { toMatrix } from "../../src/model/geometry.ts";
import { virtualTime } from "../support/virtual.ts";
import { gearbox, never, type Wire, type WireOptions, wire } from "../support/wire.ts";
import { armCell, type Family, ORIGIN } from "./arm-rigs.ts";

/** A device's entry in cell.yaml, and the signals that it needs of an I/O module. */
export interface Subject {
  entry: WireOptions["devices"][string];
  inputs?: string[];
  outputs?: string[];
  family?: Family;
}

export const BELTS = {
  atv312: { entry: { driver: "altivar", link: "bus", model: "atv312", rpm: 750 } },
  atv320: { entry: { driver: "altivar", link: "bus", model: "atv320", rpm: -750 } },
  delta: { entry: { driver: "delta", link: "bus", model: "vfd-b", frequency: 30, linkFault: 58 } },
  "relay-belt": { entry: { driver: "relay-belt", run: "run" }, outputs: ["run"] },
  "relay-belt with feedback": {
    entry: { driver: "relay-belt", run: "run", running: "running" },
    inputs: ["running"],
    outputs: ["run"],
  },
} satisfies Record<string, Subject>;

export const GRIPPERS = {
  "robotiq-2f": { entry: { driver: "robotiq-2f", link: "bus", arm: "arm", speed: 255, force: 255 } },
  "valve-gripper with one solenoid": {
    entry: { driver: "valve-gripper", arm: "arm", open: "open", holding: "held" },
    inputs: ["held"],
    outputs: ["open"],
  },
  "valve-gripper with two solenoids": {
    entry: { driver: "valve-gripper", arm: "arm", open: "open", close: "close", opened: "opened", empty: "empty" },
    inputs: ["opened", "empty"],
    outputs: ["open", "close"],
  },
  "ar4-gripper": {
    entry: { driver: "ar4-gripper", link: "port", arm: "arm", sensor: "held", inputs: { held: { pin: 2 } } },
    family: "ar4",
  },
  grbl: {
    entry: { driver: "grbl", link: "port", origin: ORIGIN, gripper: { open: "flood", sensor: "held" } },
    inputs: ["held"],
    family: "grbl",
  },
} satisfies Record<string, Subject>;

export const MACHINES = {
  handshake: {
    entry: { driver: "handshake", start: "start", busy: "busy", done: "done", fault: "fault", acknowledge: "reset" },
    inputs: ["busy", "done", "fault"],
    outputs: ["start", "reset"],
  },
  "handshake with programs and no acknowledge": {
    entry: { driver: "handshake", start: "start", busy: "busy", done: "done", programs: { "press-bearings": ["p1"] } },
    inputs: ["busy", "done"],
    outputs: ["start", "p1"],
  },
} satisfies Record<string, Subject>;

export const WATCHDOG = { time: 1, expect: [{ holding: 100, value: 1000 }] };

/** Nothing is connected yet. An I/O module, if one is needed, is `io`, and is alone on the link. */
export async function fieldRig<Emulator>(context: TestContext, name: string, subject: Subject, cell = gearbox().cell) {
  const { entry, inputs = [], outputs = [] } = subject;
  const points = (names: string[], table: string) => Object.fromEntries(names.map((one, i) => [one, { [table]: i }]));
  const io = { inputs: points(inputs, "discrete"), outputs: points(outputs, "coil"), watchdog: WATCHDOG };
  const needsIo = inputs.length + outputs.length > 0;
  const rig = await wire(context, {
    ...{ cell, virtual: true },
    links: {
      ...((needsIo || entry.link === "bus") && { bus: { type: "modbus-rtu" } }),
      ...(entry.link === "port" && { port: { type: "serial", holdDtr: true } }),
    },
    devices: { ...(needsIo && { io: { driver: "modbus-io", link: "bus", ...io } }), [name]: entry },
  });
  return {
    ...rig,
    device: rig.devices[name],
    emulator: rig.emulators[name] as Emulator,
    server: rig.servers.port ?? rig.servers.bus,
    codes: () => [...new Set(rig.faults.map(({ code }) => code))],
  };
}

/** The simulator's devices, with as much of a rig as a contract needs. */
export function simulatedRig(context: TestContext, cell = gearbox().cell) {
  virtualTime(context);
  const [world, clock] = [new World(cell, gearbox().part), realClock()];
  const host = { sync: () => world.advanceTo(clock.now()) };
  return { ports: simulatedDevices(world, clock), world, host, faults: [], start: async () => {} };
}

type Seen = Pick<Wire, "world"> & { host: { sync(): void } };

/** The belt's real speed, as a share of its conveyor's. */
export const speedOf = ({ host, world }: Seen) => {
  host.sync();
  const belt = world.belts.get("infeed");
  return Number(belt?.speed) / Number(belt?.conveyor.speed);
};

export async function beltRig<Emulator>(context: TestContext, subject: Subject) {
  const rig = await fieldRig<Emulator>(context, "infeed", subject);
  return { ...rig, belt: rig.device.conveyor as Conveyor };
}

export async function machineRig<Emulator>(context: TestContext, subject: Subject) {
  const rig = await fieldRig<Emulator>(context, "press", subject);
  return { ...rig, machine: rig.device.machine as Machine };
}

export function withFingers<Rig extends Seen>(rig: Rig, gripper: Gripper, family: Family = "ur") {
  const { hand, joints } = rig.world.arms.get("arm") as { hand: Hand; joints: number[] };
  const { body } = gearbox().part;
  return {
    ...{ ...rig, gripper, hand },
    /** Puts a part between the fingers. */
    present() {
      const tool = toMatrix(armCell(family).kinematics.forward(joints));
      rig.world.stock.create(body, tool.multiply(toMatrix(body.grip).invert()), "fixture");
    },
    async stroke(way: "open" | "close") {
      await gripper[way]();
      await gripper.settled(never);
      rig.host.sync();
      return (await gripper.read()).state;
    },
  };
}

export async function gripperRig<Emulator>(context: TestContext, subject: Subject) {
  const { family = "ur" } = subject;
  const rig = await fieldRig<Emulator>(context, "arm", subject, armCell(family).cell);
  return withFingers(rig, rig.device.gripper as Gripper, family);
}
