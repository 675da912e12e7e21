import { describe, expect, it, type TestContext } from "vitest";
import { decode, stateOf } from "../../../drivers/robotiq-2f/status.ts";
import type { MachineEmulator } from "../../../sim/emulators/handshake.ts";
import type { IoEmulator } from "../../../sim/emulators/modbus-io.ts";
import type { RobotiqEmulator } from "../../../sim/emulators/robotiq-2f.ts";
import type { ValveGripperEmulator } from "../../../sim/emulators/valve-gripper.ts";
import type { GunEmulator } from "../../../sim/emulators/valve-gun.ts";
import {
  fieldRig,
  GRIPPERS,
  gripperRig,
  MACHINES,
  machineRig,
  type Subject,
  WATCHDOG,
} from "../../contracts/field-rigs.ts";
import { now } from "../../support/virtual.ts";
import { eventually, never, pause } from "../../support/wire.ts";
import { scriptedBus } from "../modbus/rig.ts";

async function holding(context: TestContext, subject: Subject = GRIPPERS["robotiq-2f"]) {
  const rig = await gripperRig<RobotiqEmulator>(context, subject);
  await rig.start();
  await rig.stroke("open");
  rig.present();
  expect(await rig.stroke("close")).toBe("holding");
  return rig;
}

describe.each(Object.entries(GRIPPERS))("failure 8: a %s that holds a part", (_, subject) => {
  it("keeps it through a lost link, and for the next controller", async (context) => {
    const rig = await holding(context, subject);
    rig.server.inject({ type: "reset" });
    await pause(3);
    await rig.clear();
    await rig.prepare();
    expect([await rig.gripper.read(), rig.hand.holding]).toEqual([{ state: "holding" }, true]);
    await rig.kill();
    await pause(3);
    const next = await rig.controller();
    await next.connect();
    // Recovery reads it before Start.
    expect(await next.devices.arm.gripper?.read()).toEqual({ state: "holding" });
    await next.prepare();
    expect(await next.devices.arm.gripper?.read()).toEqual({ state: "holding" });
    expect([rig.hand.holding, next.faults]).toEqual([true, []]);
  });
});

describe("a Robotiq", () => {
  it("is sent the worked frames", async (context) => {
    const rig = await holding(context);
    expect([...new Set(rig.sent.filter((frame) => frame.startsWith("09 10")))]).toEqual([
      "09 10 03 E8 00 03 06 00 00 00 00 00 00 73 30",
      "09 10 03 E8 00 03 06 01 00 00 00 00 00 72 E1",
      "09 10 03 E8 00 03 06 09 00 00 00 FF FF 72 19",
      "09 10 03 E8 00 03 06 09 00 00 FF FF FF 42 29",
    ]);
    expect(rig.sent).toContain("09 03 07 D0 00 03 04 0E");
    expect(rig.received).toEqual(
      expect.arrayContaining(["09 10 03 E8 00 03 01 30", "09 03 06 F9 00 00 00 0D 00 56 4C"]),
    );
  });

  it("is understood in the manual's replies", async (context) => {
    const replies = {
      "09 03 07 D0 00 01 85 CF": ["09 03 02 11 00 55 D5", "09 03 02 31 00 4C 15"],
      "09 04 07 D0 00 03 B1 CE": ["09 04 06 B9 00 00 FF BD 00 5C 9A"],
      "09 03 07 D0 00 03 04 0E": ["09 03 06 F9 00 00 00 0D 00 56 4C"],
    };
    const unit = (await scriptedBus(context, (request) => replies[request].splice(0, 1))).bus.unit("gripper", 9);
    const read = async (table: "holding" | "input", count: number) =>
      decode(await unit.readRegisters(table, 2000, count));
    expect([(await read("holding", 1)).ready, (await read("holding", 1)).ready]).toEqual([false, true]);
    const [gripped, open] = [await read("input", 3), await read("holding", 3)];
    const ends = { openBelow: 20, closedAbove: 222 };
    expect([stateOf(gripped, 255, ends), gripped.position]).toEqual(["holding", 189]);
    expect([stateOf(open, 0, ends), open.position, stateOf(open, 255, ends)]).toEqual(["open", 13, "moving"]);
  });

  it("failure 8: is not activated after a power cut until the operator has been told of the part", async (context) => {
    const rig = await holding(context);
    await rig.kill();
    rig.emulator.restart();
    const next = await rig.controller();
    await expect(next.start()).rejects.toMatchObject({ code: "gripper-not-empty" });
    expect([rig.hand.holding, rig.emulator.activations]).toEqual([true, 1]);
    await next.clear();
    await next.prepare();
    expect(rig.emulator.activations).toBe(2);
  });

  it("names an activation that never ends, and a fault in work", async (context) => {
    const hung = await gripperRig<RobotiqEmulator>(context, GRIPPERS["robotiq-2f"]);
    hung.emulator.activationHangs = true;
    await expect(hung.start()).rejects.toMatchObject({ code: "activation-failed" });
    const rig = await holding(context);
    rig.emulator.fault = 0x0e;
    await eventually(() => rig.faults.length);
    expect(rig.faults).toMatchObject([{ code: "gripper-fault", message: expect.stringContaining("overcurrent") }]);
    await expect(rig.gripper.read()).rejects.toMatchObject({ code: "gripper-fault" });
  });
});

describe("a valve", () => {
  it("of a gripper with no air is named", async (context) => {
    const rig = await gripperRig<ValveGripperEmulator>(context, GRIPPERS["valve-gripper with two solenoids"]);
    await rig.start();
    rig.emulator.air = false;
    await expect(rig.stroke("close")).rejects.toMatchObject({ code: "gripper-stuck" });
  });

  it("failure 5: of a gun that sprays on is a fault, and never closed", async (context) => {
    const entry = { driver: "valve-gun", arm: "left", valve: "valve", flow: "flow" };
    const rig = await fieldRig<GunEmulator>(context, "gun", { entry, inputs: ["flow"], outputs: ["valve"] });
    await rig.start();
    await rig.device.gun?.open();
    await eventually(() => rig.emulator.spraying);
    rig.emulator.stuck = true;
    await rig.device.gun?.close();
    await eventually(() => rig.faults.length);
    expect([rig.codes(), await rig.device.gun?.read()]).toEqual([["stop-unconfirmed"], { open: true }]);
  });
});

describe("a machine's handshake", () => {
  it("takes start off a machine that does not answer, and clears a fault only once it is gone", async (context) => {
    const rig = await machineRig<MachineEmulator>(context, MACHINES.handshake);
    await rig.start();
    rig.emulator.manual = true;
    await expect(rig.machine.start("press-bearings")).rejects.toMatchObject({ code: "machine-refused" });
    expect(rig.wires.get("start")).toBe(false);
    Object.assign(rig.emulator, { manual: false, jammed: true });
    await pause(0.1);
    expect(await rig.machine.read()).toEqual({ state: "fault" });
    await expect(rig.clear()).rejects.toMatchObject({ code: "machine-fault" });
    rig.emulator.jammed = false;
    await rig.clear();
    expect([await rig.machine.read(), rig.emulator.cycles]).toEqual([{ state: "ready" }, 0]);
  });

  it("shows the next controller how a cycle ended", async (context) => {
    const rig = await machineRig<MachineEmulator>(context, MACHINES.handshake);
    await rig.start();
    await rig.machine.start("press-bearings");
    await rig.kill();
    const next = await rig.controller();
    await next.start();
    await next.devices.press.machine?.settled(never);
    expect([await next.devices.press.machine?.read(), rig.emulator.cycles]).toEqual([{ state: "done" }, 1]);
  });
});

describe("an I/O module", () => {
  const outputs = { a: { holding: 4, bit: 0 }, b: { holding: 4, bit: 15, readAt: 4 }, c: { coil: 1, invert: true } };
  const entry = { driver: "modbus-io", link: "bus", inputs: { guard: { discrete: 3 } }, outputs, watchdog: WATCHDOG };

  it("changes one bit of a register at a time, and revives none after a restart", async (context) => {
    const rig = await fieldRig(context, "io", { entry });
    const levels = () => Promise.all(["a", "b", "c"].map((name) => rig.signals.read(name)));
    await rig.start();
    await Promise.all([rig.signals.write("a", true), rig.signals.write("b", true), rig.signals.write("c", false)]);
    expect([await levels(), ["a", "b", "c"].map(rig.wires.get)]).toEqual(new Array(2).fill([true, true, false]));
    rig.emulators.io.restart();
    await rig.signals.write("a", true);
    expect(await levels()).toEqual([true, false, true]);
  });

  it("failure 3: gives no old reading of a guard, and raises a fault within a second", async (context) => {
    const rig = await fieldRig(context, "io", { entry });
    rig.wires.set("guard", true);
    await rig.start();
    expect(await rig.signals.read("guard")).toBe(true);
    const watching = rig.signals.waitFor("guard", false, never);
    rig.server.inject({ type: "unplug" });
    const unplugged = now();
    await expect(watching).rejects.toMatchObject({ device: "io" });
    expect([now() - unplugged < 1, rig.faults.length > 0]).toEqual([true, true]);
    await expect(rig.signals.read("guard")).rejects.toMatchObject({ device: "io" });
    rig.server.inject({ type: "plug" });
    await pause(3);
    await expect(rig.signals.write("a", true)).rejects.toMatchObject({ device: "io" });
    await rig.clear();
    await rig.signals.write("a", true);
  });

  it("is refused if its watchdog is not set as the cell file says", async (context) => {
    const rig = await fieldRig<IoEmulator>(context, "io", { entry });
    rig.emulator.configuration.set(100, 0);
    await expect(rig.connect()).rejects.toMatchObject({ code: "no-watchdog" });
  });
});
