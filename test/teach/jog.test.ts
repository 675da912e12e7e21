// Manual motion, judged by where the simulated world's arm really is. Time is virtual, so the deadlines are exact.
import { Vector3 } from "three";
import { describe, expect, it, type TestContext } from "vitest";
import { parse } from "yaml";
import type { Devices } from "../../src/control/ports.ts";
import { ArmBody } from "../../src/motion/arm-body.ts";
import { jointDistance } from "../../src/motion/trajectory.ts";
import { textOf } from "../../src/teach/files/snapshot.ts";
import type { SentHold } from "../../src/teach/requests.ts";
import { editedCell, GEARBOX, load } from "../support/cells.ts";
import { plateCell } from "../support/plate-cell.ts";
import { virtualTime } from "../support/virtual.ts";
import { pause, wire } from "../support/wire.ts";
import { BENCH, sessionOn } from "./support.ts";

function watched(rig: ReturnType<typeof sessionOn>, joints: () => number[]) {
  const [arm] = rig.session.model.cell.arms;
  const { kinematics } = new ArmBody(arm);
  const tool = () => new Vector3(...kinematics.forward(joints()).position).multiplyScalar(1000);
  /** In seconds from now: when the arm last moved. */
  async function stopsAfter() {
    let [last, before] = [0, joints()];
    for (let time = 0.005; time < 0.6; time += 0.005) {
      await pause(0.005);
      if (jointDistance(joints(), before) > 1e-9) last = time;
      before = joints();
    }
    return last;
  }
  const up: SentHold = { type: "axis", arm: arm.name, axis: 2, sign: 1, frame: "world" };
  return { ...rig, arm: arm.name, joints, tool, stopsAfter, up };
}

function simulated(context: TestContext, folder = BENCH, speed = 1) {
  virtualTime(context);
  const rig = sessionOn(folder, undefined, speed);
  return watched(rig, () => rig.plant.frame().arms[0].joints);
}

/** The bench's AR4 behind its driver and its emulator, with a guard on an I/O module. */
async function emulated(context: TestContext) {
  const { cell, part } = load(BENCH);
  const io = { inputs: { guard: { discrete: 0 } }, outputs: { lamp: { coil: 0 } }, watchdog: "waived" };
  const wired = await wire(context, {
    ...{ cell, part, virtual: true },
    links: { teensy: { type: "serial" }, io: { type: "modbus-tcp" } },
    devices: {
      io: { driver: "modbus-io", link: "io", ...io },
      arm: { driver: "ar4", link: "teensy", homing: "1034125" },
    },
  });
  wired.wires.set("guard", true);
  await wired.connect();
  const devices: Devices = {
    ...{ arms: new Map([["arm", wired.devices.arm.arm]]), signals: wired.signals },
    ...{ grippers: new Map(), guns: new Map(), conveyors: new Map(), machines: new Map() },
    ...{ interlocks: [{ signal: "guard", kind: "guard" }], clear: wired.clear, prepare: wired.prepare },
    onFault: () => () => {},
  };
  const frame = () => {
    wired.host.sync();
    return wired.world.frame();
  };
  const rig = sessionOn(BENCH, {
    devices,
    clock: wired.clock,
    frame,
    signals: { inputs: ["guard"], outputs: ["lamp"] },
  });
  return { ...watched(rig, () => frame().arms[0].joints), wired };
}

async function stopsInTime({ hold, manual, link, joints, stopsAfter, up, arm }: ReturnType<typeof watched>) {
  const ends = { release: () => manual.release(), loss: () => Object.assign(link, { up: false }) };
  for (const [how, end] of Object.entries(ends)) {
    for (const [i, action] of [
      up,
      { type: "joint", arm, joint: 0, sign: how === "loss" ? 1 : -1 } as const,
    ].entries()) {
      for (const after of [0.231, 0.377, 0.713]) {
        link.up = true;
        const [before, over] = [joints(), hold(i === 0 && how === "loss" ? { ...up, sign: -1 } : action)];
        await pause(after);
        expect(jointDistance(joints(), before)).toBeGreaterThan(0.001);
        end();
        expect(await stopsAfter(), `${how} of ${action.type} after ${after} s`).toBeLessThan(0.2);
        manual.release();
        expect(await over).toEqual({ id: expect.any(Number), finished: false });
      }
    }
  }
  link.up = true;
}

describe("jogging a simulated arm", () => {
  it("moves nothing before Enable, nor on echoes that are too old", async (context) => {
    const { hold, manual, link, joints, up } = simulated(context);
    const home = joints();
    await expect(hold(up)).rejects.toThrow(/Press Enable/);
    await manual.enable();
    link.delay = 150;
    expect(await hold(up)).toMatchObject({ finished: false });
    expect(joints()).toEqual(home);
  });

  it("stops within 200 ms of a release or a lost connection", async (context) => {
    const rig = simulated(context, GEARBOX);
    await rig.manual.enable();
    await stopsInTime(rig);
  });

  it("keeps the tool to 250 mm/s, even on an arm that could brake from far more", async (context) => {
    const brisk = editedCell(BENCH, {
      "cell.yaml": [
        ["speed: 80", "speed: 100\n    acceleration: 9000\n    linearSpeed: 2000\n    linearAcceleration: 30000"],
      ],
    });
    const { hold, manual, tool, arm, up } = simulated(context, brisk);
    await manual.enable();
    for (const action of [{ ...up, step: 50 }, { type: "joint", arm, joint: 0, sign: 1, step: 40 } as const]) {
      let [fastest, before, over] = [0, tool(), false];
      void hold(action).then(() => (over = true));
      for (; !over; before = tool()) {
        await pause(0.01);
        fastest = Math.max(fastest, tool().distanceTo(before) / 0.01);
      }
      expect(fastest).toBeLessThanOrEqual(250);
      expect(fastest).toBeGreaterThan(action.type === "joint" ? 240 : 200);
    }
  });

  it("steps along the world's, a frame's and the tool's axes, and turns about the tool point", async (context) => {
    const { hold, manual, tool, arm } = simulated(context, BENCH, 20);
    await manual.enable();
    // The tray is turned half round, and the tool points down.
    for (const [frame, axis, moved] of [
      ["world", 0, [10, 0, 0]],
      ["bushes", 1, [0, -10, 0]],
      [undefined, 2, [0, 0, -10]],
      ["world", 3, [0, 0, 0]],
    ] as const) {
      const before = tool();
      expect(await hold({ type: "axis", arm, frame, axis, sign: 1, step: 10 })).toMatchObject({ finished: true });
      expect(
        tool()
          .sub(before)
          .distanceTo(new Vector3(...moved)),
      ).toBeLessThan(0.001);
    }
  });

  it("refuses a step into the bench, stops a hold just short of it, and creeps only when told to", async (context) => {
    const { hold, manual, tool, up } = simulated(context, BENCH, 20);
    const down = { ...up, sign: -1 } as const;
    await manual.enable();
    const { z } = tool();
    expect(await hold({ ...down, step: 230 })).toMatchObject({ refusal: 'The finger would hit "bench".' });
    expect(tool().z).toBe(z);
    expect(await hold(down)).toMatchObject({ refusal: 'The finger would hit "bench".' });
    // The fingertips reach 6 mm past the tool point.
    const gap = tool().z - 756;
    expect(gap > 0 && gap < 1).toBe(true);
    expect(await hold({ ...down, step: gap - 0.1, unchecked: true })).toMatchObject({ finished: true });
    expect((await hold(up))?.refusal).toMatch(/is against "bench".*creep/);
    const began = performance.now();
    await hold({ ...up, step: 20, unchecked: true });
    expect(20 / ((20 * (performance.now() - began)) / 1000)).toBeLessThan(10);
    expect(await hold({ type: "home", arm: "arm" })).toMatchObject({ finished: true });
    expect(manual.status).toMatchObject({ mode: "ready", fault: undefined });
  });

  it("previews reach and collision without moving, and carries what it grips clear of things", async (context) => {
    const { session, hold, command, manual, plant, arm, up } = simulated(context, BENCH, 20);
    const { jogger, model } = session;
    const { pose, approach } = model.spots.find(({ name }) => name === "press");
    const lower = (by: number) => ({ ...pose, position: pose.position.with(2, pose.position[2] - by) });
    expect(jogger.preview(arm, pose)).toEqual({ joints: expect.any(Array), problem: undefined });
    expect(jogger.preview(arm, lower(0.008)).problem).toBe('The finger would hit "press".');
    expect(jogger.preview(arm, lower(-2))).toEqual({ problem: "That is out of the arm's reach." });
    await manual.enable();
    await command({ type: "present", station: "press" });
    expect(await hold({ type: "pose", arm, pose, via: approach })).toMatchObject({ finished: true });
    await jogger.gripper(arm, true);
    await hold({ ...up, step: 10 });
    expect(plant.frame().items.filter(({ carrier }) => carrier)).toMatchObject([{ kind: "link", carrier: { arm } }]);
    expect(await hold({ ...up, sign: -1, step: 12 })).toMatchObject({ refusal: 'The link would hit "press".' });
  });

  it("sprays only while it is held", async (context) => {
    const { hold, manual, link, plant } = simulated(context, plateCell());
    const open = async () => (await plant.devices.guns.get("painter")?.read())?.open;
    await manual.enable();
    const over = hold({ type: "spray", arm: "painter" });
    await pause(0.5);
    expect(await open()).toBe(true);
    link.up = false;
    await pause(0.11);
    expect(await open()).toBe(false);
    await over;
  });
});

describe("an AR4, through its driver and its emulator", () => {
  it("homes only on Enable, stops within 200 ms, records where it is, and obeys the guard", async (context) => {
    const rig = await emulated(context);
    const { session, hold, command, manual, joints, tool, stopsAfter, wired, arm, up } = rig;
    const rest = joints();
    wired.wires.set("guard", false);
    await pause(1);
    await manual.enable();
    expect([manual.status.mode, joints()]).toEqual(["off", rest]);
    expect(manual.status.fault).toMatch(/guard/);
    await expect(session.jogger.output("lamp", true)).rejects.toThrow(/Press Enable/);
    wired.wires.set("guard", true);
    await pause(1);
    await manual.enable();
    expect(manual.status).toMatchObject({ mode: "ready", fault: undefined });
    await session.jogger.output("lamp", true);
    await pause(0.2);
    expect(wired.wires.get("lamp")).toBe(true);

    await stopsInTime(rig);

    // Each of these is inside the firmware's dead band, and together they are not.
    const { x } = tool();
    for (let i = 0; i < 20; i++) await hold({ ...up, axis: 0, step: 0.1 });
    expect(Math.abs(tool().x - x - 2)).toBeLessThan(0.6);

    const { pose, approach } = session.model.spots.find(({ name }) => name === "press");
    expect(await hold({ type: "pose", arm, pose, via: approach })).toMatchObject({ finished: true });
    await hold({ ...up, axis: 0, step: 2 });
    await command({ type: "record", as: "pose", arm, station: "press" });
    const { at, joints: taught } = parse(textOf(session.draft.files.get("parts/link.yaml"))).taught.press;
    expect(new Vector3(...at).add(new Vector3(10, -390, 840)).distanceTo(tool())).toBeLessThan(0.5);
    expect(new Vector3(...at).distanceTo(new Vector3(2, 0, 10))).toBeLessThan(1);
    expect(
      jointDistance(
        taught.arm,
        joints().map((q) => (q * 180) / Math.PI),
      ),
    ).toBeLessThan(0.1);

    const over = hold(up);
    await pause(0.3);
    wired.wires.set("guard", false);
    expect(await stopsAfter()).toBeLessThan(0.2);
    await over;
    wired.wires.set("guard", true);
    await pause(1);
    await expect(hold(up)).rejects.toThrow(/Press Enable/);
  });
});
