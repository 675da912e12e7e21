// Triangles as a file gives them, and what the readers of the three formats share.
import { PaintError } from "../error.ts";

export interface Soup {
  /** Nine coordinates a triangle, in the file's units. */
  corners: number[];
  /** Named runs of triangles, from `first` up to but not including `end`. */
  groups: { name: string; first: number; end: number }[];
}

/** The lines that hold something, as words. */
export function* wordsByLine(bytes: Uint8Array, firstLine = 1): Generator<{ words: string[]; line: number }> {
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8";
  let line = firstLine;
  for (const text of new TextDecoder(encoding).decode(bytes).split(/\r\n?|\n/)) {
    const trimmed = text.trim();
    if (trimmed) yield { words: trimmed.split(/\s+/), line };
    line++;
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
