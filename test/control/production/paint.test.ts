import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { cellwright, ROOT } from "../../support/cli.ts";
import { planned, Shift, Switches } from "../../support/shift.ts";

const BOOTH = join(ROOT, "cells/paint-booth");
const booth = await planned(BOOTH, 10);
const TARGET = 50e-6;

/** An order that has begun, with the film and the spells of spraying of each part that has left. */
async function painting(count: number, options = {}) {
  const switches = new Switches();
  const shift = new Shift(booth, { devices: switches.wire, ...options });
  const left = [];
  shift.world.stock.paintwork.onInspected = ({ film, spells }) =>
    left.push({ film: [...film.thickness], samples: film.samples, spells });
  const { nozzle } = shift.world.arms.get("painter");
  /** Runs until the gun has sprayed for so many more seconds, and is still spraying. */
  const spray = async (seconds: number) => {
    const until = nozzle.sprayTime + seconds;
    await shift.clock.run(() => nozzle.sprayTime >= until && nozzle.flowing && nozzle.valve);
  };
  await shift.order(count);
  await shift.goOn();
  return { shift, switches, left, nozzle, spray };
}

let undisturbed: number[] | undefined;
/** For each sample, how far a film is from that of a part that nothing interrupted, as a share of the target. */
async function departures(film: number[]) {
  if (!undisturbed) {
    const { shift, left } = await painting(1);
    await shift.finish();
    undisturbed = left[0].film;
  }
  return film.map((thickness, i) => (thickness - undisturbed[i]) / TARGET);
}
const largest = (values: number[]) => Math.max(...values.map(Math.abs));

it("dry-run cells/paint-booth completes 10 parts with no collision, and with the film that was predicted", {
  tags: ["long"],
}, async () => {
  const { status, stdout } = await cellwright("dry-run", BOOTH, "--count", "10", "--json");
  const result = JSON.parse(stdout);
  expect({ status, ...result }).toMatchObject({
    status: 0,
    completed: 10,
    collisions: [],
    nearMisses: [],
    incidents: [],
  });
  const [{ film, parts }] = result.finishes;
  expect(parts).toBe(10);
  expect(film.inSpec).toBeGreaterThanOrEqual(0.9);
  expect(film.mean / (1e6 * booth.task.coatings[0].figures.mean)).toBeCloseTo(1, 2);
});

it("a gun that sticks shut for one stroke leaves a thin band under that stroke, and only there", async () => {
  const sprayed = booth.task.coatings[0].strokes.flatMap(({ points }) =>
    points.filter(({ on }, i) => on && !points[i - 1].on),
  );
  const { shift, left } = await painting(1, { faults: [{ type: "stuck-gun", stroke: sprayed.length >> 1 }] });
  const { nozzle } = shift.world.arms.get("painter");
  const track = [];
  await shift.clock.run(() => {
    const [part] = shift.world.stock.resting().filter(({ body }) => body.station?.endsWith("stand"));
    if (nozzle.valve && !nozzle.flowing && nozzle.secondsSteady > 1)
      track.push(nozzle.point.clone().applyMatrix4(part.matrix.clone().invert()));
    return shift.status.state === "Complete";
  });
  const [{ film, samples }] = left;
  const change = await departures(film);
  const aside = (i: number) =>
    Math.min(...track.map(({ x, y }) => Math.hypot(x - samples.positions[3 * i], y - samples.positions[3 * i + 1])));
  const thin = [...change.keys()].filter((i) => change[i] < -0.05);
  expect(thin.length).toBeGreaterThan(30);
  // Half the fan's width, and as far as the gun's lean carries it.
  expect(Math.max(...thin.map(aside))).toBeLessThan(0.08);
  expect(Math.max(...change)).toBeLessThan(0.01);
});

describe("a stroke that is interrupted", () => {
  it.each(["hold", "stop", "abort", "guard", "e-stop", "extraction-on"])(
    "by %s shuts the gun, and is taken up with no second coat and no gap",
    async (cause) => {
      const { shift, switches, left, nozzle, spray } = await painting(1);
      for (const seconds of [5.3, 11.1]) {
        await spray(seconds);
        const before = nozzle.sprayTime;
        if (!shift.production.command(cause)) switches.set(cause, false);
        await shift.reaches("Held", "Stopped", "Aborted");
        await shift.pass(3);
        shift.pose();
        expect(nozzle.sprayTime - before).toBeLessThan(0.08);
        switches.set(cause, true);
        await shift.goOn();
      }
      await shift.finish();
      expect([shift.asked, shift.world.incidents.kept]).toEqual([[], []]);
      expect(largest(await departures(left[0].film))).toBeLessThan(0.03);
    },
  );

  it("by a kill is put to the operator, and the part can be scrapped and replaced", async () => {
    const { shift, spray } = await painting(1);
    await spray(5);
    await shift.kill();
    shift.production.command("reset");
    const [question] = (await shift.reaches("Idle")).floor.questions;
    expect(question.text).toContain("ended in a stroke");
    await shift.act({ type: "answer", question: question.id, choice: "scrap" });
    expect(await shift.finish()).toMatchObject({ good: 1, scrapped: 1 });
    expect(shift.world.stock).toMatchObject({ delivered: { good: 1, faulty: 0 }, scrapped: 1 });
  });

  it("by a hold, and then a kill, goes on from the journal", async () => {
    const { shift, left, spray } = await painting(1);
    await spray(7.7);
    shift.production.command("hold");
    await shift.reaches("Held");
    await shift.kill();
    await shift.finish();
    expect(shift.asked).toEqual([]);
    expect(largest(await departures(left[0].film))).toBeLessThan(0.03);
  });

  it("by an arm that stands still shuts the gun with no word from the arm", async () => {
    const { shift, nozzle, spray } = await painting(1);
    await spray(5.3);
    const before = nozzle.sprayTime;
    const painter = shift.world.arms.get("painter");
    const joints = [...painter.joints];
    painter.motion = { until: shift.clock.now() + 5, at: (_, into) => Object.assign(into, joints) };
    expect((await shift.reaches("Aborted")).alarms[0].code).toBe("stroke-stalled");
    shift.pose();
    expect(nozzle.sprayTime - before).toBeLessThan(0.4);
  });
});

it("the cell holds rather than paint under a speed override", async () => {
  const { shift, nozzle } = await painting(1);
  await shift.act({ type: "override", percent: 50 });
  expect((await shift.reaches("Held")).alarms).toMatchObject([{ code: "override-in-stroke" }]);
  expect(nozzle.sprayTime).toBe(0);
});
