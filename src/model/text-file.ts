// The one place where users' text files are decoded.
import { readFileSync } from "node:fs";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder, not a file",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a part of the path is not a folder",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
};

export function describeFileError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? error.message;
}

/** Reads UTF-8, or UTF-16 with a byte-order mark, and turns every kind of line end into LF. */
export function readText(path: string, bytes: Uint8Array = readFileSync(path)): string {
  const mark = bytes.length >= 2 ? bytes[0] * 256 + bytes[1] : 0;
  const encoding = mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  // A code page cannot be told from the bytes, and a guess would change names silently.
  const unreadable = text.search(/[\0\ufffd]/);
  if (unreadable < 0) return text;
  const line = text.slice(0, unreadable).split("\n").length;
  throw new Error(`line ${line} is not valid ${encoding.toUpperCase()} text; save the file as UTF-8`);
}
