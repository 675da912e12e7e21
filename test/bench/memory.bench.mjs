// Memory of a dry run of 100,000 parts against one of 1,000, each in a process of its own.
// cells/bench takes ten minutes, and CELLWRIGHT_CELL=gearbox four times as long.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { createWorld } from "../../dist/sim/world/faults.js";
import { simulate } from "../../dist/src/cli/simulate.js";
import { judge, memory, plannedCell } from "./support.mjs";

const CELL = process.env.CELLWRIGHT_CELL ?? "bench";

if (process.argv[2]) {
  const count = Number(process.argv[2]);
  const { task, planner } = await plannedCell(CELL, count);
  let heap = 0;
  // Only at the end: collections that were forced along the way would keep the short run's peak down.
  const onPart = (finished) => {
    if (finished === count) heap = memory().heap;
  };
  const { completed } = await simulate(createWorld(task.cell, task.part), { planner, count }, { onPart });
  console.log(JSON.stringify({ completed, heap, resident: process.resourceUsage().maxRSS / 1e3 }));
} else {
  // With the plan in the cache, the planner's own memory hides nothing.
  for (const count of [1000, 100_000]) await plannedCell(CELL, count);
  const [small, large] = [1000, 100_000].map((count) =>
    JSON.parse(execFileSync(process.execPath, ["--expose-gc", fileURLToPath(import.meta.url), `${count}`])),
  );
  for (const [key, name] of Object.entries({ heap: "live heap", resident: "peak resident" })) {
    const figures = [small, large].map((run) => `${run[key].toFixed(1)} MB for ${run.completed}`).join(", ");
    judge(`${name}: ${figures}`, "within 20 %", large.completed === 100_000 && large[key] <= 1.2 * small[key]);
  }
}
