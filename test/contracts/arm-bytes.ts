// Emulators with no link and no clock, and damage for the replies that a driver parses.
import { LineReader } from "../../drivers/common/lines.ts";
import type { Emulator, EmulatorContext } from "../../sim/emulators/emulator.ts";
import { World } from "../../sim/world/world.ts";
import { seededRange } from "../support/random.ts";
import { gearbox } from "../support/wire.ts";
import { armCell, type Family } from "./arm-rigs.ts";

export function bare<Made extends Emulator>(family: Family, make: (context: EmulatorContext) => Made) {
  const layout = armCell(family);
  const world = new World(layout.cell, gearbox().part);
  const levels = new Map<string, boolean>();
  const wires = { get: (name: string) => levels.get(name) ?? false, set: levels.set.bind(levels) };
  const emulator = make({ name: "arm", world, wires, speed: 1 });
  let heard = "";
  emulator.serial?.attach((bytes) => {
    heard += Buffer.from(bytes).toString("latin1");
  });
  /** Sends text, lets time pass, and returns what the device has said. */
  const say = (text: string, seconds = 0) => {
    emulator.serial?.receive(Buffer.from(text, "latin1"));
    for (let left = seconds; left > 1e-9; left -= 0.01) {
      emulator.step(Math.min(left, 0.01));
      world.advanceTo(world.time + Math.min(left, 0.01));
    }
    const all = heard;
    heard = "";
    return all;
  };
  return { ...layout, world, wires, emulator, say };
}

/** The lines that a reader makes of `text` when it comes in random pieces. */
export function inPieces(text: string, seed: number) {
  const random = seededRange(seed);
  const [reader, bytes, lines] = [new LineReader(), Buffer.from(text, "latin1"), [] as string[]];
  for (let at = 0; at < bytes.length; ) {
    const end = at + Math.ceil(random(0, 12));
    lines.push(...reader.push(bytes.subarray(at, end)));
    at = end;
  }
  return lines;
}

/** Any bytes but a line feed; now and then a great many. */
export function garbage(seed: number) {
  const random = seededRange(seed);
  const length = Math.ceil(random(8, seed % 10 === 0 ? 3000 : 60));
  return String.fromCharCode(...Array.from({ length }, () => Math.floor(random(0, 256)))).replaceAll("\n", "#");
}

/** Every way in which a line can lose its head or its tail. */
export const truncations = (line: string) =>
  [...line].slice(1).flatMap((_, i) => [line.slice(0, i + 1), line.slice(i + 1)]);

/** Blocks this whole process, as a long garbage collection would. */
export const freeze = (seconds: number) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000 * seconds);
