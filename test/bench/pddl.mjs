// What the benchmarks of the PDDL engines share. Times are processor time, from reading the files to the answer.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readPddl } from "../../dist/src/cli/pddl-input.js";
import { ENGINES } from "../../dist/src/planning/engines/engines.js";
import { ground } from "../../dist/src/planning/pddl/ground.js";
import { planLine } from "../../dist/src/planning/pddl/write.js";

export const data = process.env.CELLWRIGHT_DATA;
if (!data) {
  console.log("Skipped: set CELLWRIGHT_DATA to the benchmark data.");
  process.exit(0);
}
const scratch = mkdtempSync(join(tmpdir(), "cellwright-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export function scratchFile(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

export function competitionFiles(family, name) {
  const domain = family === "parc-printer" ? name.replace("p", "domain-") : "domain";
  return [domain, name].map((file) => join(data, "ipc", family, `${file}.pddl`));
}

/** To the first plan or, if `optimal`, to the proof. A plan that the data's own checker refuses ends the benchmark. */
export function measure(paths, engine, limit, options = {}) {
  globalThis.gc?.();
  const before = process.cpuUsage();
  const spent = () => Object.values(process.cpuUsage(before)).reduce((sum, micro) => sum + micro / 1e6, 0);
  const { domain, problem } = readPddl(...paths);
  const task = ground(domain, problem);
  let found = false;
  const solution = ENGINES[engine](task, {
    ...options,
    onPlan: () => (found = true),
    shouldStop: () => (found && !options.optimal) || spent() > limit,
  });
  const seconds = spent();
  if (solution.plan) {
    const plan = scratchFile("plan", solution.plan.map((action) => `${planLine(task.actions[action])}\n`).join(""));
    const checker = join(data, "..", "tools", "check-plan.mjs");
    const { stdout } = spawnSync(process.execPath, [checker, ...paths, plan], { encoding: "utf8" });
    const { valid, cost } = JSON.parse(stdout);
    if (!valid || cost !== solution.cost) throw new Error(`${engine} on ${paths[1]}: the checker says ${stdout}`);
  }
  return { ...solution, seconds, inTime: seconds <= limit };
}

export function columns(name, ...cells) {
  console.log(name.padEnd(22) + cells.map((cell) => `${cell}`.padStart(14)).join(""));
}

/** The last cell of a row. A miss fails the benchmark. */
export function verdict(met) {
  if (!met) process.exitCode = 1;
  return met ? "" : "MISSED";
}
