// `paint`, as a user runs it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { expect, it } from "vitest";
import { asciiStl, binaryStl, box, plate } from "../paint/shapes.mjs";
import { cellwright, scratchFolder } from "../support/cli.ts";
import { dataPath, describeWithData } from "../support/data.ts";

function file(name: string, content: string | Uint8Array = "") {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

async function report(...args: string[]) {
  const { status, stdout, stderr } = await cellwright("paint", ...args, "--json");
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

it("paints the chosen faces, and writes the strokes and a picture", async () => {
  const [image, out] = [file("film.png"), file("strokes.json")];
  const mesh = file("a <b> & c.stl", binaryStl(box(20, 10, 5)));
  const choice = [
    "--faces",
    "up",
    "--faces",
    "-y",
    "--mask",
    "box:0,-1,-1,100,101,51",
    "--priority",
    "length+position",
  ];
  const result = await report(mesh, "--units", "cm", "--target", "80", ...choice, "--image", image, "--out", out);
  expect(result).toMatchObject({ coats: 2, ruleViolations: 0, warnings: [], mesh: { size: [200, 100, 50] } });
  expect(result.film.area / 150).toBeCloseTo(1, 1);
  expect(result.film.mean / 80).toBeCloseTo(1, 1);
  expect(result.film.inSpec).toBeGreaterThan(0.95);
  expect(result.tree[0][0].name).toMatch(/^(short|long)-top$/);
  expect(result.cycleTime).toBeGreaterThan((60 * result.paintUsed) / 40);
  expect(JSON.parse(readFileSync(out, "utf8")).strokes).toHaveLength(result.strokes);

  const { width, data, channels } = decode(readFileSync(image));
  const pixel = (x: number, y: number) => [0, 1, 2].map((k) => data[channels * (y * width + x) + k]);
  const [masked, painted] = [pixel(330, 350), pixel(620, 420)];
  expect(painted[1] - Math.max(painted[0], painted[2])).toBeGreaterThan(30);
  expect(Math.max(...masked)).toBeLessThan(160);
  expect(Math.max(...masked) - Math.min(...masked)).toBeLessThan(20);
});

it("fits the gun to a stripe, and lays that stripe again with a stroke written by hand", async () => {
  const readings = [-50, -40, -30, -20, -10, 0, 10, 20, 30, 40, 50].map((at) => [at, 30 * (1 - (at / 50) ** 2)]);
  const gun = file("gun.yaml", `version: 1\nstripe: {speed: 100, readings: ${JSON.stringify(readings)}}\n`);
  const stroke = "{speed: 100, points: [{at: [-50, 50, 150]}, {at: [150, 50, 150]}]}";
  const job = file("job.yaml", `version: 1\nraster: false\nstrokes: [${stroke}]\n`);
  const { stdout } = await cellwright("paint", file("p.stl", asciiStl(plate(100, 100))), "--gun", gun, "--job", job);
  expect(stdout).toMatch(/^Gun +100 mm fan, betaAcross 1.5, .*fits the stripe to 0.0 %/m);
  expect(Number(/([\d.]+) µm mean/.exec(stdout)?.[1])).toBeCloseTo(20, 0);
});

it("answers no when nothing can be reached, and warns of the units", async () => {
  const job = file("job.yaml", "version: 1\nlimits: {tilt: 0}\nfaces: [{facing: down}]\n");
  const { status, stdout, stderr } = await cellwright("paint", file("b.stl", binaryStl(box(2, 2, 2))), "--job", job);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^Unreachable +100.0 %/m);
  expect(stderr).toMatch(/b\.stl: warning: .*units may be wrong/);
});

const sound = () => file("plate.stl", binaryStl(plate(100, 100)));
it.each<[string, () => string[], RegExp]>([
  ["a cut-off mesh", () => [file("cut.stl", binaryStl(box(9, 9, 9)).subarray(0, 300))], /cut\.stl: .*cut off/],
  [
    "a slip in a gun",
    () => [sound(), "--gun", file("g.yaml", "version: 1\nflwo: 9\n")],
    /g\.yaml:2:1: .*"flwo".*flow/s,
  ],
  ["an unknown rule", () => [sound(), "--priority", "shape,size"], /--priority.*shape, position, length/],
  ["writing over its input", () => ["part.stl", "--out", "./part.stl"], /overwrite an input/],
])("refuses %s", async (_, args, message) => {
  const { status, stdout, stderr } = await cellwright("paint", ...args());
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n +at /);
});

describeWithData("a CAD export", () => {
  it("is painted all round, and its bores are reported", { tags: ["long"] }, async () => {
    const { film, starved, ruleViolations } = await report(dataPath("meshes", "plate_holes.STL"));
    expect(film.inSpec).toBeGreaterThan(0.95);
    expect([starved.places.length, ruleViolations]).toEqual([5, 0]);
  });
});
