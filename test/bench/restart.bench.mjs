// How long `run` takes to answer after a kill, on a journal of a million steps. The journal is a real one of 20 parts,
// with its steps and parts repeated back in time. The plan is in the cache, as it is after any earlier run.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createWorld } from "../../dist/sim/world/faults.js";
import { simulate } from "../../dist/src/cli/simulate.js";
import { openForWriting } from "../../dist/src/control/journal/database.js";
import { openJournal } from "../../dist/src/control/journal/journal.js";
import { judge, plannedGearbox } from "./support.mjs";

const [STEPS, PARTS, RESTARTS] = [1_000_000, 20, 5];
const BINARY = "dist/src/cli/main.js";
const cwd = fileURLToPath(new URL("../..", import.meta.url));
const state = mkdtempSync(join(tmpdir(), "cellwright-"));

/** Returns how many steps it then holds. */
function lengthen(period) {
  const database = openForWriting(state);
  const count = () => database.prepare("SELECT count(*) AS steps FROM steps").get().steps;
  const steps = count();
  const copies = Math.ceil(STEPS / steps) - 1;
  const earlier = (time) => `${time} - (${copies} - n) * ${period}`;
  const changes = { id: `id + n * ${steps}`, serial: `serial + n * ${PARTS}` };
  for (const table of ["steps", "parts"]) {
    const columns = database.prepare(`PRAGMA table_info(${table})`).all();
    const values = columns.map(({ name }) =>
      /^(started|ended)$/.test(name) ? earlier(name) : (changes[name] ?? name),
    );
    database.exec(`CREATE TEMP TABLE first_${table} AS SELECT * FROM ${table}; DELETE FROM ${table};
      WITH RECURSIVE copy(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM copy WHERE n < ${copies})
      INSERT INTO ${table} SELECT ${values} FROM copy CROSS JOIN first_${table}`);
  }
  database.exec(`UPDATE runs SET started = started - ${copies * period}`);
  database.exec(`UPDATE states SET time = time - ${copies * period} WHERE state NOT LIKE 'Complet%'`);
  const total = count();
  database.close();
  return total;
}

/** Seconds until the status is answered. The controller is then killed. */
async function restart() {
  const began = performance.now();
  const args = ["run", "cells/gearbox", "--sim", "--count", `${PARTS}`, "--port", "0", "--state", state];
  const child = spawn(process.execPath, [BINARY, ...args], { cwd });
  const closed = once(child, "close");
  try {
    let said = "";
    const origin = await new Promise((resolve, reject) => {
      child.stderr.on("data", (text) => {
        said += text;
        const [, address] = /(http:\S+)\/\?/.exec(said) ?? [];
        if (address) resolve(address);
      });
      void closed.then(() => reject(new Error(said)));
    });
    const { state: cellState } = await (await fetch(`${origin}/api/status`)).json();
    if (cellState !== "Stopped") throw new Error(`The cell came up ${cellState}.`);
    return (performance.now() - began) / 1000;
  } finally {
    child.kill("SIGKILL");
    await closed;
  }
}

try {
  const { task, planner } = await plannedGearbox(PARTS);
  const journal = openJournal(state);
  const { makespan } = await simulate(createWorld(task.cell, task.part), { planner, count: PARTS, journal });
  journal.close();
  await restart();
  const short = await restart();
  const steps = lengthen(makespan);
  const times = [];
  for (let i = 0; i < RESTARTS; i++) times.push(await restart());
  const slowest = Math.max(...times);
  const figure = `restart on ${steps} steps: ${slowest.toFixed(2)} s, the slowest of ${RESTARTS}`;
  judge(`${figure}; on ${PARTS} parts' steps, ${short.toFixed(2)} s`, "under 2 s", steps >= STEPS && slowest < 2);

  const began = performance.now();
  const { good } = JSON.parse(execFileSync(process.execPath, [BINARY, "report", "--state", state, "--json"], { cwd }));
  console.log(`report on its ${good} parts: ${((performance.now() - began) / 1000).toFixed(2)} s`);
} finally {
  rmSync(state, { recursive: true, force: true });
}
