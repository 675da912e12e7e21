import { describe, expect, it, type TestContext } from "vitest";
import { ar4 } from "../../../drivers/ar4/index.ts";
import type { Ar4Emulator } from "../../../sim/emulators/ar4/teensy.ts";
import { DEGREE } from "../../../src/motion/robots/robot.ts";
import { endOf, jointDistance, remainder, type Trajectory, timePath } from "../../../src/motion/trajectory.ts";
import { armCell, armRig, nearSwitch, type RigOptions, readyArm } from "../../contracts/arm-rigs.ts";
import { now } from "../../support/virtual.ts";
import { eventually, never } from "../../support/wire.ts";

const fresh = (context: TestContext, options?: RigOptions) => armRig<Ar4Emulator>(context, "ar4", options);
const ready = (context: TestContext) => readyArm<Ar4Emulator>(context, "ar4");

/** Under way on a move that is slow enough for a test to act long before its end. */
async function underWay(context: TestContext, rate = 0.2) {
  const rig = await ready(context);
  const slow = timePath("joint", rig.swing.points, rate, rig.swing.acceleration);
  await rig.arm.move(slow);
  await rig.passes(slow, 0.04);
  return rig;
}
type Rig = Awaited<ReturnType<typeof ready>>;

/** Clear and Start, and the rest of the move, with no second homing. */
async function resumes(rig: Rig) {
  await rig.clear();
  expect(await rig.still()).toBe(true);
  await rig.prepare();
  await rig.arm.move(remainder(rig.swing, (await rig.arm.read()).joints, 0.2 * DEGREE) as Trajectory);
  await rig.arm.settled(never);
  expect(jointDistance(rig.actual(), endOf(rig.swing))).toBeLessThan(0.2 * DEGREE);
  expect(rig.said().match(/JC/g)).toHaveLength(1);
}

describe("the AR4 driver", () => {
  it("is refused for an arm that is not an AR4", () => {
    const problems = (family: "ar4" | "ur", name: string) =>
      ar4.wiring(ar4.settings.parse({ link: "port" }), name, armCell(family).cell).problems?.length;
    expect([problems("ar4", "arm"), problems("ur", "arm"), problems("ar4", "other")]).toEqual([0, 1, 1]);
  });

  it("sends nothing but the handshake to firmware of another version", async (context) => {
    const rig = await fresh(context);
    rig.emulator.version = "2.0.0";
    await expect(rig.connect()).rejects.toMatchObject({ code: "wrong-firmware" });
    await expect(rig.arm.move(rig.swing)).rejects.toMatchObject({ device: "arm" });
    await expect(rig.prepare()).rejects.toMatchObject({ device: "arm" });
    expect(rig.said()).toBe("\nSTA2.1.0Bmk3\n");
  });

  it("moves nothing until Start, then homes an mk3 from rest in two searches, by its own offsets", async (context) => {
    const rig = await fresh(context, { settings: { offsets: [171, -42.5, -89, -180, -104, -180] } });
    expect(await rig.device.probe()).toMatchObject({ model: "mk3", homed: "no" });
    await rig.connect();
    await expect(rig.arm.move(rig.swing)).rejects.toMatchObject({ code: "not-homed" });
    expect(jointDistance(rig.actual(), rig.model.home)).toBeLessThan(1e-9);
    await rig.prepare();
    expect(rig.said().match(/JC0012345\n/g)).toHaveLength(2);
    expect(jointDistance(rig.actual(), rig.model.home)).toBeLessThan(0.1 * DEGREE);
    await rig.prepare();
    expect(rig.said().match(/JC/g)).toHaveLength(2);
  });

  it("is taken home by the next controller, with no second homing, after a kill on the way there", async (context) => {
    const rig = await fresh(context);
    rig.emulator.axes.forEach(nearSwitch);
    const starting = rig.start().catch(() => {});
    await eventually(() => rig.said().includes("MT"));
    await Promise.all([rig.kill(), starting]);
    const next = await rig.controller();
    await next.start();
    expect(jointDistance(rig.actual(), rig.model.home)).toBeLessThan(0.1 * DEGREE);
    expect(next.sent.filter((line) => line.startsWith("4A 43"))).toEqual([]);
  });

  it("gives up on a switch that is never reached", async (context) => {
    const rig = await fresh(context);
    rig.emulator.axes.forEach(nearSwitch);
    rig.emulator.axes[2].gain = 0;
    await expect(rig.start()).rejects.toMatchObject({
      code: "homing-failed",
      message: expect.stringContaining("limit switches"),
    });
    expect(rig.said().match(/JC/g)).toHaveLength(1);
  });

  it("failure 7: names homing that never ends, and does not call the arm stopped", async (context) => {
    const rig = await fresh(context);
    rig.emulator.hangsInHoming = true;
    await expect(rig.start()).rejects.toMatchObject({ code: "homing-timeout" });
    await expect(rig.arm.settled(never)).rejects.toMatchObject({ code: "homing-timeout" });
  });

  it("failure 7: halts a joint that runs away after homing, and homes again before the next move", async (context) => {
    const rig = await ready(context);
    rig.emulator.axes[0].gain = -1;
    await rig.arm.move(rig.swing);
    await rig.arm.settled(never);
    expect(rig.faults).toMatchObject([{ code: "following-error", message: expect.stringContaining("joint 1") }]);
    expect(await rig.still()).toBe(true);
    expect(Math.abs(rig.actual()[0])).toBeLessThan(8 * DEGREE);
    await rig.clear();
    await expect(rig.arm.move(rig.swing)).rejects.toMatchObject({ code: "not-homed" });
  });

  it("notices a joint that slips at rest", async (context) => {
    const rig = await ready(context);
    rig.emulator.axes[1].angle += 3;
    await eventually(() => rig.faults.length);
    expect(rig.faults[0]).toMatchObject({ code: "following-error", message: expect.stringContaining("joint 2 3.0°") });
  });

  it("notices an arm that does not move at all", async (context) => {
    const rig = await ready(context);
    for (const axis of rig.emulator.axes) axis.gain = 0;
    await rig.arm.move(rig.swing);
    await rig.arm.settled(never);
    expect(rig.codes()).toEqual(["following-error"]);
  });

  it("failure 7: halts on an error line before the usual reply, and is not one reply behind afterwards", async (context) => {
    const rig = await underWay(context);
    rig.emulator.serial.print("DB: joint B speed 70.000000 > 60.000000, clipping.", "\n");
    rig.emulator.serial.print("WN: Failed to return to original position post calibration.");
    await eventually(() => rig.log.length === 2);
    expect(rig.faults).toEqual([]);
    rig.emulator.serial.print("ER: panic, missing joint D", "\n");
    await rig.arm.settled(never);
    expect(rig.faults).toMatchObject([{ code: "firmware-error", message: expect.stringContaining("missing joint D") }]);
    await resumes(rig);
  });

  it("failure 1: is not misled by replies that come twice or in pieces", async (context) => {
    const rig = await ready(context);
    rig.server.inject({ type: "duplicate", count: 40, after: 0.001 });
    rig.server.inject({ type: "split", count: 10, size: 20 });
    await rig.arm.move(rig.swing);
    await rig.arm.settled(never);
    expect(jointDistance((await rig.arm.read()).joints, endOf(rig.swing))).toBeLessThan(0.2 * DEGREE);
    expect(rig.faults).toEqual([]);
  });

  it("keeps an emergency stop until the button is up and the cell is cleared", async (context) => {
    const rig = await underWay(context);
    rig.emulator.setButton(true);
    await rig.arm.settled(never);
    expect(rig.codes()).toEqual(["e-stop"]);
    await expect(rig.clear()).rejects.toMatchObject({ code: "e-stop" });
    rig.emulator.setButton(false);
    expect((await rig.arm.read()).fault).toMatch(/emergency stop/);
    await resumes(rig);
  });

  it("failure 3: notices an adapter that vanishes with no close event within a second, and goes on after Start", async (context) => {
    const rig = await underWay(context);
    rig.server.inject({ type: "unplug" });
    const unplugged = now();
    await expect(rig.arm.settled(never)).rejects.toMatchObject({ code: "link-lost" });
    expect(now() - unplugged).toBeLessThan(1);
    expect(await rig.still()).toBe(true);
    rig.server.inject({ type: "plug" });
    await resumes(rig);
  });

  it("failure 2: stays still when the link returns after a restart, and knows that it must home", async (context) => {
    const rig = await underWay(context);
    rig.server.inject({ type: "restart" });
    const stopped = rig.actual();
    await eventually(() => rig.faults.length && rig.links.port.connected);
    await rig.clear();
    expect(rig.codes()).toEqual(["link-lost"]);
    await expect(rig.arm.move(rig.swing)).rejects.toMatchObject({ code: "not-homed" });
    expect(jointDistance(rig.actual(), stopped)).toBeLessThan(1e-9);
  });

  it("failure 4: leaves an arm that comes to rest when the host is killed in a move", async (context) => {
    const rig = await underWay(context, 0.04);
    await rig.kill();
    await eventually(rig.still);
    expect(remainder(rig.swing, rig.actual(), 0.5 * DEGREE)?.from).toBeLessThan(0.8);
  });
});
