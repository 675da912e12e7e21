// The classical planner on the competition problems: processor time to a first plan and to a proof of the optimum.
// Every plan is judged by the checker that comes with the data.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeOutput } from "../../dist/src/cli/files.js";
import { readPddl } from "../../dist/src/cli/pddl-input.js";
import { ground } from "../../dist/src/planning/pddl/ground.js";
import { planLine } from "../../dist/src/planning/pddl/write.js";
import { solve } from "../../dist/src/planning/search/solve.js";

const FIRST_PLAN_SECONDS = 30;
const PROOF_SECONDS = 60;
/** As listed with the data. */
const OPTIMA = {
  barman: { "one-shot": 29 },
  depots: { p1: 10, p2: 15, p7: 21 },
  driverlog: { p1: 7, p4: 16, p5: 18 },
  "parc-printer": { p1: 169009, p3: 807114, p5: 1145132, p25: 1215839 },
  satellite: { p1: 9, p3: 11, p4: 17 },
  woodworking: { p1: 110, p3: 425 },
  zenotravel: { p2: 6, p5: 11, p6: 11 },
};

const data = process.env.CELLWRIGHT_DATA;
if (!data) {
  console.log("Skipped: set CELLWRIGHT_DATA to the benchmark data.");
  process.exit(0);
}
const scratch = mkdtempSync(join(tmpdir(), "cellwright-"));

function* problems() {
  for (const family of readdirSync(join(data, "ipc"))) {
    const folder = join(data, "ipc", family);
    const files = readdirSync(folder).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    for (const file of files.filter((each) => !each.startsWith("domain"))) {
      const domain = files.includes("domain.pddl") ? "domain.pddl" : file.replace("p", "domain-");
      yield { family, name: file.replace(".pddl", ""), paths: [join(folder, domain), join(folder, file)] };
    }
  }
}

/** From reading the files to the first plan or, if `optimal`, to the proof. */
function measure(paths, optimal, limit) {
  const before = process.cpuUsage();
  const spent = () => Object.values(process.cpuUsage(before)).reduce((sum, micro) => sum + micro / 1e6, 0);
  const { domain, problem } = readPddl(...paths);
  const task = ground(domain, problem);
  let found = false;
  const onPlan = () => {
    found = true;
  };
  const { status, plan, cost } = solve(task, {
    optimal,
    onPlan,
    shouldStop: () => (found && !optimal) || spent() > limit,
  });
  const seconds = spent();
  const out = join(scratch, "plan");
  writeOutput(
    out,
    (plan ?? []).map((action) => `${planLine(task.actions[action])}\n`),
  );
  const checker = join(data, "..", "tools", "check-plan.mjs");
  const verdict = JSON.parse(spawnSync(process.execPath, [checker, ...paths, out], { encoding: "utf8" }).stdout);
  return { status, cost, seconds, ok: verdict.valid && verdict.cost === cost && seconds <= limit };
}

const columns = (name, ...cells) => console.log(name.padEnd(20) + cells.map((cell) => `${cell}`.padStart(12)).join(""));

console.log(`Targets: a valid plan in ${FIRST_PLAN_SECONDS} s, and the listed optimum proved in ${PROOF_SECONDS} s.`);
columns("problem", "first cost", "seconds", "listed", "proved", "seconds");
for (const { family, name, paths } of problems()) {
  const first = measure(paths, false, FIRST_PLAN_SECONDS);
  const listed = OPTIMA[family]?.[name];
  const best = listed === undefined ? undefined : measure(paths, true, PROOF_SECONDS);
  const met = first.ok && (!best || (best.ok && best.status === "optimal" && best.cost === listed));
  const proof = best ? [listed, best.status === "optimal" ? best.cost : "-", best.seconds.toFixed(2)] : [];
  columns(`${family} ${name}`, first.cost ?? "-", first.seconds.toFixed(2), ...proof, ...(met ? [] : ["MISSED"]));
  if (!met) process.exitCode = 1;
}
rmSync(scratch, { recursive: true });
