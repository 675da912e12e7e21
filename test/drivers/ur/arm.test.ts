import { describe, expect, it, type TestContext, vi } from "vitest";
import type { UrEmulator } from "../../../sim/emulators/ur/index.ts";
import { endOf, jointDistance, remainder, type Trajectory, timePath } from "../../../src/motion/trajectory.ts";
import { freeze } from "../../contracts/arm-bytes.ts";
import { armRig, readyArm } from "../../contracts/arm-rigs.ts";
import { eventually, never } from "../../support/wire.ts";

async function underWay(context: TestContext) {
  const rig = await readyArm<UrEmulator>(context, "ur");
  const slow = timePath("joint", rig.swing.points, 0.1, rig.swing.acceleration);
  await rig.arm.move(slow);
  await rig.passes(slow, 0.02);
  return rig;
}

/** Nothing moves on Clear or on Start, and then the rest of the move can be made. */
async function resumes(rig: Awaited<ReturnType<typeof underWay>>) {
  await rig.clear();
  await rig.prepare();
  expect(await rig.still()).toBe(true);
  const rest = remainder(rig.swing, (await rig.arm.read()).joints, 1e-4) as Trajectory;
  expect(rest.from).toBeLessThan(0.9);
  await rig.arm.move(rest);
  await rig.arm.settled(never);
  expect(jointDistance(rig.actual(), endOf(rig.swing))).toBeLessThan(1e-4);
}

describe("the UR driver", () => {
  it("probes without a write, and will not connect until the program plays", async (context) => {
    const rig = await armRig<UrEmulator>(context, "ur");
    rig.emulator.endProgram();
    const readings = await rig.device.probe();
    expect(readings).toMatchObject({ mode: "running", program: "not running", emergencyStop: false });
    expect(jointDistance(readings.joints as number[], [0, -100, 95, -85, -90, 0])).toBeLessThan(0.04);
    expect(new Set(rig.sent.map((frame) => frame.replaceAll(" ", "").slice(14, 16)))).toEqual(new Set(["03"]));
    await expect(rig.connect()).rejects.toMatchObject({ code: "program-stopped" });
    rig.emulator.play();
    await rig.clear();
    expect((await rig.arm.read()).fault).toBeUndefined();
  });

  it("names the mode of an arm that is not ready", async (context) => {
    const rig = await armRig<UrEmulator>(context, "ur");
    rig.emulator.mode = 5;
    await expect(rig.connect()).rejects.toMatchObject({
      code: "robot-not-ready",
      message: expect.stringContaining('"idle"'),
    });
  });

  it("starts a move of one page with two writes, and follows one of several pages", async (context) => {
    const rig = await readyArm<UrEmulator>(context, "ur");
    const writes = vi.spyOn(rig.emulator.modbus, "write");
    const short = rig.straight([0, 0, -0.08]);
    await rig.arm.move(short);
    expect(writes.mock.calls.map(([, address]) => address).filter((address) => address !== 146)).toEqual([149, 148]);
    await rig.arm.settled(never);
    const long = rig.straight([0.25, -0.55, -0.1], endOf(short));
    rig.actual();
    rig.trail.length = 0;
    await rig.arm.move(long);
    await rig.arm.settled(never);
    expect(jointDistance((await rig.arm.read()).joints, endOf(long))).toBeLessThan(1e-5);
    expect(rig.strayed(long, rig.trail)).toBeLessThan(0.15);
  });

  it.for([
    ["protective", "protective-stop"],
    ["emergency", "e-stop"],
    ["safeguard", "safeguard-stop"],
  ] as const)("tells a %s stop from the others, and still reads the joints", async ([stop, code], context) => {
    const rig = await underWay(context);
    rig.emulator.trip(stop);
    await rig.arm.settled(never);
    expect(rig.codes()).toEqual([code]);
    const { joints, moving } = await rig.arm.read();
    expect([moving, jointDistance(joints, rig.actual()) < 0.001]).toEqual([false, true]);
    await expect(rig.clear()).rejects.toMatchObject({ code });
    rig.emulator.play();
    await resumes(rig);
  });

  it("notices a paused program, which does not finish its move when it is played again", async (context) => {
    const rig = await underWay(context);
    rig.emulator.paused = true;
    await rig.arm.settled(never);
    expect(rig.codes()).toEqual(["program-stopped"]);
    rig.emulator.paused = false;
    await resumes(rig);
  });

  it("does not take a program that restarts in a move for one that has finished it", async (context) => {
    const rig = await underWay(context);
    rig.emulator.play();
    await rig.arm.settled(never);
    expect(rig.codes()).toEqual([expect.stringMatching(/^program-/)]);
    await resumes(rig);
  });

  it.for(["restart", "reset"] as const)(
    "failure 2: gets its link back after a %s, and nothing moves",
    async (type, context) => {
      const rig = await underWay(context);
      rig.server.inject({ type });
      await eventually(() => rig.faults.length && rig.links.port.connected);
      expect(rig.codes()).toEqual(["link-lost"]);
      await eventually(rig.still);
      await resumes(rig);
    },
  );

  it("leaves an arm that brakes on its path when the host is killed", async (context) => {
    const rig = await underWay(context);
    await rig.kill();
    await eventually(rig.still);
    expect(remainder(rig.swing, rig.actual(), 1e-4)?.from).toBeLessThan(0.9);
  });
});

describe("a UR whose host is late", () => {
  it("goes on with a move that was broken off before it was seen to be accepted", async (context) => {
    const rig = await readyArm<UrEmulator>(context, "ur");
    const { modbus } = rig.emulator;
    const { write } = modbus;
    let starts = 0;
    modbus.write = (table, address, values) => {
      if (address === 148 && starts++ === 0) {
        write("holding", 147, [1]);
        rig.server.inject({ type: "delay", seconds: 0.2 });
      }
      return write(table, address, values);
    };
    await rig.arm.move(rig.swing);
    await rig.arm.settled(never);
    expect(jointDistance(rig.actual(), endOf(rig.swing))).toBeLessThan(1e-4);
    expect([starts, rig.faults]).toEqual([2, []]);
  });

  it("brakes for want of a heartbeat, and goes on along its path with no fault", async (context) => {
    const rig = await readyArm<UrEmulator>(context, "ur", { virtual: false, speed: 4, settings: { watchdog: 0.3 } });
    const writes = vi.spyOn(rig.emulator.modbus, "write");
    await rig.arm.move(rig.swing);
    freeze(0.5);
    await rig.arm.settled(never);
    expect(writes.mock.calls.filter(([, address]) => address === 148).length).toBeGreaterThan(1);
    expect(jointDistance(rig.actual(), endOf(rig.swing))).toBeLessThan(1e-4);
    expect(rig.strayed(rig.swing, rig.trail)).toBeLessThan(0.1);
    expect(rig.faults).toEqual([]);
  });
});
