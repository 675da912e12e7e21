import { describe, expect, it } from "vitest";
import { GEARBOX } from "../../support/cells.ts";
import { planned, Shift } from "../../support/shift.ts";

const gearbox = await planned(GEARBOX);
const { cell } = gearbox.task;

async function meeting(fault: string, policy?: object, count = 5) {
  const faults = [{ type: "mishap", fault, part: 2 }];
  const policies = policy ? { ...cell.faults, [fault]: { retries: 0, ...policy } } : cell.faults;
  const shift = new Shift(gearbox, { faults, cell: { ...cell, faults: policies } });
  await shift.order(count);
  await shift.goOn();
  return shift;
}

function expectMade(shift: Shift, good: number, scrapped: number) {
  const { stock, incidents } = shift.world;
  expect(incidents.kept).toEqual([]);
  expect({ ...stock.delivered, scrapped: stock.scrapped }).toEqual({ good, faulty: 0, scrapped });
  expect(shift.query("SELECT sum(good) AS good, sum(scrapped) AS scrapped FROM orders")).toEqual([{ good, scrapped }]);
}

const alarmsOf = (shift: Shift) => shift.query("SELECT code, reaction FROM alarms").map(Object.values);

describe("a fault in the cycle", () => {
  it.each([
    ["missed-grip", "retry", 0],
    ["machine-timeout", "scrap", 1],
    ["failed-inspection", "scrap", 1],
    ["empty-tray", "suspend", 0],
    ["blocked-exit", "suspend", 0],
  ])("%s is met by %s, and the order ends with its count unattended", async (fault, reaction, scrapped) => {
    const shift = await meeting(fault, undefined, 6);
    expect(await shift.reaches("Complete", "Held", "Aborted")).toMatchObject({ state: "Complete", good: 6, scrapped });
    expect(alarmsOf(shift)).toEqual([[fault, reaction]]);
    expectMade(shift, 6, scrapped);
  });

  it.each(["missed-grip", "machine-timeout"])(
    "%s can hold the cell, with what, where and what to do",
    async (fault) => {
      const shift = await meeting(fault, { otherwise: "hold" });
      const { alarms } = await shift.reaches("Held");
      expect(alarms).toMatchObject([{ code: fault, remedy: expect.stringMatching(/then Unhold\.$/) }]);
      expect(alarms[0].message).toContain(alarms[0].device);
      await shift.pass(60);
      expect(shift.status.state).toBe("Held");
      await shift.finish();
      expectMade(shift, 5, 0);
    },
  );

  it("a counted tray suspends the cell when it runs out, until it is restocked", async () => {
    const stations = cell.stations.map((one) => (one.name === "covers" ? { ...one, capacity: 3 } : one));
    const shift = new Shift(gearbox, { cell: { ...cell, stations } });
    await shift.order(5);
    await shift.goOn();
    expect((await shift.reaches("Suspended")).alarms).toMatchObject([{ code: "empty-tray", device: "covers" }]);
    await shift.kill();
    expect(shift.status.floor.stock).toEqual([{ tray: "covers", count: 0, capacity: 3 }]);
    await shift.goOn();
    await shift.reaches("Suspended");
    await expect(shift.act({ type: "restock", tray: "covers", count: 4 })).rejects.toThrow("from 0 to 3");
    await shift.act({ type: "restock", tray: "covers" });
    expect((await shift.reaches("Complete")).floor.stock[0].count).toBe(1);
    expectMade(shift, 5, 0);
  });
});

describe("an operator", () => {
  async function running(count: number) {
    const shift = new Shift(gearbox);
    await shift.order(count);
    await shift.goOn();
    await shift.until(({ good }) => good === 1);
    return shift;
  }

  it("runs the cell dry with finish-and-empty, and the order goes on later", async () => {
    const shift = await running(12);
    await shift.act({ type: "finish-and-empty" });
    const { good, floor } = await shift.reaches("Complete");
    expect(good).toBeLessThan(9);
    expect(floor).toMatchObject({ parts: [], orders: [{ count: 12, good }] });
    expectMade(shift, good, 0);
    await shift.finish();
    expectMade(shift, 12, 0);
  });

  it("queues, reorders and cancels orders, and the parts of a cancelled one are finished", async () => {
    const shift = await running(50);
    for (const count of [1, 2, 3]) await shift.order(count);
    await shift.act({ type: "move-order", id: 4, position: 0 });
    await shift.act({ type: "cancel-order", id: 3 });
    await shift.act({ type: "cancel-order", id: 1 });
    await shift.reaches("Complete");
    const orders = shift.query("SELECT id, state, good FROM orders ORDER BY ended");
    expect(orders).toMatchObject([
      { id: 3, state: "cancelled", good: 0 },
      { id: 1, state: "cancelled" },
      { id: 4, state: "done", good: 3 },
      { id: 2, state: "done", good: 1 },
    ]);
    expectMade(shift, orders[1].good + 4, 0);
  });

  it("scraps one part and takes another out by hand, and both are replaced", async () => {
    const shift = await running(6);
    const [first, second] = shift.status.floor.parts.map(({ serial }) => serial);
    await expect(shift.act({ type: "write-off", serial: first, how: "removed" })).rejects.toThrow("Hold or stop");
    shift.production.command("hold");
    await shift.reaches("Held");
    // Machines finish their cycles in a hold.
    await shift.pass(10);
    await shift.act({ type: "write-off", serial: first, how: "removed" });
    await shift.act({ type: "write-off", serial: second, how: "scrap" });
    await shift.finish();
    expectMade(shift, 6, 2);
    expect(shift.query("SELECT who, refusal IS NULL AS taken FROM commands WHERE command = 'write-off'")).toEqual(
      [0, 1, 1].map((taken) => ({ who: "tester", taken })),
    );
  });

  it("slows the arms with the override", async () => {
    const seconds = [];
    for (const percent of [100, 50]) {
      const shift = new Shift(gearbox);
      await shift.act({ type: "override", percent });
      await shift.order(1);
      await shift.finish();
      expectMade(shift, 1, 0);
      seconds.push(shift.query("SELECT sum(ended - started) AS time FROM steps WHERE kind = 'move'")[0].time);
    }
    expect(seconds[1] / seconds[0]).toBeCloseTo(2, 1);
  });
});

it("a journal that cannot be written holds the cell, and loses nothing", async () => {
  const shift = new Shift(gearbox);
  await shift.order(3);
  await shift.goOn();
  await shift.pass(30);
  shift.diskError = new Error("database or disk is full");
  expect((await shift.reaches("Held")).alarms).toMatchObject([{ code: "journal-unwritable" }]);
  const pose = shift.pose();
  await shift.goOn();
  await shift.reaches("Held");
  expect(shift.pose()).toEqual(pose);
  shift.diskError = undefined;
  await shift.finish();
  expectMade(shift, 3, 0);
  expect(shift.query("SELECT * FROM steps WHERE outcome IS NOT 'done'")).toEqual([]);
});

// The week benchmark has many more parts, and CELLWRIGHT_PARTS sets how many are made here.
it("with random faults, the journal's counts equal the world's", { tags: ["long"], timeout: 1_000_000 }, async () => {
  const count = Number(process.env.CELLWRIGHT_PARTS ?? 40);
  const faults = [{ type: "random", share: count < 1000 ? 0.4 : 0.05 }];
  const shift = new Shift(gearbox, { faults, seed: 5, jitter: 0.1 });
  await shift.order(count);
  await shift.finish();
  const { scrapped } = shift.world.stock;
  expectMade(shift, count, scrapped);
  expect(shift.query("SELECT status, count(*) AS n FROM parts GROUP BY status")).toEqual([
    { status: "good", n: count },
    { status: "scrapped", n: scrapped },
  ]);
  expect(new Set(alarmsOf(shift).map(([code]) => code)).size).toBe(5);
});
