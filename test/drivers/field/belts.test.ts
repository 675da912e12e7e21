import { describe, expect, it, type TestContext } from "vitest";
import type { AltivarEmulator } from "../../../sim/emulators/altivar.ts";
import type { DeltaEmulator } from "../../../sim/emulators/delta.ts";
import { BELTS, beltRig, type Subject, speedOf } from "../../contracts/field-rigs.ts";
import { now } from "../../support/virtual.ts";
import { eventually, never, pause } from "../../support/wire.ts";

const changed = ({ entry }: Subject, settings: object) => ({ entry: { ...entry, ...settings } });

async function running<Emulator = AltivarEmulator>(context: TestContext, subject: Subject) {
  const rig = await beltRig<Emulator>(context, subject);
  await rig.start();
  await rig.belt.run();
  await eventually(() => speedOf(rig) === 1);
  await pause(0.3);
  return rig;
}

/** It stays at rest through Clear, and runs again only when it is told to after Start. */
async function waitsForStart(rig: Awaited<ReturnType<typeof running>>) {
  await eventually(() => speedOf(rig) === 0);
  const travel = () => rig.world.belts.get("infeed")?.travel;
  const before = travel();
  await pause(3);
  await rig.clear();
  await expect(rig.belt.run()).rejects.toMatchObject({ code: "not-started" });
  await rig.prepare();
  await pause(1);
  expect(travel()).toBe(before);
  await rig.belt.run();
  await eventually(() => speedOf(rig) === 1);
}

describe.each(Object.entries(BELTS))("a belt on %s", (name, subject) => {
  it.for(["restart", "reset"] as const)(
    "failure 2: gets its link back after a %s, and waits",
    async (type, context) => {
      const rig = await running(context, subject);
      rig.server.inject({ type });
      await eventually(() => rig.faults.length && rig.links.bus.connected);
      expect(rig.codes()).toContain("link-lost");
      await waitsForStart(rig);
    },
  );

  it("failure 3: notices a vanished adapter within a second, and the watchdog stops it", async (context) => {
    const rig = await running(context, subject);
    rig.server.inject({ type: "unplug" });
    const unplugged = now();
    await eventually(() => rig.faults.length);
    expect(now() - unplugged).toBeLessThan(1);
    await eventually(() => speedOf(rig) === 0, 1);
    rig.server.inject({ type: "plug" });
    await waitsForStart(rig);
  });

  it("failure 4: comes to rest when the controller is killed, and the next can start it", async (context) => {
    const rig = await running(context, subject);
    await rig.kill();
    await eventually(() => speedOf(rig) === 0, 1.3);
    const next = await rig.controller();
    await next.start();
    expect(speedOf(rig)).toBe(0);
    await next.devices.infeed.conveyor?.run();
    await eventually(() => speedOf(rig) === 1);
    expect(next.faults).toEqual([]);
  });

  it("is stopped by a controller that comes before the watchdog has tripped", async (context) => {
    const rig = await running(context, subject);
    await rig.kill();
    await (await rig.controller()).connect();
    await eventually(() => speedOf(rig) === 0, 0.3);
  });

  // With no feedback input, nothing can tell.
  if (name === "relay-belt") return;
  it("failure 5: is a fault, and never stopped, if the motor turns on after its stop", async (context) => {
    const rig = await running(context, subject);
    rig.emulator.motor.stuck = true;
    await rig.belt.stop();
    await expect(rig.belt.settled(never)).rejects.toMatchObject({ device: "infeed", code: "stop-unconfirmed" });
    expect([await rig.belt.read(), rig.codes()]).toEqual([{ running: true }, ["stop-unconfirmed"]]);
    await expect(rig.clear()).rejects.toMatchObject({ code: "stop-unconfirmed" });
    rig.emulator.motor.stuck = false;
    await waitsForStart(rig);
  });

  it("names a motor that does not start", async (context) => {
    const rig = await beltRig<AltivarEmulator>(context, subject);
    await rig.start();
    rig.emulator.motor.stuck = true;
    await rig.belt.run();
    await eventually(() => rig.faults.length);
    expect(rig.codes()).toEqual(["start-unconfirmed"]);
  });
});

describe("a drive", () => {
  it.for([
    ["atv312", { ttO: 100 }, "no-watchdog"],
    ["atv312", { SLL: 0 }, "no-watchdog"],
    ["atv320", { CMI: 1 << 14 }, "no-watchdog"],
    ["atv320", { ttO: 0x8000 }, "no-watchdog"],
    ["atv312", { Atr: 1 }, "drive-settings"],
    ["atv312", { CMI: 1 << 9 }, "drive-settings"],
    ["delta", { reaction: 3 }, "no-watchdog"],
    ["delta", { timeout: 0 }, "no-watchdog"],
  ] as const)("%s is refused with %o", async ([model, parameters, code], context) => {
    const rig = await beltRig<AltivarEmulator>(context, BELTS[model]);
    Object.assign(rig.emulator.parameters, parameters);
    await expect(rig.connect()).rejects.toMatchObject({ code });
    await expect(rig.prepare()).rejects.toMatchObject({ code: "not-connected" });
    await expect(rig.belt.run()).rejects.toMatchObject({ code: "not-started" });
  });

  it.for(["atv312", "delta"] as const)("%s runs with no watchdog if that is waived", async (model, context) => {
    const rig = await beltRig<AltivarEmulator>(context, changed(BELTS[model], { watchdog: "waived" }));
    Object.assign(rig.emulator.parameters, { SLL: 0, reaction: 3 });
    await rig.start();
    await rig.belt.run();
    await rig.kill();
    await pause(5);
    expect([speedOf(rig), rig.log[0]]).toEqual([1, expect.stringContaining("it may run on")]);
  });

  it.for(["atv320", "delta"] as const)(
    "%s names its fault, and clears once the cause is gone",
    async (model, context) => {
      const rig = await running(context, BELTS[model]);
      rig.emulator.faultPersists = true;
      rig.emulator.trip(17);
      await eventually(() => rig.faults.length);
      expect(rig.faults).toMatchObject([{ code: "drive-fault", message: expect.stringContaining("17") }]);
      await expect(rig.clear()).rejects.toMatchObject({ code: "drive-fault" });
      rig.emulator.faultPersists = false;
      await waitsForStart(rig);
    },
  );

  it("is not enabled again after its keypad has stopped it", async (context) => {
    const rig = await running(context, BELTS.atv312);
    rig.emulator.pressStopKey();
    await eventually(() => rig.faults.length);
    expect(rig.faults).toMatchObject([{ code: "drive-disabled", message: expect.stringContaining("keypad") }]);
    await waitsForStart(rig);
  });

  it("does not run at a speed other than the one asked for", async (context) => {
    const altivar = await beltRig<AltivarEmulator>(context, BELTS.atv320);
    const delta = await beltRig<DeltaEmulator>(context, BELTS.delta);
    altivar.emulator.ignoresReference = true;
    delta.emulator.parameters.top = 2000;
    for (const rig of [altivar, delta]) {
      await rig.start();
      await expect(rig.belt.run()).rejects.toMatchObject({ code: "wrong-reference" });
      await pause(1);
      expect(rig.world.belts.get("infeed")?.travel).toBe(0);
    }
  });
});

describe("the worked frames of the drives", () => {
  it("are the ones that an Altivar is sent, and answers", async (context) => {
    const rig = await running(context, changed(BELTS.atv312, { stopWord: 7 }));
    expect(rig.received).toContain("01 03 02 06 27 FB FE");
    rig.emulator.trip(9);
    await pause(1);
    await rig.clear();
    const reverse = await running(context, BELTS.atv320);
    expect(reverse.sent).toContain("01 06 21 9A FD 12 63 44");
    expect(rig.sent).toEqual(
      expect.arrayContaining(["01 03 0C 81 00 01 D7 72", "01 03 21 9C 00 01 4E 18", "01 06 21 9A 02 EE 22 F5"]),
    );
    const words = rig.sent.filter((frame) => frame.startsWith("01 06 21 35")).map((frame) => frame.slice(12));
    const [disable, shutDown, switchOn] = ["00 00 93 F8", "00 06 13 FA", "00 07 D2 3A"];
    const [enable, reset] = ["00 0F D3 FC", "00 80 92 58"];
    expect(words.filter((word, i) => word !== words[i - 1])).toEqual([
      ...[disable, shutDown, switchOn, enable],
      ...[disable, reset],
    ]);
  });

  it("are the ones that a Delta is sent, and answers", async (context) => {
    const rig = await running(context, BELTS.delta);
    await rig.belt.stop();
    const stop = "01 06 20 00 00 01 43 CA";
    const writes = rig.sent.filter((frame) => frame.startsWith("01 06"));
    expect(writes).toEqual([stop, "01 06 20 01 0B B8 D4 88", "01 06 20 00 00 12 02 07", stop]);
    const unit = rig.buses.bus.unit("test", 1);
    await unit.readRegisters("holding", 0x2103, 1);
    await expect(unit.writeRegister(0x2100, 0)).rejects.toMatchObject({ code: "modbus-exception" });
    expect(rig.sent).toContain("01 03 21 03 00 01 7E 36");
    expect(rig.received).toContain("01 86 02 C3 A1");
  });
});
