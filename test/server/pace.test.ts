import { describe, expect, it } from "vitest";
import { PaceMeter } from "../../src/server/pace.ts";
import { STOPPED } from "./stand-in.ts";

/** The order is 10 parts, planned at 20 s each and 240 s in all. */
function after(...events: [time: number, state: string, good: number][]) {
  const meter = new PaceMeter(STOPPED, 0);
  for (const [time, state, good] of events) meter.add({ ...STOPPED, state, good }, time);
  return meter;
}

describe("the pace of an order", () => {
  it("counts down from the planned makespan, once the cell runs", () => {
    expect(after().at(500)).toEqual({ cycleTime: undefined, remaining: 240 });
    expect(after([500, "Execute", 0]).at(530).remaining).toBe(210);
  });

  it("measures the cycle without the time spent held, and forecasts from it", () => {
    const meter = after(
      [0, "Execute", 0],
      [60, "Execute", 1],
      [70, "Held", 1],
      [170, "Execute", 1],
      [185, "Execute", 2],
    );
    expect(meter.at(190)).toEqual({ cycleTime: 25, remaining: 8 * 25 - 5 });
  });

  it("does not count down past a part that is late", () => {
    expect(after([0, "Execute", 0], [60, "Execute", 1]).at(1000).remaining).toBe(8 * 20);
  });

  it("begins afresh with the order", () => {
    const done = [
      [0, "Execute", 0],
      [60, "Execute", 9],
      [90, "Complete", 10],
    ];
    expect(after(...done).at(95).remaining).toBe(0);
    expect(after(...done, [100, "Idle", 0]).at(105)).toEqual({ cycleTime: undefined, remaining: 240 });
  });
});
