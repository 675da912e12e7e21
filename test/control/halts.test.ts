import { describe, expect, it } from "vitest";
import { grip, index, makeCell, move, press, release, step } from "./fake-cell.ts";

const HALTS = [
  { command: "hold", rest: "Held", mode: "controlled", resume: (cell, to) => cell.send("unhold", to) },
  { command: "suspend", rest: "Suspended", mode: "controlled", resume: (cell, to) => cell.send("unsuspend", to) },
  { command: "stop", rest: "Stopped", mode: "controlled", resume: (cell, to) => cell.start(to), announcedAgain: true },
  { command: "abort", rest: "Aborted", mode: "fast", resume: (cell, to) => cell.start(to), announcedAgain: true },
];

describe.each(HALTS)("$command", ({ command, rest, mode, resume, announcedAgain }) => {
  it("brings everything to rest in mid-move, and the cell goes on from there", async () => {
    const cell = makeCell([step(0, [grip(), move("left", 0, 1), release()]), step(1, [index()]), step(2, [press])]);
    await cell.start();
    await cell.pass(1.4);
    cell.gun.spraying = true;
    await cell.send(command, rest);
    expect(cell.floor.calls).toContain(`left.stop ${mode}`);
    expect(cell.clock.now()).toBeCloseTo(mode === "fast" ? 1.525 : 1.9);
    expect(cell.left.joints[0]).toBeCloseTo(mode === "fast" ? 0.40625 : 0.5);
    expect([cell.left.busy, cell.belt.busy, cell.gun.spraying, cell.hand.state]).toEqual([
      false,
      false,
      false,
      "holding",
    ]);

    const calls = cell.floor.calls.length;
    await cell.pass(1000);
    expect([cell.state(), cell.floor.calls.length, cell.machine.state]).toEqual([rest, calls, "done"]);

    await resume(cell, "Complete");
    expect([cell.left.joints[0], cell.machine.cycles, cell.floor.misuse]).toEqual([1, 1, []]);
    expect(cell.belt.position).toBeCloseTo(3, 9);
    expect(cell.ids("step-started")).toEqual(announcedAgain ? [0, 1, 2, 0, 1, 2] : [0, 1, 2]);
    expect(cell.ids("step-done").sort()).toEqual([0, 1, 2]);
  });

  it("leaves the same result whenever it comes, on a slow link and a belt that lags", async () => {
    const run = async (moment) => {
      const cell = makeCell([step(0, [grip(), move("left", 0, 0.2), release()]), step(1, [index()]), step(2, [press])]);
      cell.floor.latency = () => 0.05;
      cell.belt.lag = 0.02;
      await cell.start();
      await cell.pass(moment);
      if (cell.state() === "Execute") {
        await cell.send(command, rest);
        expect([cell.left.busy, cell.belt.busy, cell.hand.busy]).toEqual([false, false, false]);
        await resume(cell, "Complete");
      }
      expect([cell.left.joints[0], cell.machine.cycles, cell.hand.state, cell.floor.misuse]).toEqual([
        0.2,
        1,
        "open",
        [],
      ]);
      return cell.belt.position;
    };
    const undisturbed = await run(100);
    for (let moment = 0.003; moment < 3.6; moment += 0.17) {
      // Only a sensor reached, or an overrun ended, while the stop is on its way can shift the part at all.
      const critical = Math.abs(moment - 2.02) < 0.1 || Math.abs(moment - 3.02) < 0.1;
      expect(Math.abs((await run(moment)) - undisturbed), `at ${moment} s`).toBeLessThan(critical ? 0.11 : 0.021);
    }
  });
});

describe("a halt", () => {
  it.each([
    ["left.move", move("left", 0, 1), "left"],
    ["belt.run", index(), "belt"],
  ])("that overtakes %s on the link is repeated", async (slow, command, device) => {
    const cell = makeCell([step(0, [command])]);
    cell.floor.latency = (call) => (call === slow ? 0.5 : 0);
    await cell.start();
    await cell.pass(0.1);
    await cell.send("hold", "Held");
    expect([cell.clock.now() >= 1, cell[device].busy]).toEqual([true, false]);
    await cell.send("unhold", "Complete");
  });

  it("brakes harder when Abort follows Hold", async () => {
    const cell = makeCell([step(0, [move("left", 0, 1)])]);
    await cell.start();
    await cell.pass(1);
    await cell.send("hold", "Holding");
    await cell.send("abort", "Aborted");
    expect(cell.floor.calls.filter((call) => call.startsWith("left.stop"))).toEqual([
      "left.stop controlled",
      "left.stop fast",
    ]);
  });

  it("cancels homing, which Unhold then does again before any step", async () => {
    const cell = makeCell([step(0, [move("left", 0, 1)])]);
    cell.homing.seconds = 240;
    await cell.start("Starting");
    await cell.pass(100);
    await cell.send("hold", "Held");
    expect(cell.homing.finished).toBe(0);
    await cell.send("unhold", "Execute");
    expect([cell.homing.finished, cell.timeOf("step-started", 0)]).toEqual([1, 340]);
    await cell.send("hold", "Held");
    await cell.send("unhold", "Complete");
    expect(cell.homing.finished).toBe(1);
  });

  it("does not miss a short pulse of the sensor while the belt brakes", async () => {
    const cell = makeCell([step(0, [index()])]);
    Object.assign(cell.belt, { lag: 0.3, pitch: 0.05 });
    await cell.start();
    await cell.pass(2.07);
    await cell.send("hold", "Held");
    cell.belt.edge = 100;
    await cell.send("unhold", "Complete");
    expect(cell.belt.position).toBeCloseTo(3.07);
  });
});

it("runs the overrun of an index whose sensor already reads right", async () => {
  const cell = makeCell([step(0, [index(false)])]);
  await cell.start("Complete");
  expect(cell.belt.position).toBe(1);
});
