// Triangles as a file gives them, and what the readers of the three formats share.
import { PaintError } from "../error.ts";

export interface Soup {
  /** Nine coordinates a triangle, in the file's units. */
  corners: number[];
  /** Named runs of triangles, from `first` up to but not including `end`. */
  groups: { name: string; first: number; end: number }[];
}

const MOST_BYTES = 256 * 2 ** 20;
const MOST_TRIANGLES = 1_000_000;

function tooMany(what: string, most: number): PaintError {
  return new PaintError(`the mesh has more than ${most.toLocaleString("en")} ${what}: export it more coarsely`);
}

export function checkTriangles(count: number): void {
  if (count > MOST_TRIANGLES) throw tooMany("triangles", MOST_TRIANGLES);
}

export function checkVertices(count: number): void {
  if (count > 3 * MOST_TRIANGLES) throw tooMany("vertices", 3 * MOST_TRIANGLES);
}

export function checkFileSize(bytes: number): void {
  if (bytes > MOST_BYTES) throw tooMany("MB", MOST_BYTES / 2 ** 20);
}

/** UTF-16 with a byte-order mark, or else UTF-8. Only names and comments can be in another code page. */
export function decode(bytes: Uint8Array): string {
  const mark = (bytes[0] << 8) | bytes[1];
  return new TextDecoder(mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8").decode(bytes);
}

/** The bytes in which a format is told, and a header must end. */
export const HEAD = 1 << 16;
const LONGEST_LINE = 1 << 20;

/** The lines that hold something, as words. */
export function* wordsByLine(text: string): Generator<{ words: string[]; line: number }> {
  let line = 0;
  for (const [, written] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    line++;
    if (written.length > LONGEST_LINE) throw new PaintError(`line ${line} is over a million characters long`);
    const trimmed = written.trim();
    if (trimmed) yield { words: trimmed.split(/\s+/), line };
  }
}

/** The three numbers that follow a line's keyword. */
export function readVertex(words: string[], line: number): number[] {
  if (words.length < 4) throw new PaintError(`line ${line}: a vertex needs three coordinates; the file may be cut off`);
  return words.slice(1, 4).map((word) => {
    if (Number.isFinite(Number(word))) return Number(word);
    throw new PaintError(`line ${line}: the coordinate ${JSON.stringify(word.slice(0, 30))} is not a finite number`);
  });
}
