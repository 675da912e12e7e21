// Gives the suite a cache of its own, in which each example cell is compiled and planned once for all the tests.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup() {
  if (process.env.CELLWRIGHT_CACHE) return undefined;
  const folder = mkdtempSync(join(tmpdir(), "cellwright-cache-"));
  process.env.CELLWRIGHT_CACHE = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
