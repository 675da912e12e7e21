// A small cell in which an arm loads a flat plate, and a Grbl gantry paints it.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { scratchFolder } from "./cli.ts";

const CORNERS = ["-100 -70", "100 -70", "100 70", "-100 70"];
const PLATE = `${CORNERS.map((corner) => `v ${corner} 10\n`).join("")}f 1 2 3\nf 1 3 4\n`;
const PART = {
  version: 1,
  approach: 60,
  body: {
    shapes: [
      { type: "box", size: [200, 140, 10] },
      { type: "box", size: [50, 30, 24], at: [125, 0, 0] },
    ],
    grip: { at: [134, 0, 14] },
  },
  operations: { paint: { type: "paint", stations: ["stand"], mesh: "plate.obj", target: 40, coats: 1 } },
};

/** Returns its folder. */
export function plateCell() {
  const belt = { length: 640, width: 180, speed: 250, pitch: 300 };
  const cell = {
    version: 1,
    name: "Plate",
    tools: {
      gripper: { type: "parallel-gripper", length: 160, stroke: 85, speed: 150, finger: [18, 8, 66] },
      gun: {
        ...{ type: "spray-gun", length: 130, lead: { open: 0.04, close: 0.03 }, extraction: "extraction-on" },
        profile: { footprint: { type: "parabolic", width: 80 } },
      },
    },
    arms: {
      loader: {
        ...{ model: "ur5e", base: { at: [0, -750, 0], rpy: [0, 0, -90] }, tool: "gripper" },
        ...{ home: [0, -125, 115, -80, -90, 0], speed: 100, linearSpeed: 400 },
      },
      painter: {
        ...{ model: "gantry", travel: [600, 700, 600], base: { at: [-300, -300, 350] }, tool: "gun" },
        ...{ home: [300, 650, 100], speed: 80, linearSpeed: 800, linearAcceleration: 2000 },
      },
    },
    stations: { stand: { type: "table", pose: { at: [0, 0, 100], rpy: [0, 0, -90] }, size: [120, 80, 100] } },
    conveyors: {
      infeed: { type: "infeed", pose: { at: [-550, -650, 100] }, ...belt, sensor: "infeed-eye" },
      outfeed: { type: "outfeed", pose: { at: [350, -650, 100] }, ...belt, sensor: "outfeed-eye" },
    },
    sensors: {
      "infeed-eye": { pose: { frame: "infeed", at: [-100, 0, 5] }, range: 200 },
      "outfeed-eye": { pose: { frame: "outfeed", at: [0, 0, 5] }, range: 200 },
    },
    links: {
      painter: { type: "serial", path: "/dev/ttyUSB0" },
      loader: { type: "modbus-tcp", host: "127.0.0.1", port: 5021 },
      io: { type: "modbus-tcp", host: "127.0.0.1", port: 5023 },
    },
    devices: {
      io: {
        ...{ driver: "modbus-io", link: "io", watchdog: { time: 1, expect: [{ holding: 100, value: 1000 }] } },
        inputs: {
          "extraction-on": { discrete: 0 },
          "infeed-eye": { discrete: 1 },
          "outfeed-eye": { discrete: 2 },
          held: { discrete: 3 },
        },
        outputs: { feed: { coil: 1 }, deliver: { coil: 2 }, grip: { coil: 3 } },
      },
      loader: { driver: "ur", link: "loader" },
      gripper: { driver: "valve-gripper", arm: "loader", close: "grip", holding: "held" },
      infeed: { driver: "relay-belt", run: "feed" },
      outfeed: { driver: "relay-belt", run: "deliver" },
      painter: { driver: "grbl", link: "painter", origin: [-602, -702, -602], gun: { output: "flood" } },
    },
  };
  const folder = scratchFolder();
  mkdirSync(join(folder, "parts"));
  writeFileSync(join(folder, "cell.yaml"), stringify(cell, { aliasDuplicateObjects: false }));
  writeFileSync(join(folder, "parts/plate.yaml"), stringify(PART));
  writeFileSync(join(folder, "parts/plate.obj"), PLATE);
  return folder;
}
