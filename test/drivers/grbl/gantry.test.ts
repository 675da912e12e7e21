import { describe, expect, it, type TestContext } from "vitest";
import { grbl } from "../../../drivers/grbl/index.ts";
import type { GrblEmulator } from "../../../sim/emulators/grbl/index.ts";
import type { Gripper, Gun } from "../../../src/control/ports.ts";
import { endOf, jointDistance, remainder, type Trajectory, timePath } from "../../../src/motion/trajectory.ts";
import { armCell, armRig, ORIGIN, readyArm } from "../../contracts/arm-rigs.ts";
import { now } from "../../support/virtual.ts";
import { eventually, never } from "../../support/wire.ts";

const fresh = (context: TestContext, settings = {}) => armRig<GrblEmulator>(context, "grbl", { settings });

async function spraying(context: TestContext, output = "flood") {
  const rig = await readyArm<GrblEmulator>(context, "grbl", {
    settings: { gun: { output } },
  });
  const gun = rig.device.gun as Gun;
  const slow = timePath("joint", rig.swing.points, 0.1, rig.swing.acceleration);
  await gun.open();
  await rig.arm.move(slow);
  await rig.passes(slow, 0.02);
  expect(rig.emulator.gunOpen).toBe(true);
  const closed = async () => {
    rig.host.sync();
    return !rig.emulator.gunOpen && !(await gun.read()).open;
  };
  return { ...rig, gun, closed };
}

/** The rest of the move, with no second homing. */
async function resumes(rig: Awaited<ReturnType<typeof spraying>>) {
  await rig.clear();
  await rig.prepare();
  expect(await rig.still()).toBe(true);
  const { joints } = await rig.arm.read();
  expect(jointDistance(joints, rig.actual())).toBeLessThan(2e-6);
  await rig.arm.move(remainder(rig.swing, joints, 2e-5) as Trajectory);
  await rig.arm.settled(never);
  expect(jointDistance(rig.actual(), endOf(rig.swing))).toBeLessThan(2e-5);
  expect(rig.said().match(/\$H/g)).toHaveLength(1);
}

describe("the Grbl driver", () => {
  it("finds an axis or an output that is used twice", () => {
    const twice = { axes: ["X", "-X", "Z"], gun: { output: "flood" }, gripper: { open: "flood" } };
    const settings = grbl.settings.parse({ link: "port", origin: ORIGIN, ...twice });
    expect(grbl.wiring(settings, "arm", armCell("grbl").cell).problems).toHaveLength(2);
  });

  it("probes without a reset, and lists every setting that does not suit the cell", async (context) => {
    const rig = await fresh(context, { gun: { output: "mist" } });
    expect(await rig.device.probe()).toMatchObject({ state: "Alarm", settings: "suit the cell" });
    expect(rig.said().replaceAll("?", "")).toBe("$I\n$$\n");
    rig.emulator.firmware.settings.set(22, 0).set(111, 500);
    rig.emulator.firmware.mist = false;
    const { code, message } = await rig.connect().catch((fault) => fault);
    expect(code).toBe("wrong-settings");
    expect(message).toMatch(/\$22 is 0.*\$111 is 500, and must be at least 36000.*without the mist/);
  });

  it.for([false, true])(
    "homes only on Start, with mapped axes and work offsets (grblHAL: %s)",
    async (hal, context) => {
      const rig = await fresh(context, { axes: ["-Y", "X", "Z"], origin: [-2, -602, -302] });
      Object.assign(rig.emulator.firmware, { hal, workOffset: [-50, -20, -5] }).settings.set(10, 0);
      await rig.connect();
      await expect(rig.arm.move(rig.swing)).rejects.toMatchObject({ code: "not-homed" });
      expect(jointDistance(rig.actual(), rig.model.home)).toBeLessThan(1e-9);
      await rig.prepare();
      await rig.arm.move(rig.swing);
      await rig.arm.settled(never);
      expect(jointDistance(rig.actual(), endOf(rig.swing))).toBeLessThan(1e-5);
      expect(jointDistance((await rig.arm.read()).joints, endOf(rig.swing))).toBeLessThan(1e-5);
      expect(rig.emulator.firmware.planner.position).toEqual([-402, -102, -252]);
    },
  );

  it("names homing that fails, and homing that does not end", async (context) => {
    const [broken, slow] = await Promise.all([fresh(context), fresh(context, { homingTime: 1 })]);
    broken.emulator.firmware.switchBroken = true;
    slow.emulator.firmware.settings.set(25, 10);
    await expect(broken.start()).rejects.toMatchObject({
      code: "grbl-alarm",
      message: expect.stringContaining("alarm 9"),
    });
    await expect(slow.start()).rejects.toMatchObject({ code: "homing-timeout" });
    await slow.arm.settled(never);
    expect(await slow.still()).toBe(true);
  });

  it("streams a curve of many lines, keeping the buffer full and never overflowing it", async (context) => {
    const rig = await readyArm<GrblEmulator>(context, "grbl");
    const [x, y, z] = rig.model.home;
    const points = Array.from({ length: 81 }, (_, i) => [
      x - 0.1 * Math.sin(i / 20),
      y - 0.1 + 0.1 * Math.cos(i / 20),
      z,
    ]);
    const arc = timePath("linear", points, 0.4, 2);
    const before = rig.sent.length;
    const accepted = rig.arm.move(arc);
    expect(rig.sent.length - before).toBeGreaterThan(2);
    await accepted;
    await rig.arm.settled(never);
    expect(jointDistance(rig.actual(), endOf(arc))).toBeLessThan(2e-5);
    expect([rig.emulator.overflowed, rig.strayed(arc, rig.trail) < 0.05]).toEqual([0, true]);
  });

  it.for(["flood", "mist", "spindle"])(
    "failure 6: closes a gun on %s in a hold, and keeps its position",
    async (output, context) => {
      const rig = await spraying(context, output);
      await rig.arm.stop("controlled");
      await rig.arm.settled(never);
      expect(await rig.closed()).toBe(true);
      await resumes(rig);
      expect(rig.faults).toEqual([]);
    },
  );

  it("switches a gun on flood in a move, and stops the move to close one on the spindle", async (context) => {
    const [flood, spindle] = await Promise.all([spraying(context), spraying(context, "spindle")]);
    await Promise.all([flood.gun.close(), flood.gun.close(), spindle.gun.close()]);
    expect([await flood.closed(), (await flood.arm.read()).moving]).toEqual([true, true]);
    expect([await spindle.closed(), (await spindle.arm.read()).moving]).toEqual([true, false]);
  });

  it("failure 6: closes the gun when the controller's own button holds it", async (context) => {
    const rig = await spraying(context);
    rig.emulator.serial.receive(Buffer.from("!"));
    await rig.arm.settled(never);
    expect([rig.codes(), await rig.closed()]).toEqual([["held"], true]);
    await resumes(rig);
  });

  it("will not clear while the safety door is open", async (context) => {
    const rig = await spraying(context);
    rig.emulator.doorOpen = true;
    await rig.arm.settled(never);
    await expect(rig.clear()).rejects.toMatchObject({ code: "held", message: expect.stringContaining("door") });
    rig.emulator.doorOpen = false;
    await resumes(rig);
  });

  it("does not let the lines after a refused one run", async (context) => {
    const rig = await readyArm<GrblEmulator>(context, "grbl");
    rig.emulator.serial.receive(Buffer.from("G99"));
    const bent = timePath("joint", [rig.model.home, [1, 0.5, 0.25], endOf(rig.swing)], 0.02, 1);
    await expect(rig.arm.move(bent)).rejects.toMatchObject({
      code: "grbl-error",
      message: expect.stringContaining("error 20"),
    });
    await rig.arm.settled(never);
    expect([await rig.still(), jointDistance(rig.actual(), rig.model.home) < 0.3]).toEqual([true, true]);
  });

  it.for([
    [1, false, "grbl-alarm"],
    [10, true, "e-stop"],
  ] as const)("names alarm %s, and homes again afterwards", async ([alarm, hal, code], context) => {
    const rig = await spraying(context);
    rig.emulator.firmware.hal = hal;
    await rig.arm.stop("fast");
    await rig.arm.settled(never);
    rig.emulator.firmware.panic(alarm);
    await eventually(() => rig.faults.length);
    await rig.clear();
    await expect(rig.arm.move(rig.swing)).rejects.toMatchObject({ code: "not-homed" });
    await rig.prepare();
    expect([rig.codes(), jointDistance(rig.actual(), rig.model.home) < 1e-5]).toEqual([[code], true]);
  });

  it.for(["restarted", "link-lost"])(
    "failure 2: stays still after a restart (%s), until Start homes it",
    async (code, context) => {
      const rig = await spraying(context);
      rig.host.sync();
      if (code === "restarted") rig.emulator.restart();
      else rig.server.inject({ type: "restart" });
      const stopped = rig.actual();
      await eventually(() => rig.faults.length && rig.links.port.connected);
      await rig.clear();
      expect([rig.codes(), await rig.closed(), jointDistance(rig.actual(), stopped) < 1e-9]).toEqual([
        [code],
        true,
        true,
      ]);
      await rig.prepare();
      expect(jointDistance(rig.actual(), rig.model.home)).toBeLessThan(1e-5);
    },
  );

  it("failure 3: notices a vanished adapter within a second, and on Clear ends the move that was left running", async (context) => {
    const rig = await spraying(context, "flood");
    rig.server.inject({ type: "unplug" });
    const unplugged = now();
    await expect(rig.arm.settled(never)).rejects.toMatchObject({ code: "link-lost" });
    expect(now() - unplugged).toBeLessThan(1);
    await expect(rig.gun.read()).rejects.toMatchObject({ code: "link-lost" });
    rig.server.inject({ type: "plug" });
    await resumes(rig);
    expect(await rig.closed()).toBe(true);
  });

  it("leaves a gantry that rests at the end of its checked move when the host is killed", async (context) => {
    const rig = await readyArm<GrblEmulator>(context, "grbl");
    await rig.arm.move(rig.swing);
    await rig.kill();
    await eventually(() => jointDistance(rig.actual(), endOf(rig.swing)) < 1e-5);
    await eventually(rig.still);
  });

  it.for([{ open: "flood" }, { open: "flood", close: "spindle" }])(
    "leaves a gripper on %o as it was after a stop",
    async (valve, context) => {
      const rig = await readyArm<GrblEmulator>(context, "grbl", { settings: { gripper: valve } });
      const gripper = rig.device.gripper as Gripper;
      const { hand } = rig.mechanism;
      for (const way of ["close", "open"] as const) {
        await gripper[way]();
        await gripper.settled(never);
        const { joints } = await rig.arm.read();
        await rig.arm.move(timePath("joint", [joints, endOf(rig.swing)], 0.02, 1));
        await rig.arm.stop("controlled");
        await rig.arm.settled(never);
        expect((await gripper.read()).state).toBe(way === "open" ? "open" : "holding");
        await eventually(() => hand.opening === (way === "open" ? hand.tool.stroke : 0));
      }
    },
  );
});
