import { describe, expect, it } from "vitest";
import { frameAt } from "../../../sim/view/interpolate.ts";
import { Pacer } from "../../../sim/view/pacer.ts";
import { poseAt } from "../../../src/model/geometry.ts";
import { frameOf } from "../../server/stand-in.ts";

describe("between two frames", () => {
  const halfWay = (before, after) =>
    frameAt(
      [before, after].map((item, time) => ({ ...frameOf(time), items: [{ id: 1, kind: "cover", ...item }] })),
      0.5,
    ).items[0];

  it("joints, belts and items are part of the way", () => {
    const { arms, belts, items } = frameAt([0, 1, 2].map(frameOf), 1.25);
    expect(arms[0].joints[0]).toBeCloseTo(0.75 * Math.sin(1) + 0.25 * Math.sin(2), 9);
    expect([belts[0], items[0].pose.position[0]]).toEqual([expect.closeTo(0.25), expect.closeTo(0.25)]);
  });

  it("an item turns the short way round", () => {
    const { pose } = halfWay(...[3, -3].map((yaw) => ({ pose: poseAt([0, 0, 0], [0, 0, yaw]) })));
    expect(Math.abs(pose.quaternion[2])).toBeCloseTo(1, 9);
  });

  it("an item that is being picked up stays where it was", () => {
    const resting = { pose: poseAt([1, 2, 3]) };
    expect(halfWay(resting, { carrier: { arm: "left" }, pose: poseAt([0, 0, 0]) })).toEqual({
      id: 1,
      kind: "cover",
      ...resting,
    });
  });
});

describe("the pace of drawing", () => {
  /** Draws a moving cell for a while on a renderer that takes `cost` milliseconds at a pixel ratio of 1. */
  function watch(pacer, cost, start = 0) {
    const seen = { ratio: 0, busy: 0, now: start };
    for (; seen.now < start + 60_000; seen.now += 16) {
      pacer.invalidate(seen.now);
      const ratio = pacer.next(seen.now, false);
      if (ratio === undefined) continue;
      const took = cost * ratio ** 2;
      Object.assign(seen, { ratio, busy: seen.busy + took, now: seen.now + took });
      pacer.finished(seen.now, took);
    }
    return seen;
  }

  it("draws nothing while nothing changes", () => {
    const pacer = new Pacer(2);
    expect([0, 16, 5000].map((now) => pacer.next(now, false))).toEqual([2, undefined, undefined]);
  });

  it("draws coarsely and rests on a slow renderer, finely once the cell is still, and recovers", () => {
    const pacer = new Pacer(2);
    const { ratio, busy, now } = watch(pacer, 700);
    expect(ratio).toBe(0.75);
    expect(busy / now).toBeLessThan(0.85);
    pacer.next(now + 1000, false);
    expect([5000, 9000].map((later) => pacer.next(now + later, false))).toEqual([2, undefined]);
    expect(watch(pacer, 4, now + 9000).ratio).toBe(2);
  });

  it("keeps to the best picture if told to", () => {
    expect(watch(Object.assign(new Pacer(1), { quality: "best" }), 700).ratio).toBe(1);
  });
});
