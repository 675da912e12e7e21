import { describe, expect, it, onTestFinished } from "vitest";
import { unpackChunk } from "../../src/server/chunk.ts";
import { Recording } from "../../src/server/recording.ts";
import { serveReplay } from "../../src/server/replay.ts";
import { frameOf, incident, SCENE, step } from "./stand-in.ts";

/** One step a second and one part every ten, at 25 frames a second. */
function record(seconds, incidentTimes = [], wholeSeconds?) {
  const incidents = [];
  const recording = new Recording({ incidents: () => incidents, wholeSeconds });
  const still = { ...frameOf(0), stations: [], arms: [], items: [] };
  const nth = (id) => step(id, { kind: id % 10 === 9 ? "deliver" : "move" });
  for (let n = 0; n <= seconds * 25; n++) {
    const time = n / 25;
    if (incidentTimes.includes(time)) incidents.push(incident(time));
    if (n % 25 === 0 && n > 0) recording.addEvent({ type: "step-done", time, step: nth(time - 1) });
    if (n % 25 === 0) recording.addEvent({ type: "step-started", time, step: nth(time) });
    recording.addFrame({ ...still, time, belts: [time] });
  }
  return recording;
}

const covers = ({ chunks }, time) => chunks.some(({ span: [from, to] }) => from <= time && time <= to);

describe("a recording", () => {
  it("keeps its beginning, its end and the moments round incidents, with their steps, and no more", () => {
    const kept = record(600, [201, 404], 20).contents();
    for (const time of [0, 19.9, 198, 201, 204, 401, 407, 596, 600]) {
      expect(covers(kept, time), `${time} s`).toBe(true);
      expect(
        kept.entries.some(({ start }) => start === Math.floor(time)),
        `step at ${time} s`,
      ).toBe(true);
    }
    for (const time of [30, 190, 300, 580]) expect(covers(kept, time), `${time} s`).toBe(false);
    expect(kept.wholeUntil).toBe(20);
    expect(kept.finished).toHaveLength(60);
  });

  it("does not grow with the run, even if it goes wrong all the time", () => {
    const sizes = [1100, 1600].map((seconds) => {
      const times = Array.from({ length: seconds / 4 }, (_, i) => i * 4);
      const { chunks, entries } = record(seconds, times, 20).contents();
      return [chunks.length, entries.length];
    });
    expect(sizes[1]).toEqual(sizes[0]);
  });
});

describe("the replay server", () => {
  it("serves the summary, the incidents in order, and chunks that join up into the whole run", async () => {
    const summary = { part: "gearbox", count: 1, completed: 1, makespan: 12, plannedMakespan: 12, alarms: [] };
    const incidents = [incident(9), incident(2)];
    const { url, close } = await serveReplay({ scene: SCENE, recording: record(12), incidents, summary, port: 0 });
    onTestFinished(close);
    const setup = await (await fetch(`${url}api/setup`)).json();
    expect(setup).toMatchObject({ mode: "replay", summary, finished: [10], incidents: incidents.toReversed() });
    expect(setup.chunks.flat()).toEqual([0, 5, 5, 10, 10, 12]);

    const chunk = (index, run = setup.run) => fetch(`${url}api/chunks/${run}/${index}`);
    const parts = await Promise.all([0, 1, 2].map(async (index) => unpackChunk(await (await chunk(index)).json())));
    const travel = new Set(parts.flat().map(({ belts }) => belts[0]));
    expect([...travel]).toEqual(Array.from({ length: 301 }, (_, n) => n / 25));
    for (const index of [3, -1, "length"]) expect((await chunk(index)).status).toBe(404);
    expect((await chunk(0, "an-earlier-run")).status).toBe(404);
    expect((await fetch(`${url}api/setup`, { headers: { origin: "http://cell.test" } })).status).toBe(403);
  });
});
