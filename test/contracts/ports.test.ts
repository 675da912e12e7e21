// What control relies on in every port but the arm's, asked of the simulated device and of every driver alike.
import { join } from "node:path";
import { describe, expect, it, type TestContext } from "vitest";
import type { Conveyor, Gripper, Gun, Machine } from "../../src/control/ports.ts";
import { load } from "../support/cells.ts";
import { ROOT } from "../support/cli.ts";
import { now } from "../support/virtual.ts";
import { eventually, never, pause } from "../support/wire.ts";
import { armCell, ORIGIN } from "./arm-rigs.ts";
import {
  BELTS,
  beltRig,
  fieldRig,
  GRIPPERS,
  gripperRig,
  MACHINES,
  machineRig,
  type Subject,
  simulatedRig,
  speedOf,
  withFingers,
} from "./field-rigs.ts";

/** Each makes a rig that has been started. */
function subjects<Rig extends { start(): Promise<void> }>(
  drivers: Record<string, Subject>,
  driven: (context: TestContext, subject: Subject) => Promise<Rig>,
  simulated: (context: TestContext) => object,
) {
  const started = (subject: Subject) => async (context: TestContext) => {
    const rig = await driven(context, subject);
    await rig.start();
    return rig;
  };
  const each = Object.entries(drivers).map(([name, subject]) => [name, started(subject)] as const);
  return [["the simulator", async (context: TestContext) => simulated(context) as Rig] as const, ...each];
}

async function canBeGivenUp(wait: (signal: AbortSignal) => Promise<void>) {
  const giveUp = new AbortController();
  const waiting = wait(giveUp.signal);
  giveUp.abort(new Error("no longer wanted"));
  await expect(waiting).rejects.toThrow("no longer wanted");
}

describe.each(
  subjects(BELTS, beltRig, (context) => {
    const rig = simulatedRig(context);
    return { ...rig, belt: rig.ports.conveyors.get("infeed") as Conveyor };
  }),
)("the Conveyor port of %s", (_, make) => {
  it("runs at its conveyor's speed until it is stopped, and is at rest when it says so", async (context) => {
    const rig = await make(context);
    const { belt } = rig;
    for (let round = 0; round < 2; round++) {
      expect([await belt.read(), speedOf(rig)]).toEqual([{ running: false }, 0]);
      await belt.run();
      await pause(4);
      expect([await belt.read(), speedOf(rig)]).toEqual([{ running: true }, 1]);
      await canBeGivenUp((signal) => belt.settled(signal));
      await belt.stop();
      await belt.settled(never);
    }
    expect([speedOf(rig), rig.faults]).toEqual([0, []]);
  });

  it("obeys a stop that overtakes a run, and takes a stop twice", async (context) => {
    const rig = await make(context);
    await Promise.all([rig.belt.run(), rig.belt.stop(), rig.belt.stop()]);
    await rig.belt.settled(never);
    await pause(1);
    expect([await rig.belt.read(), speedOf(rig), rig.faults]).toEqual([{ running: false }, 0, []]);
  });
});

describe.each(
  subjects(GRIPPERS, gripperRig, (context) => {
    const rig = simulatedRig(context, armCell("ur").cell);
    return withFingers(rig, rig.ports.grippers.get("arm") as Gripper);
  }),
)("the Gripper port of %s", (name, make) => {
  it("is moving until its fingers bear on a part, and lets go of it", async (context) => {
    const { gripper, hand, present, stroke, host, faults } = await make(context);
    expect(await stroke("open")).toBe("open");
    present();
    await gripper.close();
    expect(await gripper.read()).toEqual({ state: "moving" });
    await canBeGivenUp((signal) => gripper.settled(signal));
    await gripper.settled(never);
    host.sync();
    expect([await gripper.read(), hand.holding]).toEqual([{ state: "holding" }, true]);
    expect(await stroke("close")).toBe("holding");
    expect([await stroke("open"), hand.opening, hand.holding, faults]).toEqual(["open", hand.tool.stroke, false, []]);
  });

  it("failure 8: tells closing on nothing", async (context) => {
    const { stroke, hand, faults } = await make(context);
    expect([await stroke("close"), hand.opening]).toEqual(["empty", 0]);
    expect([await stroke("open"), faults]).toEqual(["open", []]);
  });

  it("failure 8: tells that the part is lost", async (context) => {
    const { gripper, hand, present, stroke, faults } = await make(context);
    await stroke("open");
    present();
    await stroke("close");
    hand.letGo();
    await pause(1.5);
    // A driver says so unasked. In the simulator a lost part is an incident of the world.
    expect(faults).toMatchObject(name === "the simulator" ? [] : [{ device: "arm", code: "part-lost" }]);
    expect(await gripper.read()).toEqual({ state: "empty" });
  });
});

describe.each(
  subjects(MACHINES, machineRig, (context) => {
    const rig = simulatedRig(context);
    return { ...rig, machine: rig.ports.machines.get("press") as Machine };
  }),
)("the Machine port of %s", (_, make) => {
  it("runs one cycle for each start, and is done until it is acknowledged", async (context) => {
    const { machine, world, faults } = await make(context);
    const state = async () => (await machine.read()).state;
    const refuses = () => expect(machine.start("press-bearings")).rejects.toMatchObject({ code: "machine-refused" });
    for (let cycle = 0; cycle < 2; cycle++) {
      expect(await state()).toBe("ready");
      const began = now();
      await machine.start("press-bearings");
      await machine.acknowledge();
      expect(await state()).toBe("busy");
      await refuses();
      await canBeGivenUp((signal) => machine.settled(signal));
      await machine.settled(never);
      expect(now() - began).toBeCloseTo(4, 0);
      await pause(1);
      await refuses();
      expect(await state()).toBe("done");
      await machine.acknowledge();
    }
    // The world reports each cycle, since the seat is empty.
    expect([world.incidents.kept.map(({ kind }) => kind), faults]).toEqual([["empty-machine", "empty-machine"], []]);
  });
});

const onGrbl = (output: string): Subject => ({
  entry: { driver: "grbl", link: "port", origin: ORIGIN, gun: { output } },
  family: "grbl",
});
const GUNS: Record<string, Subject> = {
  "valve-gun": { entry: { driver: "valve-gun", arm: "arm", valve: "gun" }, outputs: ["gun"] },
  "valve-gun with a flow switch": {
    entry: { driver: "valve-gun", arm: "arm", valve: "gun", flow: "flow" },
    inputs: ["flow"],
    outputs: ["gun"],
  },
  "grbl on flood": onGrbl("flood"),
  "grbl on the spindle": onGrbl("spindle"),
};

function gunCell() {
  const { cell } = load(join(ROOT, "cells/paint-booth"));
  return armCell("grbl", { tool: cell.arms.find(({ tool }) => tool.type === "spray-gun")?.tool }).cell;
}

describe.each(["the simulator", ...Object.keys(GUNS)])("the Gun port of %s", (name) => {
  it("sprays while it reads open, and obeys a close that overtakes an open", async (context) => {
    const rig = GUNS[name] ? await fieldRig(context, "arm", GUNS[name], gunCell()) : simulatedRig(context, gunCell());
    const gun = ("ports" in rig ? rig.ports.guns.get("arm") : rig.device.gun) as Gun;
    const flowing = async () => {
      await pause(0.1);
      rig.host.sync();
      return rig.world.arms.get("arm")?.nozzle?.flowing;
    };
    await rig.start();
    for (const way of ["close", "open", "open", "close", "open"] as const) {
      await gun[way]();
      expect([await flowing(), await gun.read()]).toEqual([way === "open", { open: way === "open" }]);
    }
    await Promise.all([gun.close(), gun.open(), gun.close()]);
    expect([await flowing(), await gun.read(), rig.faults]).toEqual([false, { open: false }, []]);
  });

  if (!GUNS[name]) return;
  it("opens only after Start, and is closed when the controller ends", async (context) => {
    const rig = await fieldRig(context, "arm", GUNS[name], gunCell());
    const gun = rig.device.gun as Gun;
    await rig.connect();
    await expect(gun.open()).rejects.toMatchObject({ code: expect.stringMatching(/^not-(started|homed)$/) });
    await rig.prepare();
    await gun.open();
    await eventually(() => rig.world.arms.get("arm")?.nozzle?.valve);
    await rig.close();
    await eventually(() => !rig.world.arms.get("arm")?.nozzle?.valve, 0.05);
  });
});

const SENSORS: Record<string, Subject["entry"]> = {
  "modbus-io": { driver: "modbus-io", link: "bus", inputs: { "infeed-eye": { input: 3, bit: 9, invert: true } } },
  "ar4-gripper": { driver: "ar4-gripper", link: "port", arm: "left", inputs: { "infeed-eye": { pin: 7 } } },
};

describe.each(["the simulator", ...Object.keys(SENSORS)])("the Signals port of %s", (name) => {
  it("reads a beam, waits for a part to break it, and refuses a name that it lacks", async (context) => {
    const rig = SENSORS[name] ? await fieldRig(context, "io", { entry: SENSORS[name] }) : simulatedRig(context);
    const signals = "ports" in rig ? rig.ports.signals : (rig.device.signals as NonNullable<typeof rig.signals>);
    await rig.start();
    expect(await signals.read("infeed-eye")).toBe(false);
    await signals.waitFor("infeed-eye", false, never);
    await canBeGivenUp((signal) => signals.waitFor("infeed-eye", true, signal));
    rig.host.sync();
    Object.assign(rig.world.belts.get("infeed") ?? {}, { speed: 0.2 });
    const broken = eventually(() => rig.world.sensor("infeed-eye")).then(now);
    await signals.waitFor("infeed-eye", true, never);
    expect(Math.abs(now() - (await broken))).toBeLessThan(0.06);
    expect(await signals.read("infeed-eye")).toBe(true);
    await expect(signals.read("toString")).rejects.toMatchObject({ code: "no-such-signal" });
    await expect(signals.waitFor("other", true, never)).rejects.toMatchObject({ code: "no-such-signal" });
  });
});
