import { describe, expect, it, type TestContext } from "vitest";
import type { Gripper } from "../../../src/control/ports.ts";
import { armCell } from "../../contracts/arm-rigs.ts";
import { eventually, never, wire } from "../../support/wire.ts";

async function board(context: TestContext, settings = {}) {
  const inputs = { eye: { pin: 2, invert: true }, held: { pin: 3 } };
  const rig = await wire(context, {
    cell: armCell("ar4").cell,
    virtual: true,
    links: { port: { type: "serial" } },
    devices: {
      nano: { driver: "ar4-gripper", link: "port", arm: "arm", inputs, outputs: { lamp: { pin: 8 } }, ...settings },
    },
  });
  await rig.start();
  const gripper = rig.devices.nano.gripper as Gripper;
  const stroke = async (way: "open" | "close") => {
    await gripper[way]();
    await gripper.settled(never);
    return (await gripper.read()).state;
  };
  return { ...rig, gripper, stroke, hand: rig.world.arms.get("arm")?.hand };
}

describe("the AR4's gripper board", () => {
  it("takes closed fingers to be holding, unless it has a sensor", async (context) => {
    const [blind, sensing] = await Promise.all([board(context), board(context, { sensor: "held" })]);
    expect((await blind.gripper.read()).state).toBe("open");
    expect([await blind.stroke("close"), await sensing.stroke("close")]).toEqual(["holding", "empty"]);
    blind.host.sync();
    expect(blind.hand?.opening).toBe(0);
    expect(await blind.stroke("open")).toBe("open");
  });

  it("failure 1: gives each pin its own level, even when replies come twice", async (context) => {
    const rig = await board(context);
    rig.servers.port.inject({ type: "duplicate", count: Infinity, after: 0.002 });
    rig.wires.set("eye", true);
    await rig.signals.waitFor("eye", true, never);
    await rig.signals.write("lamp", true);
    const scans = rig.sent.length + 30;
    await eventually(async () => {
      expect([await rig.signals.read("eye"), await rig.signals.read("held")]).toEqual([true, false]);
      return rig.sent.length > scans;
    });
    expect([rig.wires.get("lamp"), await rig.signals.read("lamp")]).toEqual([true, true]);
    await expect(rig.signals.write("eye", true)).rejects.toMatchObject({ code: "no-such-signal" });
    expect(rig.faults).toEqual([]);
  });

  it("answers for a pin only from a scan made after the question", async (context) => {
    const { wires, signals } = await board(context);
    for (const level of [true, false, true]) {
      wires.set("eye", level);
      expect(await signals.read("eye")).toBe(level);
    }
  });

  it("reports a reset as a dropped part, and never again as holding", async (context) => {
    const rig = await board(context);
    await rig.stroke("close");
    rig.emulators.nano.restart();
    await eventually(() => rig.faults.length);
    await expect(rig.gripper.read()).rejects.toMatchObject({ device: "nano" });
    await rig.clear();
    expect((await rig.gripper.read()).state).toBe("open");
  });

  it("names a reset that is over before the next request", async (context) => {
    const rig = await board(context, { bootTime: 0.5, inputs: {} });
    await rig.stroke("close");
    rig.emulators.nano.restart();
    rig.emulators.nano.step(1);
    await eventually(() => rig.faults.length);
    expect(rig.faults[0]).toMatchObject({ code: "board-reset", message: expect.stringContaining("dropped") });
  });

  it("failure 8: does not reopen its port after a silence, which would drop the part", async (context) => {
    const rig = await board(context);
    await rig.stroke("close");
    rig.servers.port.inject({ type: "unplug" });
    await eventually(() => rig.faults.length);
    await expect(rig.signals.read("eye")).rejects.toMatchObject({ code: "link-lost" });
    rig.servers.port.inject({ type: "plug" });
    await rig.clear();
    await rig.prepare();
    expect([(await rig.gripper.read()).state, rig.hand?.opening]).toEqual(["holding", 0]);
  });
});
