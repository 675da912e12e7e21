// Renews the build, which the tests run, and gives them a cache of their own, in which each cell is planned once for all.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup() {
  execFileSync(process.execPath, ["scripts/prepare.mjs"], { stdio: "inherit" });
  if (process.env.CELLWRIGHT_CACHE) return undefined;
  const folder = mkdtempSync(join(tmpdir(), "cellwright-cache-"));
  process.env.CELLWRIGHT_CACHE = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
