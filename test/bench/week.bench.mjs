// A simulated week of production with the journal on and faults in 1 % of the parts: its memory, day by day. Then how
// long `run` takes to come up on that journal, which holds over a million steps.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createWorld } from "../../dist/sim/world/faults.js";
import { simulate } from "../../dist/src/cli/simulate.js";
import { journalFile } from "../../dist/src/control/journal/database.js";
import { openJournal } from "../../dist/src/control/journal/journal.js";
import { judge, memory, plannedGearbox } from "./support.mjs";

const DAY = 86_400;
const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const count = 1_000_000;
const { task, planner } = await plannedGearbox(count);
const world = createWorld(task.cell, task.part);
const folder = mkdtempSync(join(tmpdir(), "cellwright-"));
try {
  const journal = openJournal(folder);
  // Waiting for the disk after every command would take most of the week.
  let [flushes, lastStep] = [0, 0];
  const batched = {
    standing: () => journal.standing(),
    put(table, row) {
      if (table === "steps") lastStep = row.id;
      journal.put(table, row);
    },
    flush: () => ++flushes % 200 === 0 && journal.flush(),
  };
  const days = [];
  const over = new AbortController();
  const onPart = () => {
    if (world.time >= (days.length + 1) * DAY) days.push(memory());
    // A week falls just short of a million steps.
    if (days.length >= 7 && lastStep >= 1e6) over.abort();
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

  const began = performance.now();
  const args = ["run", "cells/gearbox", "--sim", "--port", "0", "--state", folder];
  const child = spawn(process.execPath, ["dist/src/cli/main.js", ...args], { cwd: ROOT });
  const closed = once(child, "close");
  const up = new Promise((resolve) => child.stderr.on("data", (text) => /The panel is at/.test(text) && resolve(true)));
  const served = (await Promise.race([up, closed])) === true;
  const seconds = (performance.now() - began) / 1000;
  child.kill();
  await closed;
  judge(
    `restart on ${steps} steps, until the panel is served: ${seconds.toFixed(2)} s`,
    "under 2 s",
    served && steps >= 1e6 && seconds < 2,
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
