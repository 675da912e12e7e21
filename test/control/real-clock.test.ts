import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { realClock } from "../../src/control/real-clock.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

it("runs at its speed, whatever happens to the date", () => {
  const clock = realClock(20);
  const times = [];
  clock.after(10, () => times.push(clock.now()));
  vi.setSystemTime(0);
  vi.advanceTimersByTime(1000);
  expect([times, clock.now()]).toEqual([[10], 20]);
});

it("waits out a delay too long for one timeout, and can cancel it at any stage", () => {
  const day = 86_400;
  const clock = realClock();
  const times = [];
  clock.after(60 * day, () => times.push(clock.now()));
  const cancel = clock.after(50 * day, () => times.push("cancelled"));
  vi.advanceTimersByTime(30 * day * 1000);
  cancel();
  vi.runAllTimers();
  expect(times).toEqual([expect.closeTo(60 * day, 2)]);
});

it.each([0, -1, Number.NaN, Number.POSITIVE_INFINITY])("refuses the speed %d", (speed) => {
  expect(() => realClock(speed)).toThrow(RangeError);
});
