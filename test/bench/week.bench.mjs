// A simulated week of production with the journal on and faults in 1 % of the parts: its memory, day by day.
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createWorld } from "../../dist/sim/world/faults.js";
import { simulate } from "../../dist/src/cli/simulate.js";
import { journalFile } from "../../dist/src/control/journal/database.js";
import { openJournal } from "../../dist/src/control/journal/journal.js";
import { judge, memory, plannedGearbox } from "./support.mjs";

const DAY = 86_400;
const count = 1_000_000;
const { task, planner } = await plannedGearbox(count);
const world = createWorld(task.cell, task.part);
const folder = mkdtempSync(join(tmpdir(), "cellwright-"));
try {
  const journal = openJournal(folder);
  // Waiting for the disk after every command would take most of the week.
  let flushes = 0;
  const batched = {
    standing: () => journal.standing(),
    put: (table, row) => journal.put(table, row),
    flush: () => ++flushes % 200 === 0 && journal.flush(),
  };
  const days = [];
  const over = new AbortController();
  const onPart = () => {
    if (world.time < (days.length + 1) * DAY) return;
    if (days.push(memory()) === 7) over.abort();
  };
  const options = { onPart, signal: over.signal, mishaps: [{ type: "random", share: 0.01 }] };
  const { completed, scrapped } = await simulate(world, { planner, count, journal: batched }, options);
  journal.flush();
  const steps = journal.standing().last.step;
  journal.close();
  console.log(
    `${completed} good, ${scrapped} scrapped; ${steps} steps in ${Math.round(statSync(journalFile(folder)).size / 1e6)} MB`,
  );
  console.log(`resident by day: ${days.map(({ resident }) => resident.toFixed(0)).join(", ")} MB`);
  const heaps = days.map(({ heap }) => heap);
  judge(
    `live heap by day: ${heaps.map((heap) => heap.toFixed(1)).join(", ")} MB`,
    "flat, within 10 %",
    heaps[6] <= 1.1 * heaps[0],
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
