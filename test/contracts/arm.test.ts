// What control relies on in the Arm port, asked of the simulated arm and of every driver alike.
import { describe, expect, it, type TestContext } from "vitest";
import { simulatedDevices } from "../../sim/devices/index.ts";
import { World } from "../../sim/world/world.ts";
import type { Arm } from "../../src/control/ports.ts";
import { realClock } from "../../src/control/real-clock.ts";
import { endOf, jointDistance, remainder, reversed, type Trajectory, timePath } from "../../src/motion/trajectory.ts";
import { virtualTime } from "../support/virtual.ts";
import { eventually, gearbox, never } from "../support/wire.ts";
import { armCell, type Family, readyArm } from "./arm-rigs.ts";

function simulated(context: TestContext) {
  virtualTime(context);
  const layout = armCell("ur");
  const world = new World(layout.cell, gearbox().part);
  const clock = realClock();
  const trail: number[][] = [];
  const actual = () => {
    world.advanceTo(clock.now());
    trail.push([...(world.arms.get("arm")?.joints ?? [])]);
    return trail[trail.length - 1];
  };
  const arm = simulatedDevices(world, clock).arms.get("arm") as Arm;
  const passes = (path: Trajectory, share: number) =>
    eventually(() => (remainder(path, actual(), Infinity)?.from ?? 0) >= share);
  return { ...layout, arm, actual, trail, passes, faults: [], prepare: async () => {} };
}

const driven = (family: Family) => (context: TestContext) => readyArm(context, family);
const SUBJECTS = {
  "the simulated arm": simulated,
  ar4: driven("ar4"),
  grbl: driven("grbl"),
  ur: driven("ur"),
};

describe.each(Object.entries(SUBJECTS))("the Arm port of %s", (name, make) => {
  const near = (arm: Arm, a: number[], b: number[]) => expect(jointDistance(a, b)).toBeLessThan(arm.tolerance ?? 0.002);
  // In millimetres. An AR4 has no queue, and each of its joints chases its own targets.
  const margin = name === "ar4" ? 2 : 0.1;

  it("accepts a move before it ends, refuses another meanwhile, and arrives by its path", async (context) => {
    const rig = await make(context);
    const { arm, swing } = rig;
    expect(await arm.read()).toMatchObject({ moving: false, fault: undefined });
    await arm.move(swing);
    expect((await arm.read()).moving).toBe(true);
    await expect(arm.move(swing)).rejects.toMatchObject({ device: "arm", code: "arm-busy" });
    const giveUp = new AbortController();
    const wait = arm.settled(giveUp.signal);
    giveUp.abort(new Error("no longer wanted"));
    await expect(wait).rejects.toThrow("no longer wanted");
    await arm.settled(never);
    const { joints, moving } = await arm.read();
    expect(moving).toBe(false);
    near(arm, joints, endOf(swing));
    near(arm, rig.actual(), endOf(swing));
    expect(rig.strayed(swing, rig.trail)).toBeLessThan(margin);
    expect(rig.faults).toEqual([]);
  });

  it("follows straight moves, and moves of no length, and refuses one that starts elsewhere", async (context) => {
    const rig = await make(context);
    const { arm, model } = rig;
    await expect(arm.move(reversed(rig.swing))).rejects.toMatchObject({ code: "off-path" });
    await arm.stop("fast");
    await arm.reset();
    const line = rig.straight([0.06, 0.03, -0.08]);
    for (const move of [timePath("joint", [model.home, model.home], 1e6, 1e6), line, reversed(line)]) {
      await arm.move(move);
      await arm.settled(never);
      near(arm, (await arm.read()).joints, endOf(move));
      near(arm, rig.actual(), endOf(move));
    }
    expect(rig.strayed(line, rig.trail)).toBeLessThan(margin);
    expect(rig.faults).toEqual([]);
  });

  it.for(["controlled", "fast"] as const)("rests on its path after a %s stop, and goes on", async (mode, context) => {
    const rig = await make(context);
    const { arm } = rig;
    const slow = timePath("joint", rig.swing.points, 0.1, rig.swing.acceleration);
    await arm.move(slow);
    await rig.passes(slow, 0.05);
    await arm.stop(mode);
    await arm.settled(never);
    near(arm, (await arm.read()).joints, rig.actual());
    // A fast stop aborts the cell, and Start comes before the next move.
    if (mode === "fast") await rig.prepare();
    const { joints, moving, fault } = await arm.read();
    expect({ moving, fault }).toEqual({ moving: false, fault: undefined });
    const rest = remainder(rig.swing, joints, arm.tolerance ?? 0.002) as Trajectory;
    expect(rest.from).toBeGreaterThan(0.04);
    expect(rest.from).toBeLessThan(0.9);
    await arm.move(rest);
    await arm.settled(never);
    near(arm, rig.actual(), endOf(slow));
    expect(rig.strayed(slow, rig.trail)).toBeLessThan(margin);
    expect(rig.faults).toEqual([]);
  });

  it("obeys a stop that overtakes the acceptance of its move", async (context) => {
    const rig = await make(context);
    const { arm } = rig;
    const slow = timePath("joint", rig.swing.points, 0.1, rig.swing.acceleration);
    await Promise.all([arm.move(slow), arm.stop("controlled")]);
    await arm.settled(never);
    expect(remainder(slow, rig.actual(), arm.tolerance ?? 0.002)?.from).toBeLessThan(0.5);
    expect(rig.faults).toEqual([]);
  });
});
