// Installs the dependencies and builds dist/, each only if it is missing or older than what it is made from.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const STAMP = "dist/.built";
const SOURCES = ["src", "sim", "drivers", "package-lock.json", "tsconfig.json", "vite.config.ts"];

/** A folder's own time counts, so that removing a file is a change too. */
function changedAt(path) {
  const entry = statSync(path, { throwIfNoEntry: false });
  if (!entry?.isDirectory()) return entry?.mtimeMs ?? 0;
  return Math.max(entry.mtimeMs, ...readdirSync(path).map((name) => changedAt(join(path, name))));
}

function run(command, ...args) {
  const shell = process.platform === "win32";
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json") - 1000) {
  run("npm", "ci", "--include=dev", "--no-audit", "--no-fund", "--loglevel=error");
}
if (!existsSync(STAMP) || changedAt(STAMP) < Math.max(...SOURCES.map(changedAt))) {
  console.error("Building Cellwright…");
  rmSync("dist", { recursive: true, force: true });
  run("npx", "tsc");
  run("npx", "vite", "build", "--logLevel", "warn");
  chmodSync("dist/src/cli/main.js", 0o755);
  writeFileSync(STAMP, "");
}
