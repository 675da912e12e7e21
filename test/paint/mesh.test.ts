// Meshes as CAD systems and editors really write them.
import { describe, expect, it } from "vitest";
import { Film, type Mesh, PaintError } from "../../src/paint/index.ts";
import { seededRange } from "../support/random.ts";
import { asciiStl, binaryStl, box, obj, plate, ply, sheet } from "./shapes.mjs";
import { gunOf, jobOf, meshOf, range, type Triangles } from "./support.ts";

const BOX: Triangles = box(200, 100, 50);
const areaOf = (mesh: Mesh) => mesh.areas.reduce((total, area) => total + area, 0);
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");

/** By the divergence theorem, this is the box's volume only if every triangle faces outward. */
function volumeOf({ corners, normals, areas }: Mesh) {
  const reach = (t: number) => range(3).reduce((so, k) => so + (corners[9 * t + k] - 0.02) * normals[3 * t + k], 0);
  return areas.reduce((total, area, t) => total + (area * reach(t)) / 3, 0);
}

describe("reading", () => {
  const texts = { STL: asciiStl(BOX), OBJ: obj(BOX), PLY: ply(BOX) };
  it.each<[string, Uint8Array | string]>([
    ["binary STL", binaryStl(BOX)],
    ['binary STL that begins with "solid"', binaryStl(BOX, "solid part\nfacet normal".padEnd(80))],
    ["little-endian PLY", ply(BOX, "binary_little_endian")],
    ["big-endian PLY", ply(BOX, "binary_big_endian")],
    ["STL in capitals", texts.STL.toUpperCase()],
    ...Object.entries(texts).flatMap(([format, text]): [string, Uint8Array | string][] => [
      [`text ${format}`, text],
      [`${format} with a byte-order mark and CRLF`, `\ufeff${text.replaceAll("\n", "\r\n")}`],
      [`${format} with CR and tabs`, text.replaceAll("\n", "\r").replaceAll(" ", "\t")],
      [`${format} in UTF-16`, utf16(text)],
      [`${format} in big-endian UTF-16`, utf16(text).swap16()],
    ]),
  ])("reads %s", (_, file) => {
    const mesh = meshOf(file);
    expect(mesh.bounds).toEqual({ low: [0, 0, 0], high: [0.2, 0.1, 0.05] });
    expect(volumeOf(mesh)).toBeCloseTo(0.001, 9);
  });

  it("cuts a polygon that is not convex", () => {
    const outline = ["100 0", "100 50", "50 50", "50 100", "0 100", "0 0"].map((at) => `v ${at} 0\n`).join("");
    expect(areaOf(meshOf(`${outline}f 1/1/1 2/1/1 3//1 4 5 6\n`))).toBeCloseTo(0.0075, 9);
  });

  it("scales by the stated units", () => {
    expect(meshOf(plate(10, 5), { units: "in" }).bounds.high).toEqual([0.254, 0.127, 0]);
  });

  const withCorner = (value: number): Triangles => BOX.with(2, [[value, 0, 0], BOX[2][1], BOX[2][2]]);
  it.each<[string, Triangles | Uint8Array | string, RegExp]>([
    ["an empty file", "", /file is empty/],
    ["no triangles", [], /no triangles/],
    ["only points", "v 0 0 0\nv 1 0 0\n", /no triangles/],
    ["a cloud of points", texts.PLY.replace(/element face.*\n.*\n/, ""), /no "element face"/],
    ["no area", plate(100, 0), /none of its triangles has any area/],
    ["a cut-off binary STL", binaryStl(BOX, "solid").subarray(0, 400), /cut off.*promises 12 triangles.*holds 6/],
    ["a cut-off text STL", texts.STL.slice(0, texts.STL.lastIndexOf("facet normal")), /line 78: .*cut off/],
    ["a cut-off OBJ", texts.OBJ.slice(0, -4), /line 48: .*cut off/],
    ["a cut-off PLY", ply(BOX, "binary_little_endian").subarray(0, -5), /cut off.*face 12 of 12/],
    ["NaN in a binary STL", withCorner(Number.NaN), /triangle 3: .*NaN is not a finite/],
    ["infinity in an OBJ", obj(withCorner(Infinity)), /line 9: .*not a finite/],
    ["NaN in a PLY", ply(withCorner(Number.NaN)), /vertex 7: .*not a finite/],
    ["a vertex that is not there", "v 0 0 0\nf 1 2 3\n", /line 2: .*vertex "2"/],
    ["another kind of file", "ISO-10303-21;\nHEADER;\n", /not an STL, OBJ or PLY/],
    ["a part 400 m long", plate(400_000, 300_000), /units may be wrong/],
  ])("refuses %s, and names the cause", (_, file, message) => {
    expect(() => meshOf(file)).toThrow(PaintError);
    expect(() => meshOf(file)).toThrow(message);
  });

  it("warns of a size that suggests other units", () => {
    expect(meshOf(plate(0.4, 0.3)).warnings).toEqual([expect.stringMatching(/units may be wrong.*m \(400 mm long\)/)]);
    expect(meshOf(plate(400, 300)).warnings).toEqual([]);
  });

  it("either reads or refuses a file that is damaged anywhere", () => {
    const random = seededRange(1);
    for (const file of [binaryStl(BOX), ply(BOX, "binary_big_endian"), ...Object.values(texts)]) {
      for (const _ of range(40)) {
        const bytes = Buffer.from(file);
        bytes[Math.floor(random(0, bytes.length))] = random(0, 256);
        let outcome: unknown;
        try {
          outcome = areaOf(meshOf(bytes));
        } catch (error) {
          outcome = error;
        }
        expect(outcome instanceof PaintError || Number.isFinite(outcome), String(outcome)).toBe(true);
      }
    }
  });
});

describe("repair", () => {
  it.each([0, 0.05])("turns flipped triangles outward, with corners %s mm apart", (gap) => {
    const random = seededRange(2);
    const loose = BOX.map((corners) => corners.map((point) => point.map((part) => part + random(-gap, gap))));
    const mesh = meshOf(loose.map((corners, t) => (t % 3 ? corners.toReversed() : corners)));
    expect(volumeOf(mesh)).toBeCloseTo(0.001, 5);
    expect(mesh.repairs.flipped).toBe(8);
  });

  it("turns a solid that is inside out and has a hole", () => {
    expect(meshOf(BOX.slice(1).map((corners) => corners.toReversed())).repairs.flipped).toBe(11);
  });

  it("drops triangles that repeat or have no area", () => {
    const mesh = meshOf([...BOX, BOX[0], BOX[1].toReversed(), [BOX[0][0], BOX[0][1], BOX[0][1]]]);
    expect(mesh.repairs).toEqual({ degenerate: 1, duplicate: 2, flipped: 0 });
  });

  it("paints a sheet on the side that it is wound to, or on the other", () => {
    expect(meshOf(plate(100, 100)).normals[2]).toBe(1);
    expect(meshOf(plate(100, 100), { flip: true }).normals[2]).toBe(-1);
  });
});

describe("choosing faces", () => {
  const chosenArea = (source: Triangles | string, job: object) =>
    1e6 * new Film(meshOf(source), gunOf(), jobOf(job), { spacing: 0.004 }).statistics().area;
  const corner = {
    box: [
      [0, 0, 40],
      [100, 100, 60],
    ],
  };

  it.each<[object, number]>([
    [{}, 70_000],
    [{ faces: [{ facing: "up" }, { facing: "+x" }] }, 25_000],
    [{ mask: [{ facing: "down" }] }, 50_000],
    [{ faces: [{ facing: "up" }], mask: [corner] }, 10_000],
    [{ faces: [{ triangles: [5, 6] }] }, 10_000],
  ])("%j leaves %d mm²", (job, area) => {
    expect(chosenArea(BOX, job) / area).toBeCloseTo(1, 1);
  });

  it("chooses a named group, and suggests one for a slip", () => {
    const file = `g lid\n${obj(BOX.slice(0, 2))}g body\n${obj(BOX.slice(2))}`;
    expect(chosenArea(file, { faces: [{ group: "lid" }] })).toBeCloseTo(20_000);
    expect(() => chosenArea(file, { faces: [{ group: "lad" }] })).toThrow('Did you mean "lid"?');
  });

  it("refuses a choice that leaves nothing", () => {
    expect(() => chosenArea(plate(100, 100), { mask: [{ facing: "up" }] })).toThrow("nothing to paint");
  });

  it("samples slivers as it does two huge triangles", () => {
    const slivers = sheet(400, 1, (u: number, v: number) => [200 * u, 200 * v, 0]);
    const [fine, coarse] = [slivers, plate(200, 200)].map(
      (source) => new Film(meshOf(source), gunOf(), jobOf(), { spacing: 0.005 }).samples.count,
    );
    expect(fine / coarse).toBeCloseTo(1, 1);
  });
});
