import { describe, expect, it } from "vitest";
import { DeviceFault } from "../../src/control/ports.ts";
import { grip, index, makeCell, move, press, release, step } from "./fake-cell.ts";

const never = () => new Promise(() => {});
const linkLost = (device) => new DeviceFault(device, "link-lost", `${device} does not answer.`, "Check its cable.");
const unplugged = (device) => () => Promise.reject(linkLost(device));
const present = { type: "expect", sensor: "eye", value: true, where: "the infeed" };
const at = (seconds, change) => (cell) => cell.floor.later(seconds, () => change(cell));
const set = (device, fields) => (cell) => Object.assign(cell[device], fields);
const breaks = (call, instead) => (cell) => cell.floor.broken.set(call, instead);

describe("a fault aborts the cell with its own alarm, and the step is not done", () => {
  it.each([
    ["left not-at-start", [move("left", 0.5, 1)], () => {}],
    ["left not-at-start", [move("left", 0, 1)], set("left", { joints: [Number.NaN, 0] })],
    ["left not-at-end", [move("left", 0, 1)], at(1, (cell) => cell.left.stop("fast"))],
    ["left not-at-end", [move("left", 0, 1)], breaks("left.move", () => {})],
    ["left arm-fault", [move("left", 0, 1)], set("left", { fault: "brake on" })],
    ["left arm-fault", [move("left", 0, 1)], at(1, set("left", { fault: "following error" }))],
    ["left missed-grip", [grip()], set("hand", { finds: false })],
    ["left lost-part", [grip(), move("left", 0, 1)], at(1, set("hand", { state: "empty" }))],
    ["left lost-part", [grip(), press, release()], at(1, set("hand", { state: "empty" }))],
    ["left not-released", [grip(), release()], breaks("hand.open", () => {})],
    ["press machine-fault", [press], set("machine", { outcome: "fault" })],
    ["press cycle-lost", [press], set("machine", { outcome: "ready" })],
    ["press machine-not-ready", [press], set("machine", { state: "done" })],
    ["eye unexpected-sensor", [present], () => {}],
    ["belt link-lost", [index()], breaks("belt.run", unplugged("belt"))],
    ["left device-error", [move("left", 0, 1)], breaks("left.move", () => Promise.reject(new TypeError("oops")))],
    ["left timeout", [move("left", 0, 1)], (cell) => Object.assign(cell.floor, { slowness: () => 6 })],
    ["left timeout", [grip()], (cell) => Object.assign(cell.floor, { slowness: () => 20 })],
    ["press timeout", [press], set("machine", { seconds: 1000 })],
    ["belt timeout", [index()], set("belt", { edge: 1000 })],
    ["cell timeout", [], set("homing", { seconds: 1000 })],
  ])("%s (%#)", async (alarm, commands, spoil) => {
    const cell = makeCell([step(0, commands)]);
    spoil(cell);
    await cell.start("Aborted");
    expect([cell.alarms(), cell.ids("step-done"), cell.floor.misuse]).toEqual([[alarm], [], []]);
    expect([cell.left.busy, cell.belt.busy]).toEqual([false, false]);
  });
});

describe("deadlines", () => {
  it.each([
    ["left.move", [move("left", 0, 1)], 12.5],
    ["left.read", [move("left", 0, 1)], 12.5],
    ["hand.close", [grip()], 6.2],
    ["press.start", [press], 14],
    ["press.acknowledge", [press], 14],
    ["belt.run", [index()], 14],
    ["belt.stop", [index()], 14],
    ["signals.read", [present], 5],
  ])("end a wait for %s that is never answered", async (call, commands, time) => {
    const cell = makeCell([step(0, commands)]);
    cell.controller.subscribe((event) => event.type === "step-started" && cell.floor.broken.set(call, never));
    await cell.start();
    await cell.pass(15);
    expect(cell.controller.status().alarms[0].time).toBeCloseTo(time);
    cell.floor.broken.clear();
    await cell.reach("Aborted");
    await cell.send("clear", "Stopped");
  });

  it("begin anew with each of a device's commands", async () => {
    const cell = makeCell([
      step(
        0,
        Array.from({ length: 10 }, (_, turn) => move("left", turn, turn + 1)),
      ),
    ]);
    cell.floor.later(22, () => cell.floor.broken.set("left.move", never));
    await cell.start("Aborted");
    expect(cell.controller.status().alarms[0]).toMatchObject({ code: "timeout", time: 9 * 2.5 + 12.5 });
  });

  it("end a Clear that is never answered", async () => {
    const cell = makeCell([]);
    cell.floor.broken.set("cell.clear", never);
    await cell.send("abort", "Aborted");
    await cell.send("clear", "Aborted");
    expect(cell.alarms()).toEqual(["cell timeout"]);
  });

  it.each([
    [1, "Aborted"],
    [20, "Complete"],
  ])("with the grace scaled by %i end a run on a slow link in %s", async (graceScale, state) => {
    const cell = makeCell([step(0, [move("left", 0, 1)])], { graceScale });
    cell.floor.latency = (call) => (call === "left.move" ? 10 : 0);
    await cell.start(state);
  });
});

describe("a stop that is not confirmed", () => {
  async function running() {
    const cell = makeCell([step(0, [move("left", 0, 1)]), step(1, [index()])]);
    await cell.start();
    await cell.pass(1);
    cell.gun.spraying = true;
    return cell;
  }

  it.each(["belt.stop", "gun.close"])("keeps the cell in Aborting while %s has no effect", async (call) => {
    const cell = await running();
    cell.floor.broken.set(call, () => {});
    await cell.send("stop", "Aborting");
    await cell.pass(30);
    expect([cell.state(), cell.alarms()]).toEqual(["Aborting", [`${call.split(".")[0]} stop-unconfirmed`]]);
    cell.floor.broken.clear();
    await cell.reach("Aborted");
    expect([cell.belt.busy, cell.gun.spraying, cell.states().includes("Stopped")]).toEqual([false, false, false]);
  });

  it.each([
    ["refuses", unplugged("gun")],
    ["never answers", never],
  ])("does not keep the others from being told when one device %s", async (_, instead) => {
    const cell = await running();
    cell.floor.broken.set("gun.close", instead);
    cell.controller.command("hold");
    await cell.pass(0.6);
    expect([cell.left.busy, cell.belt.busy, cell.state() === "Held"]).toEqual([false, false, false]);
  });

  it("from a device out of reach ends in Aborted, and Clear fails until it confirms", async () => {
    const cell = await running();
    for (const call of ["belt.stop", "belt.read"]) cell.floor.broken.set(call, unplugged("belt"));
    await cell.send("stop", "Aborted");
    expect(cell.alarms()).toEqual(["belt link-lost", "belt stop-unconfirmed"]);
    await cell.send("clear", "Aborted");
    expect(cell.states()).not.toContain("Stopped");
    cell.floor.broken.clear();
    await cell.start("Complete");
    expect(cell.belt.position).toBeCloseTo(3);
  });

  it("after the sensor makes the part's position an alarm, and the belt runs no further", async () => {
    const cell = await running();
    for (const call of ["belt.stop", "belt.read"]) cell.floor.broken.set(call, unplugged("belt"));
    await cell.send("abort", "Aborted");
    await cell.pass(1.5);
    cell.floor.broken.clear();
    await cell.start("Aborted");
    expect(cell.alarms()).toEqual(["belt belt-position-lost"]);
    await cell.start("Complete");
    expect(cell.floor.calls.filter((call) => call === "belt.run")).toHaveLength(1);
  });
});

describe("after a fault", () => {
  it("an arm that was pushed off its path is not moved", async () => {
    const cell = makeCell([step(0, [move("left", 0, 1)])]);
    await cell.start();
    await cell.pass(1);
    await cell.send("hold", "Held");
    cell.left.joints[1] += 0.05;
    await cell.send("unhold", "Aborted");
    expect([cell.alarms(), cell.actuations()]).toEqual([["left off-path"], ["cell.prepare", "left.move"]]);
  });

  it("a missed grip names what and where, and is tried again from open", async () => {
    const cell = makeCell([step(0, [grip()])]);
    cell.hand.finds = false;
    await cell.start("Aborted");
    expect(cell.controller.status().alarms[0].message).toContain("the housing at the infeed");
    cell.hand.finds = true;
    await cell.start("Complete");
    expect(cell.floor.calls.filter((call) => call.startsWith("hand"))).toEqual([
      "hand.close",
      "hand.open",
      "hand.close",
    ]);
  });

  it("Clear resets a faulted arm and machine", async () => {
    const cell = makeCell([step(0, [press])]);
    cell.machine.outcome = "fault";
    await cell.start("Aborted");
    cell.left.fault = "protective stop";
    await cell.send("clear", "Stopped");
    expect([cell.alarms(), cell.left.fault, cell.machine.state]).toEqual([[], undefined, "ready"]);
  });

  it("a machine that took a start whose answer was lost is not started again", async () => {
    const cell = makeCell([step(0, [press])]);
    cell.floor.broken.set("press.start", () => {
      cell.machine.start();
      throw linkLost("press");
    });
    await cell.start("Aborted");
    await cell.pass(10);
    await cell.start("Complete");
    expect(cell.machine.cycles).toBe(1);
  });

  it("between calls, the device's code and remedy are latched once, in any state", async () => {
    const cell = makeCell([]);
    await cell.pass(7);
    for (const listener of [...cell.faultListeners, ...cell.faultListeners]) listener(linkLost("io"));
    await cell.reach("Aborted");
    expect(cell.events.at(-1).status.alarms).toEqual([
      { time: 7, device: "io", code: "link-lost", message: "io does not answer.", remedy: "Check its cable." },
    ]);
  });
});

describe("an interlock", () => {
  it.each([
    ["stop", false, "e-stop"],
    ["door", false, "guard-open"],
    ["stop", new Error("no reply"), "e-stop-unreadable"],
    ["door", new Error("no reply"), "guard-unreadable"],
  ])("%s reading %s aborts with %s, and needs Clear, Reset and Start", async (name, value, code) => {
    const cell = makeCell([step(0, [move("left", 0, 1)])]);
    for (let trip = 0; trip < 2; trip++) {
      await cell.start();
      await cell.pass(0.5);
      cell.set(name, value);
      await cell.reach("Aborted");
      expect(cell.alarms()).toEqual([`${name} ${code}`]);
      await cell.send("clear", "Aborted");
      expect(cell.alarms()).toEqual([`${name} ${code}`]);
      const calls = cell.floor.calls.length;
      cell.set(name, true);
      await cell.pass(100);
      expect([cell.state(), cell.floor.calls.length]).toEqual(["Aborted", calls]);
    }
    await cell.start("Complete");
  });

  it("is read afresh on Start, before anything is prepared", async () => {
    const cell = makeCell([step(0, [press])]);
    cell.floor.broken.set("signals.read", (name) => name !== "door");
    await cell.start("Aborted");
    expect([cell.alarms(), cell.actuations()]).toEqual([["door guard-open"], []]);
  });
});
