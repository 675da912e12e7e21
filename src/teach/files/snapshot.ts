// The files that one part is made to, as bytes: the cell's, the part's, and its meshes.
import { createHash } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { type LoadedCell, loadCell, PART_FILE } from "../../model/load.ts";
import { readIfThere } from "./disk.ts";
import { dataOf, isRecord, type Keys, setIn, valueAt } from "./yaml-edit.ts";

/** By path from the cell's folder, with forward slashes. */
export type Files = ReadonlyMap<string, Uint8Array>;

export const CELL_FILE = "cell.yaml";

export const digestOf = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

export function sameBytes(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && Buffer.compare(a, b) === 0);
}

export function sameFiles(a: Files, b: Files): boolean {
  return a.size === b.size && [...a].every(([file, bytes]) => sameBytes(bytes, b.get(file)));
}

/** Each part's file, by its name. */
export function listParts(folder: string): Map<string, string> {
  const files = existsSync(join(folder, "parts")) ? readdirSync(join(folder, "parts")).sort() : [];
  return new Map(
    files.flatMap(
      (file) =>
        PART_FILE.exec(file)
          ?.slice(1)
          .map((name) => [name, `parts/${file}`] as const) ?? [],
    ),
  );
}

export function partFileIn(files: Files): string {
  return [...files.keys()].find((file) => file.startsWith("parts/") && PART_FILE.test(file.slice(6))) ?? "";
}

function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  return first === 0xff && second === 0xfe ? "utf-16le" : first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

/** Without its byte-order mark, and with its line ends as they are. */
export function textOf(bytes: Uint8Array = new Uint8Array()): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** Keeps the file's encoding and its mark. */
export function edited(bytes: Uint8Array, keys: Keys, value: unknown): Uint8Array {
  const before = textOf(bytes);
  const text = setIn(before, keys, value);
  if (text === before) return bytes;
  const encoding = encodingOf(bytes);
  if (encoding === "utf-8") return Buffer.from(bytes[0] === 0xef && bytes[1] === 0xbb ? `\ufeff${text}` : text);
  const little = Buffer.from(`\ufeff${text}`, "utf16le");
  return encoding === "utf-16le" ? little : little.swap16();
}

export const meshFile = (mesh: string): string => (posix.isAbsolute(mesh) ? mesh : posix.join("parts", mesh));

/** The two YAML files of `known`, and just the meshes that they name: from `known`, or else from the disk. */
export function withMeshes(folder: string, known: Files): Files {
  const partFile = partFileIn(known);
  const operations = valueAt(dataOf(textOf(known.get(partFile))), ["operations"]);
  const meshes = Object.values(isRecord(operations) ? operations : {})
    .map((operation) => valueAt(operation, ["mesh"]))
    .flatMap((mesh) => (typeof mesh === "string" && !mesh.includes("\0") ? meshFile(mesh) : []));
  return new Map(
    [CELL_FILE, partFile, ...meshes].flatMap((file) => {
      const bytes = known.get(file) ?? readIfThere(resolve(folder, file));
      return bytes ? [[file, bytes] as const] : [];
    }),
  );
}

export function readFiles(folder: string, partFile: string): Files {
  const bytes = readIfThere(join(folder, partFile));
  return withMeshes(folder, new Map(bytes && [[partFile, bytes]]));
}

export function loadFiles(folder: string, files: Files): LoadedCell {
  return loadCell(folder, new Map([...files].map(([file, bytes]) => [resolve(folder, file), bytes])));
}
