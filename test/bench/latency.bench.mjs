// From a device's "done" to the next command, with the journal on disk: alone, and then while the planner works and 20
// clients watch from another process. The time runs from when the simulated device was really done, so it includes any
// wait for the controller's thread, the read-back, the commit, and the simulator's own work on that thread.
import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, statfsSync } from "node:fs";
import { loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { NoPlanError, runPlanner } from "../../dist/src/cli/planner/run-planner.js";
import { simulatedPlant } from "../../dist/src/cli/plant.js";
import { resetAndStart } from "../../dist/src/cli/start.js";
import { openJournal } from "../../dist/src/control/journal/journal.js";
import { createProduction } from "../../dist/src/control/production/production.js";
import { serveCell } from "../../dist/src/server/live.js";
import { judge, plannedGearbox } from "./support.mjs";

const [SPEED, WARM_UP, SECONDS, CLIENTS, COUNT] = [8, 15, 45, 20, 1000];
const TMPFS = 0x01021994;

console.log(`load average beforehand: ${loadavg()[0].toFixed(1)}; other work on the machine counts as latency`);
const { task, planner } = await plannedGearbox(COUNT);
const plant = simulatedPlant(task.cell, task.part, [], { speed: SPEED });
const { clock, devices } = plant;
const state = mkdtempSync(join(statfsSync(tmpdir()).type === TMPFS ? "/var/tmp" : tmpdir(), "cellwright-"));
const journal = openJournal(state);

/** Has `wrap` called in place of a method, with a function that calls the method itself. */
function intercept(owner, name, wrap) {
  const method = owner[name].bind(owner);
  owner[name] = (...values) => wrap(method, ...values);
}

// Every wait for a simulated device is a timer, and a command answers the latest to have come due.
let [doneAt, latencies, commits] = [0, [], []];
intercept(clock, "after", (after, seconds, callback) => {
  const due = performance.now() + (1000 * seconds) / SPEED;
  return after(seconds, () => {
    doneAt = due;
    callback();
  });
});
const COMMANDS = { arms: ["move"], grippers: ["open", "close"], conveyors: ["run", "stop"], machines: ["start"] };
for (const [kind, names] of Object.entries(COMMANDS)) {
  for (const [port, name] of [...devices[kind].values()].flatMap((one) => names.map((each) => [one, each]))) {
    intercept(port, name, (command, ...values) => {
      latencies.push(performance.now() - doneAt);
      return command(...values);
    });
  }
}
intercept(journal, "flush", (flush) => {
  const [began, pending] = [performance.now(), journal.pending.size];
  flush();
  if (pending > 0) commits.push(performance.now() - began);
});

const percentile = (times, share) => times.toSorted((a, b) => a - b)[Math.ceil(share * times.length) - 1];

async function measure(name) {
  [latencies, commits] = [[], []];
  await sleep(1000 * SECONDS);
  const [median, p99, most] = [0.5, 0.99, 1].map((share) => percentile(latencies, share));
  const spread = `median ${median?.toFixed(1)}, longest ${most?.toFixed(0)}`;
  const detail = `${spread}, ${latencies.length} commands; a commit's p99 ${percentile(commits, 0.99)?.toFixed(1)}`;
  const running = controller.status().state === "Execute";
  judge(`${name}: p99 ${p99?.toFixed(1)} ms (${detail})`, "at most 10 ms", running && p99 <= 10);
}

const { cell, part, domainText, problemText, productType } = task;
const controller = createProduction({
  ...{ cell, part, devices, clock, journal, planner },
  ...{ revision: "", epoch: Date.now() / 1000, simulated: true, empty: true },
});
const page = await serveCell({ ...plant, controller, state, port: 0 });
const over = new AbortController();
let watchers;
try {
  await controller.act({ type: "add-order", part: part.name, count: COUNT }, "benchmark");
  await resetAndStart(controller);
  await sleep(1000 * WARM_UP);
  await measure("alone");

  watchers = fork(new URL("watchers.mjs", import.meta.url), [page.url, CLIENTS]);
  await once(watchers, "message");
  const planning = (async () => {
    const options = { cache: false, background: true, timeLimit: SECONDS, signal: over.signal };
    for (let seed = 0; !over.signal.aborted; seed++) {
      await runPlanner({ domainText, problemText, productType, count: COUNT }, { ...options, seed }).catch((error) => {
        if (!(error instanceof NoPlanError && over.signal.aborted)) throw error;
      });
    }
  })();
  await measure(`with the planner at work and ${CLIENTS} clients`);
  watchers.send("count");
  const [{ open, frames, answers }] = await once(watchers, "message");
  judge(`${open} clients still watch; they had ${frames} frames and ${answers} answers`, "all", open === CLIENTS);
  over.abort();
  await planning;
} finally {
  over.abort();
  watchers?.kill();
  await page.close();
  controller.dispose();
  await plant.close();
  journal.close();
  rmSync(state, { recursive: true, force: true });
}
