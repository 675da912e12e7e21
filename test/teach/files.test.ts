// Editing in place, saving, revisions, and what may be written where.
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { parse, stringify } from "yaml";
import { upload } from "../../src/teach/commands.ts";
import { Draft } from "../../src/teach/files/draft.ts";
import { edited, textOf } from "../../src/teach/files/snapshot.ts";
import { setIn } from "../../src/teach/files/yaml-edit.ts";
import { editedCell, load } from "../support/cells.ts";
import { ROOT, scratchFolder } from "../support/cli.ts";
import { plateCell } from "../support/plate-cell.ts";
import { seededRange } from "../support/random.ts";
import { BENCH, sessionOn } from "./support.ts";

const read = (...path: string[]) => fs.readFileSync(join(...path), "utf8");
const LINK = read(BENCH, "parts/link.yaml");
const approach = (value: number) => [{ file: "part" as const, path: ["approach"], value }];
const CUBE = `${[0, 1, 2, 3, 4, 5, 6, 7].map((i) => `v ${(i & 1) * 50} ${(i & 2) * 25} ${(i & 4) * 2.5}\n`).join("")}f 5 6 8 7\nf 1 3 4 2\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n`;

describe("editing YAML", () => {
  it("changes just the bytes of a value", () => {
    const text = "# top\na:   1.50  # why\nb: {x: [1,  2], y: 'q'}\nc:\n    # inner\n    d: 1\n\n# tail\ne: {}\n";
    expect(setIn(text, ["a"], 1.5)).toBe(text);
    expect(setIn(text, ["a"], 2)).toBe(text.replace("1.50", "2"));
    expect(setIn(text, ["b", "x"], [1, 3])).toBe(text.replace(" 2]", " 3]"));
    expect(setIn(text, ["b", "y"], undefined)).toBe(text.replace(", y: 'q'", ""));
    expect(setIn(text, ["c", "f", "g"], "no")).toBe(text.replace("d: 1\n", "d: 1\n    f: { g: no }\n"));
    expect(setIn(text, ["e", "true"], "a: b")).toBe(text.replace("e: {}", 'e:\n  "true": "a: b"'));
  });

  it("gives the data that was asked for after any edit, in flow or block style, and leaves other entries alone", () => {
    const random = seededRange(3);
    const any = <T>(items: T[]) => items[Math.floor(random(0, items.length))];
    const values = [
      undefined,
      3,
      "x # y",
      "12",
      [],
      [1, 2],
      { k: { l: [{ m: "n".repeat(60) }, { o: "p".repeat(60) }] } },
    ];
    for (let i = 0; i < 150; i++) {
      const text = [LINK, stringify(parse(LINK)), LINK.trimEnd()][i % 3];
      const [data, path] = [parse(text), []];
      let holder = data;
      for (path.push(any(Object.keys(data))); typeof holder[path.at(-1)] === "object" && random() < 0.8; ) {
        holder = holder[path.at(-1)];
        path.push(Array.isArray(holder) ? any([...holder.keys()]) : any([...Object.keys(holder), "fresh"]));
      }
      const value = any(values);
      if (value !== undefined) holder[path.at(-1)] = value;
      else if (Array.isArray(holder)) holder.splice(path.at(-1), 1);
      else delete holder[path.at(-1)];
      const after = setIn(text, path, value);
      expect(parse(after), `${path}`).toEqual(data);
      for (const entry of text.split(/^(?=\w)/m))
        if (!entry.startsWith(path[0])) expect(after).toContain(entry.trimEnd());
    }
  });

  it("keeps line ends, encodings and marks, and does not change what an anchor shares", () => {
    const [before, after] = ["é: 1\r\nb:\r\n  c: 2\r\n", "é: 1\r\nb:\r\n  c: 2\r\n  d: 3\r\n"];
    const forms = [
      (text) => Buffer.from(text),
      (text) => Buffer.from(`\ufeff${text}`),
      (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    ];
    for (const encode of forms) expect(edited(encode(before), ["b", "d"], 3)).toEqual(encode(after));
    const shared = "a: &one { x: 1 }\nb: *one\nc: { <<: *one }\n";
    expect(parse(setIn(setIn(shared, ["b", "x"], 2), ["c", "x"], 3), { merge: true })).toEqual({
      a: { x: 1 },
      b: { x: 2 },
      c: { x: 3 },
    });
    expect(() => setIn(shared, ["a", "x"], 2)).toThrow(/anchor/);
  });
});

describe("saving", () => {
  it("writes no byte of an untouched file, and makes no second revision of it", () => {
    const folder = editedCell(BENCH, { "parts/link.yaml": [[/\n/g, "  \r\n"]] });
    const stamps = () =>
      ["cell.yaml", "parts/link.yaml"].map((file) => [read(folder, file), fs.statSync(join(folder, file)).ino]);
    const [before, draft] = [stamps(), Draft.open(folder, "link")];
    expect([draft.save("me", "", false), draft.save("me", "", false)]).toEqual([1, 1]);
    expect(stamps()).toEqual(before);
  });

  it("undoes, compares and restores, and notices an edit made elsewhere", async () => {
    const folder = editedCell(BENCH, {});
    const { session, command } = sessionOn(folder);
    for (const value of [50, 55]) await command({ type: "edit", changes: approach(value) });
    for (const type of ["undo", "undo", "redo"] as const) await command({ type });
    await expect(command({ type: "open", part: "link" })).rejects.toThrow(/would lose changes/);
    expect(await command({ type: "save" })).toEqual({ revision: 2 });
    expect(read(folder, "parts/link.yaml")).toBe(LINK.replace("approach: 45", "approach: 50"));
    const { differences = [] } = await command({ type: "compare", from: 1, to: 2 });
    expect(differences.flatMap(({ hunks }) => hunks[0].lines).filter((line) => line[0] !== " ")).toEqual([
      "-approach: 45",
      "+approach: 50",
    ]);

    fs.appendFileSync(join(folder, "parts/link.yaml"), "# Mine.\n");
    await command({ type: "restore", revision: 1 });
    expect(session.view().editedElsewhere).toEqual(["parts/link.yaml"]);
    await expect(command({ type: "save" })).rejects.toThrow(/Something else has changed parts\/link.yaml/);
    expect(read(folder, "parts/link.yaml")).toMatch(/# Mine/);
    expect(await command({ type: "save", overwrite: true })).toEqual({ revision: 4 });
    expect(read(folder, "parts/link.yaml")).toBe(LINK);
    expect(textOf(session.draft.revisions.files(3).get("parts/link.yaml"))).toMatch(/# Mine/);

    await command({ type: "edit", changes: [{ file: "cell", path: ["clearance"], value: "wide" }] });
    await expect(command({ type: "save" })).rejects.toThrow(/Every part depends on cell.yaml/);
  });

  it("leaves the old or the new file, and whole revisions, wherever it is killed", async () => {
    const script = `
      import fs from "node:fs";
      import { syncBuiltinESMExports } from "node:module";
      let [folder, left] = [process.argv[1], Number(process.argv[2])];
      const write = fs.writeFileSync;
      // It dies half way through a write.
      fs.writeFileSync = (file, bytes, options) => {
        if (left-- > 0) return write(file, bytes, options);
        write(file, bytes.slice(0, bytes.length >> 1), options);
        process.kill(process.pid, "SIGKILL");
      };
      syncBuiltinESMExports();
      const { Draft } = await import(${JSON.stringify(pathToFileURL(join(ROOT, "dist/src/teach/files/draft.js")))});
      const draft = Draft.open(folder, "link");
      draft.become(draft.after([...${JSON.stringify(approach(50))}, { file: "cell", path: ["clearance"], value: 9 }]));
      draft.save("me", "", false);`;
    const seen = new Set<string>();
    for (const writes of [5, 6, 7]) {
      const folder = editedCell(BENCH, {});
      const [, signal] = await once(
        spawn(process.execPath, ["--input-type=module", "-e", script, folder, `${writes}`]),
        "close",
      );
      const { cell, part } = load(folder);
      seen.add(`${part.approach} ${cell.clearance} ${signal}`);
      expect(read(folder, "parts/link.yaml").replace("approach: 50", "approach: 45")).toBe(LINK);
      expect(read(folder, "cell.yaml").replace("clearance: 9", "clearance: 10")).toBe(read(BENCH, "cell.yaml"));
      const { revisions } = Draft.open(folder, "link");
      for (const number of revisions.numbers()) expect(revisions.files(number).size).toBe(2);
    }
    expect([...seen]).toEqual(["0.045 0.01 SIGKILL", "0.05 0.01 SIGKILL"]);
  });

  it("writes nothing outside the cell's folder, by any name or link", async () => {
    const [outer, plate] = [scratchFolder(), plateCell()];
    const folder = join(outer, "cell");
    fs.cpSync(plate, folder, { recursive: true });
    fs.writeFileSync(join(outer, "theirs.obj"), "theirs");
    fs.symlinkSync(join(outer, "theirs.obj"), join(folder, "parts/linked.obj"));
    const { session, command } = sessionOn(folder);
    for (const name of [
      "../x",
      "../../x",
      join(outer, "x"),
      "a/b",
      "..\\x",
      "..",
      ".x",
      "",
      "x\0",
      "C:x",
      "nul",
      "x".repeat(300),
    ]) {
      await expect(command({ type: "create", part: name })).rejects.toThrow(/cannot name a part/);
      await expect(command({ type: "open", part: name })).rejects.toThrow(/no part/);
      expect(() => upload(session, "paint", `${name}.obj`, Buffer.from(CUBE))).toThrow(/cannot name a mesh/);
    }
    expect(() => upload(session, "paint", "other.yaml", Buffer.from(CUBE))).toThrow(/not named as/);
    expect(() => upload(session, "paint", "linked.obj", Buffer.from(CUBE))).toThrow(/already/);
    await command({
      type: "edit",
      changes: [{ file: "part", path: ["operations", "paint", "mesh"], value: "linked.obj" }],
    });
    upload(session, "paint", "linked.obj", Buffer.from(CUBE));
    await expect(command({ type: "save" })).rejects.toThrow(/outside the cell's folder/);
    expect([fs.readdirSync(outer), read(outer, "theirs.obj")]).toEqual([["cell", "theirs.obj"], "theirs"]);
  });
});

describe("a paint operation", () => {
  it("takes a mesh, faces by their triangles and taught strokes, all into one revision", async () => {
    const folder = plateCell();
    const { session, command } = sessionOn(folder);
    const operation = "paint";
    expect(() => upload(session, operation, "cube.obj", Buffer.from("nonsense"))).toThrow(/cannot be used/);
    upload(session, operation, "cube.obj", Buffer.from(CUBE));
    const heights = async (toggle: number) => {
      const { faces } = await command({ type: "faces", operation, toggle });
      return faces?.painted.flatMap((is, t) => (is ? [2, 5, 8].map((k) => faces.corners[9 * t + k]) : []));
    };
    expect(await heights(0)).toEqual(Array(6).fill(0.01));
    expect(await heights(3)).toHaveLength(12);
    expect(await heights(1)).toEqual(Array(6).fill(0));
    await command({ type: "record-stroke", arm: "painter", station: "stand", operation, fresh: true });
    expect(session.sound).toBe(false);
    const second = {
      file: "part" as const,
      path: ["operations", operation, "strokes", 0, "points", 1],
      value: { at: [0, 0, 160] },
    };
    await command({ type: "edit", changes: [second] });
    await command({ type: "save" });
    const [{ job, mesh }] = load(folder).part.finishes;
    // The nozzle is at 0, 350, 320 in the world, and the stand is 100 mm up and turned by −90°.
    expect(job.strokes[0].points[0]).toMatchObject({ at: [-350, 0, 220], direction: [0, 0, -1] });
    expect([job.faces[0].triangles, atob(mesh)]).toEqual([[3, 4], CUBE]);
    expect(textOf(session.draft.revisions.files(2).get("parts/cube.obj"))).toBe(CUBE);
  });
});
