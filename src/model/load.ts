// Loads a cell's folder: cell.yaml, and every part in parts/.
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Cell } from "./cell.ts";
import type { Part } from "./part.ts";
import { hasErrors, type Problem } from "./problem.ts";
import { readCell } from "./read-cell.ts";
import { readPart } from "./read-part.ts";
import { type Overlay, SourceFile } from "./source-file.ts";

export interface LoadedPart {
  name: string;
  source: SourceFile;
  /** Absent if its file has errors. */
  part?: Part;
}

export interface LoadedCell {
  source: SourceFile;
  /** Absent if cell.yaml has errors. */
  cell?: Cell;
  parts: LoadedPart[];
  /** All that has been reported on these files so far, by file and line. */
  problems(): Problem[];
}

/** Hidden files, such as an editor's lock or a Mac's `._` companion, are not parts. */
export const PART_FILE = /^([^.].*)\.ya?ml$/i;

/** With an overlay, only the parts that it holds are loaded. */
export function loadCell(folder: string, overlay?: Overlay): LoadedCell {
  const source = new SourceFile(join(folder, "cell.yaml"), overlay);
  const reading = readCell(source, basename(resolve(folder)));
  const cell = hasErrors(source.problems) ? undefined : reading?.cell;
  const partsFolder = join(folder, "parts");
  const given = overlay && [...overlay.keys()].filter((path) => dirname(path) === resolve(partsFolder));
  const files = given?.map((path) => basename(path)) ?? (isFolder(partsFolder) ? readdirSync(partsFolder).sort() : []);
  const parts: LoadedPart[] = [];
  for (const file of files) {
    const name = PART_FILE.exec(file)?.[1];
    if (name === undefined) continue;
    const partSource = new SourceFile(join(partsFolder, file), overlay);
    if (parts.some((other) => other.name === name)) {
      partSource.error([], `Another file describes the part "${name}" too.`, "Rename or remove one of them.");
    }
    const part = readPart(partSource, name, reading);
    parts.push({ name, source: partSource, part: hasErrors(partSource.problems) ? undefined : part });
  }
  if (reading && parts.length === 0) source.error([], "The cell has no part.", `Add a .yaml file to ${partsFolder}.`);

  const sources = [source, ...parts.map((part) => part.source)];
  const problems = (): Problem[] => sources.flatMap((file) => file.problems.toSorted((a, b) => a.line - b.line));
  return { source, cell, parts, problems };
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
