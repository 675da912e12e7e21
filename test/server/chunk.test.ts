import { describe, expect, it } from "vitest";
import { poseAt } from "../../src/model/geometry.ts";
import { ChunkWriter, unpackChunk } from "../../src/server/chunk.ts";
import { seededRange } from "../support/random.ts";
import { frameOf } from "./stand-in.ts";

const leaves = (value, path = "") =>
  typeof value === "object"
    ? Object.entries(value).flatMap(([key, inner]) => (inner === undefined ? [] : leaves(inner, `${path}.${key}`)))
    : [[path, value]];
const flatten = (frame) => Object.fromEntries(leaves({ ...frame, items: frame.items.toSorted((a, b) => a.id - b.id) }));

describe("a chunk", () => {
  it("gives back every frame to 0.01 mm, as items come, move, change hands and go", () => {
    const random = seededRange(7);
    const carriers = [undefined, { arm: "left" }, { arm: "1" }, { item: 1 }];
    const items = new Map();
    const frames = Array.from({ length: 120 }, (_, n) => {
      const id = Math.floor(random(0, 6));
      const pose = (random() < 0.5 && items.get(id)?.pose) || poseAt([random(), random(), random()], [random(), 0, 1]);
      if (random() < 0.2) items.delete(id);
      else items.set(id, { id, kind: 'a "part"', pose, carrier: carriers[Math.floor(random(0, 4))] });
      return { ...frameOf(Math.floor(n / 3)), time: n / 25, sensors: [n % 7 === 0], items: [...items.values()] };
    });
    const writer = new ChunkWriter();
    for (const frame of frames) writer.add(frame);
    const close = ([path, value]) => [path, typeof value === "number" ? expect.closeTo(value, 5) : value];
    const expected = frames.map((frame) => Object.fromEntries(Object.entries(flatten(frame)).map(close)));
    expect(unpackChunk(JSON.parse(writer.json())).map(flatten)).toEqual(expected);
  });

  it("holds only the time for a frame in which nothing changed", () => {
    const writer = new ChunkWriter();
    for (const time of [0, 1]) writer.add({ ...frameOf(3), time });
    expect(JSON.parse(writer.json())[1]).toEqual({ time: 1 });
  });
});
