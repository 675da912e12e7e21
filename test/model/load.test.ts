import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadCell } from "../../src/model/load.ts";
import { editedCell, GEARBOX, load } from "../support/cells.ts";

const PART = "parts/gearbox.yaml";

/** Each problem, with the text of the line that it points at. */
function problemsOf(folder: string) {
  return loadCell(folder)
    .problems()
    .map((problem) => ({ ...problem, text: readFileSync(problem.file, "utf8").split("\n")[problem.line - 1] }));
}

describe("loading a cell", () => {
  it("converts to metres and radians, and chains frames", () => {
    const { cell, part } = load(GEARBOX);
    expect(cell.arms[0].base.position).toEqual([-0.6, 0, 0.8]);
    expect(cell.arms[0].home[4]).toBeCloseTo(-Math.PI / 2);
    expect(cell.frames.press.position.map((value) => Math.round(value * 1000))).toEqual([-930, 500, 860]);
    expect(part.operations).toHaveLength(8);
  });

  it("reports every fault in both files at once, each at its line and with a remedy", () => {
    const folder = editedCell(GEARBOX, {
      "cell.yaml": [
        ["clearance: 10", "clearence: 10"],
        ["model: ur5e", "model: ur5"],
        ["frame: right-side, at: [330", "frame: right-sid, at: [330"],
        ["pitch: 200", "pitch: -200"],
      ],
      [PART]: [
        ["stations: [greaser]", "stations: [greasr]"],
        ["time: 5", "time: five"],
      ],
    });
    const found = problemsOf(folder).map(({ file, text, remedy }) => [basename(file), text, remedy]);
    const at = (file: string, text: string, remedy: string) => [
      file,
      expect.stringContaining(text),
      expect.stringContaining(remedy),
    ];
    expect(found).toEqual([
      at("cell.yaml", "clearence", '"clearance"'),
      at("cell.yaml", "model: ur5", '"ur5e"'),
      at("cell.yaml", "right-sid,", '"right-side"'),
      at("cell.yaml", "-200", "more than 0"),
      at("gearbox.yaml", "greasr", '"greaser"'),
      at("gearbox.yaml", "five", "a number"),
    ]);
  });

  it.each([
    ["cell.yaml", "version: 1", "version: 7", /version 7.*reads up to 1/],
    ["cell.yaml", "bench: { at: [0, 0, 800] }", "bench: { frame: left-side }", /bench/],
    ["cell.yaml", "  greaser:", "  press:", /not valid YAML/],
    ["cell.yaml", "home: [0, -100, 95, -85, -90, 0]", "home: [0, 1]", /has 2 values/],
    ["cell.yaml", "sensor: infeed-eye", "sensor: eye", /no sensor "eye"/],
    ["cell.yaml", "rpy: [0, 0, 30]", "rpy: [20, 0, 30]", /from level/],
    ["cell.yaml", "component: pulley", "component: wheel", /No tray holds "pulley"/],
    [PART, "time: 4 }", "time: 4, after: [grease] }", /wait for each other/],
    [PART, "stations: [press]", "stations: [gear-table]", /cannot be done at "gear-table"/],
    [PART, "after: [fit-cover]", "after: [fit-lid]", /no operation "fit-lid"/],
  ])("in %s refuses %s changed to %s", (file, old, replacement, message) => {
    const problems = problemsOf(editedCell(GEARBOX, { [file]: [[old, replacement]] }));
    expect(problems).toContainEqual(
      expect.objectContaining({ severity: "error", message: expect.stringMatching(message) }),
    );
  });

  it("reads a byte-order mark, UTF-16 and CR LF as the clean file", () => {
    const folder = editedCell(GEARBOX, {});
    const text = `\ufeff${readFileSync(join(folder, "cell.yaml"), "utf8").replaceAll("\n", "\r\n")}`;
    for (const encoding of ["utf8", "utf16le"] as const) {
      writeFileSync(join(folder, "cell.yaml"), text, encoding);
      expect(load(folder)).toEqual(load(GEARBOX));
    }
  });

  it("names a missing file, an empty one, and a cell with no part", () => {
    const folder = editedCell(GEARBOX, {});
    const messages = () =>
      loadCell(folder)
        .problems()
        .map(({ message }) => message);
    rmSync(join(folder, PART));
    expect(messages()).toEqual(["The cell has no part."]);
    writeFileSync(join(folder, "cell.yaml"), "");
    expect(messages()).toEqual([expect.stringContaining("empty")]);
    rmSync(join(folder, "cell.yaml"));
    expect(messages()).toEqual([expect.stringContaining("no such file")]);
  });
});
