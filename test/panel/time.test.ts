import { describe, expect, it } from "vitest";
import { clock, duration, instant } from "../../src/panel/format.ts";
import { Follower } from "../../src/panel/live/follower.ts";
import { Film } from "../../src/panel/replay/film.ts";
import { Player } from "../../src/panel/replay/player.ts";
import { frameOf } from "../server/stand-in.ts";

describe("times on the panel", () => {
  it("carry into the next unit", () => {
    expect([clock(59.9), clock(3723), instant(59.96), instant(4.26)]).toEqual(["0:59", "1:02:03", "1:00.0", "0:04.3"]);
    expect([42, 59.6, 3600, 200_000].map(duration)).toEqual(["42 s", "1 min 00 s", "1 h 00 min", "2 d 7 h"]);
  });
});

describe("following a live cell", () => {
  it.each([1, 40])("moves on at every picture though frames are rarer, at %i times real time", (speed) => {
    const follower = new Follower();
    const shown = Array.from({ length: 120 }, (_, tick) => {
      if (tick % 3 === 0) follower.add(frameOf((speed * tick) / 60));
      return follower.advance(1 / 60).time;
    });
    for (let tick = 30; tick < 120; tick++) {
      expect(((shown[tick] - shown[tick - 1]) * 60) / speed).toSatisfy((rate) => rate > 0.7 && rate < 1.3);
    }
    expect(follower.advance(2)).toEqual(frameOf((speed * 117) / 60));
  });
});

describe("a replay", () => {
  const spans = [
    [0, 5],
    [5, 10],
    [100, 105],
  ];
  const settle = () => new Promise(setImmediate);
  const player = () => new Player(new Film(spans, async (index) => spans[index].map(frameOf)), () => {});

  it("waits for its frames, leaps over what was not recorded, and stops at the end", async () => {
    const replay = Object.assign(player(), { speed: 10, playing: true });
    expect(replay.advance(0.4)).toBeUndefined();
    await settle();
    const times = Array.from({ length: 6 }, () => replay.advance(0.4).time);
    expect(times).toEqual([4, 8, 100, 104, 105, 105]);
    expect(replay.playing).toBe(false);
    replay.toggle();
    expect([replay.time, replay.playing]).toEqual([0, true]);
  });

  it("seeks across a gap in the direction of travel, and never off either end", () => {
    const replay = player();
    const landings = [50, 99, -3, 500].map((time) => {
      replay.seek(time);
      return replay.time;
    });
    expect(landings).toEqual([100, 10, 0, 105]);
  });

  it("knows when the recording cannot be fetched", async () => {
    const film = new Film(spans, () => Promise.reject(new Error("gone")));
    film.at(0);
    await settle();
    expect(film.unreachable).toBe(true);
  });
});
