import { describe, expect, it } from "vitest";
import { grip, index, makeCell, move, press, release, step } from "./fake-cell.ts";

describe("the dispatcher", () => {
  it("starts each step the moment its predecessors are confirmed, whatever the timetable says", async () => {
    const cell = makeCell([
      step(0, [move("left", 0, 1)]),
      step(1, [press]),
      { ...step(2, [move("right", 0, 1)], [0, 1]), plannedStart: 500 },
      step(3, [], [0]),
    ]);
    await cell.start("Complete");
    expect([0, 1, 2, 3].map((id) => cell.timeOf("step-started", id))).toEqual([0, 0, 3, 2.5]);
    expect([0, 1, 2, 3].map((id) => cell.timeOf("step-done", id))).toEqual([2.5, 3, 5.5, 2.5]);
    expect(cell.states()).toEqual(["Resetting", "Idle", "Starting", "Execute", "Completing", "Complete"]);
  });

  it("runs a step's commands in sequence across devices", async () => {
    const present = { type: "expect", sensor: "eye", value: true, where: "the infeed" };
    const cell = makeCell([step(0, [index(), present, grip(), move("left", 0, 1), release(), press])]);
    await cell.start("Complete");
    expect(cell.actuations().join()).toBe(
      "cell.prepare,belt.run,hand.close,left.move,hand.open,press.start seat-bearing",
    );
    expect(cell.clock.now()).toBeCloseTo(3 + 0.4 + 2.5 + 0.4 + 3);
    expect(cell.machine.state).toBe("ready");
  });

  it("makes a step wait for a device that another has, counting an arm and its gripper as one", async () => {
    const cell = makeCell([step(0, [press, move("left", 0, 1)]), step(1, [grip()]), step(2, [move("right", 0, 1)])]);
    await cell.start("Complete");
    expect([1, 2].map((id) => cell.timeOf("step-started", id))).toEqual([5.5, 0]);
  });

  it("does not deadlock on steps that use two devices in opposite orders", async () => {
    const cell = makeCell([step(0, [press, move("left", 0, 1)]), step(1, [move("left", 1, 0), press])]);
    await cell.start("Complete");
    expect(cell.floor.misuse).toEqual([]);
  });

  it("lists steps lazily, and lets any number flow past a slow one", async () => {
    let widest = 0;
    let done = 0;
    function* steps() {
      yield step(0, [press]);
      for (let id = 1; id < 5000; id++) {
        widest = Math.max(widest, id + 1 - done);
        yield step(id, [], id > 1 ? [id - 1] : []);
      }
    }
    const cell = makeCell(steps, { lookAhead: 4 });
    cell.controller.subscribe((event) => {
      if (event.type === "step-done") done++;
    });
    await cell.start("Complete");
    expect(widest).toBe(4);
    expect(cell.timeOf("step-done", 4999)).toBe(0);
  });

  it("counts deliveries, and runs the order again after Complete", async () => {
    const cell = makeCell([step(0, [press]), step(1, [], [0], "deliver"), step(2, [], [1], "deliver")]);
    await cell.start("Complete");
    expect(cell.events.flatMap(({ status }) => (status?.state === "Execute" ? status.good : []))).toEqual([0, 1, 2]);
    await cell.send("reset", "Idle");
    expect(cell.controller.status().good).toBe(0);
    await cell.send("start", "Complete");
    expect([cell.controller.status().good, cell.machine.cycles]).toEqual([2, 2]);
  });

  it("does not run the order again when Stop comes between its last step and Complete", async () => {
    const cell = makeCell([step(0, [press], [], "deliver")]);
    cell.floor.latency = () => 0.1;
    await cell.start("Completing");
    await cell.send("stop", "Stopped");
    await cell.start("Complete");
    expect([cell.controller.status().good, cell.machine.cycles]).toEqual([1, 1]);
  });

  it("completes an empty order", () => makeCell([]).start("Complete"));

  it.each([
    ["names a device that the cell lacks", [step(0, [move("third", 0, 1)])], "no arm third"],
    ["waits for a later step", [step(0, [], [1]), step(1, [])], "step 0 waits for 1"],
    ["skips an id", [step(0, []), step(2, [])], "step 2 is listed where 1"],
    [
      "fails while it is listed",
      function* () {
        yield step(0, []);
        throw new Error("no such cycle");
      },
      "no such cycle",
    ],
  ])("aborts, at every Start, on a plan that %s", async (_, steps, words) => {
    const cell = makeCell(steps);
    for (let attempt = 0; attempt < 2; attempt++) {
      await cell.start("Aborted");
      expect(cell.controller.status().alarms).toMatchObject([
        { code: "bad-plan", message: expect.stringContaining(words) },
      ]);
    }
  });
});

describe("subscribers", () => {
  it("can throw without harm to control or to each other", async () => {
    const errors = [];
    const cell = makeCell([step(0, [press])], { onSubscriberError: (error) => errors.push(error) });
    const heard = [];
    cell.controller.subscribe(() => {
      throw new Error("broken page");
    });
    cell.controller.subscribe((event) => heard.push(event));
    await cell.start("Complete");
    expect(heard).toEqual(cell.events);
    expect(errors).toHaveLength(heard.length);
  });

  it("can answer an event with a command, which takes effect at once", async () => {
    const cell = makeCell([step(0, [press])]);
    const answers = [];
    cell.controller.subscribe((event) => {
      if (event.status?.state === "Idle") cell.controller.command("start");
      if (event.type === "step-started") answers.push(cell.controller.command("hold"), cell.controller.command("hold"));
    });
    await cell.send("reset", "Held");
    expect([answers, cell.machine.cycles]).toEqual([[true, false], 0]);
    await cell.send("unhold", "Complete");
    expect(cell.machine.cycles).toBe(1);
  });

  it("hear nothing once they have left", async () => {
    const cell = makeCell([step(0, [press])]);
    const heard = [];
    const leave = cell.controller.subscribe((event) => {
      heard.push(event);
      leave();
    });
    await cell.start("Complete");
    expect(heard).toHaveLength(1);
  });
});

it("leaves no timer or listener behind on dispose, and commands no device", async () => {
  const cell = makeCell([step(0, [move("left", 0, 1), press])]);
  await cell.start();
  await cell.pass(1);
  const calls = [...cell.floor.calls];
  cell.controller.dispose();
  await cell.clock.run(() => false);
  expect(cell.clock.now()).toBe(2.5);
  expect([cell.floor.calls, cell.floor.waiters.size, cell.faultListeners.size]).toEqual([calls, 0, 0]);
  expect(cell.controller.command("stop")).toBe(false);
});
