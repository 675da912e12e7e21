import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { PaceMeter } from "../../../src/server/pace.ts";
import { ROOT } from "../../support/cli.ts";
import { planned, Shift } from "../../support/shift.ts";

const BENCH = join(ROOT, "cells/bench");

describe("learned durations", () => {
  it("agree with the journal's steps, outlast a kill, and go into the next order's plan", async () => {
    const bench = await planned(BENCH);
    const shift = new Shift(bench, { jitter: 0.1 });
    const press = shift.world.machines.get("press");
    const start = press.start.bind(press);
    press.start = (operation, seconds) => start(operation, seconds + 3);
    await shift.order(12);
    await shift.goOn();
    await shift.clock.run(() => shift.status.good === 3 && press.secondsLeft > 0);
    shift.production.command("hold");
    await shift.pass(100);
    await shift.finish();
    const times = shift
      .query("SELECT ended - started AS time FROM steps WHERE device = 'press' AND time < 50")
      .map(({ time }) => time);
    const mean = times.reduce((sum, time) => sum + time) / times.length;
    const variance = times.reduce((sum, time) => sum + (time - mean) ** 2, 0) / times.length;
    const learned = "SELECT samples, mean, variance, adopted FROM durations WHERE key LIKE 'press:%'";
    expect(shift.query(learned)).toEqual([
      { samples: 11, mean: expect.closeTo(mean, 4), variance: expect.closeTo(variance, 4), adopted: null },
    ]);

    await shift.kill();
    await shift.order(2);
    await shift.finish();
    const allowed = shift
      .query("SELECT planned FROM steps WHERE device = 'press' ORDER BY id")
      .map((row) => row.planned);
    expect([allowed[0], allowed.at(-1)]).toEqual([2, expect.closeTo(mean, 2)]);
    expect(shift.query("SELECT key FROM durations WHERE adopted IS NOT NULL")).toHaveLength(1);
  });

  it("forecast an order's end: near the 50 % figure, and within the 95 % one", async () => {
    const shift = new Shift(await planned(BENCH), { jitter: 0.4, seed: 3 });
    await shift.order(40);
    await shift.goOn();
    const [began, status] = [await shift.until(({ good }) => good === 20).then(() => shift.clock.now()), shift.status];
    const [{ remaining, at95 }] = new PaceMeter(status, began).forecast(began);
    await shift.reaches("Complete");
    const took = shift.clock.now() - began;
    expect(took).toBeLessThan(at95);
    expect(at95).toBeLessThan(1.08 * remaining);
    expect(Math.abs(took / remaining - 1)).toBeLessThan(0.04);
  });
});

it("the waiting orders are sequenced for either goal, and the two agree", async () => {
  const shift = new Shift(await planned(BENCH));
  for (const count of [30, 5, 12]) await shift.order(count);
  await expect(shift.act({ type: "sequence-orders" })).rejects.toThrow("a limit or a confidence");
  await shift.act({ type: "sequence-orders", confidence: 0.9 });
  const { orders, sequenced } = shift.status.floor;
  expect(orders.map(({ count }) => count)).toEqual([5, 12, 30]);
  const total = (of: (left, waiting: number) => number) =>
    orders.reduce((sum, { left }, i) => sum + of(left, 3 - i), 0);
  const deviation = Math.sqrt(total(({ variance }, waiting) => waiting ** 2 * variance));
  expect(sequenced.limit).toBeCloseTo(total(({ mean }, waiting) => waiting * mean) + 1.28155 * deviation, 1);
  await shift.act({ type: "move-order", id: 1, position: 0 });
  expect(shift.status.floor.sequenced).toBeUndefined();
  await shift.act({ type: "sequence-orders", limit: sequenced.limit });
  expect(shift.status.floor.sequenced).toMatchObject({ orders: [2, 3, 1], probability: expect.closeTo(0.9, 6) });
});
