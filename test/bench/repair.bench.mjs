// The experiment of Rasconi, Policella and Cesta on UBO100: each schedule is run with 1, 2, 3 and 5 disturbances under
// their five strategies and two of ours. Every strategy meets the same disturbances.
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Random } from "../../dist/src/planning/random.js";
import { DEFAULT_STRATEGY, Execution } from "../../dist/src/planning/schedule/execution.js";
import { schedule } from "../../dist/src/planning/schedule/solve.js";
import { faultIn, lastEnd, publishedProblems } from "../planning/schedule/check.mjs";
import { columns, data } from "./pddl.mjs";
import { judge } from "./support.mjs";

const STRATEGIES = {
  "fixed times": { form: "fixed", retract: "all", solveAgain: false },
  "FS-R": { form: "flexible", retract: "all", solveAgain: false },
  "FS-NR": { form: "flexible", retract: "none", solveAgain: false },
  "POS-R": { form: "partial-order", retract: "all", solveAgain: false },
  "POS-NR": { form: "partial-order", retract: "none", solveAgain: false },
  "FS-C": { form: "flexible", retract: "clashing", solveAgain: true },
  "POS-C": { form: "partial-order", retract: "clashing", solveAgain: true },
};
const RUNS = 5;
const LONGEST_DELAY = 10;

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Half put off a start and half lengthen an activity. Each becomes known at some time before the planned start. */
function disturbances(random, { problem, starts }, count) {
  const real = [...starts.keys()].filter((at) => problem.activities[at].duration > 0 && starts[at] > 0);
  return Array.from({ length: count }, () => {
    const activity = random.pick(real);
    const known = random.below(starts[activity]);
    return { activity, known, lengthens: random.chance(0.5), by: 1 + random.below(LONGEST_DELAY) };
  }).sort((a, b) => a.known - b.known);
}

/** Runs the schedule up to its last disturbance, and checks the end result against its own record of what happened. */
function execute({ problem, starts }, strategy, events) {
  const execution = new Execution(problem, starts, { strategy });
  const activities = problem.activities.map((activity) => ({ ...activity }));
  const run = { repairs: [], met: 0 };
  const { repairs } = run;
  for (const { activity, known, lengthens, by } of events) {
    for (const at of execution.runUntil(known)) activities[at].fixedStart = execution.starts[at];
    // A repair may have brought the activity forward, to before the disturbance.
    const state = execution.stateOf(activity);
    if (state === "finished" || (state === "running" && !lengthens)) continue;
    run.met++;
    const [until, duration] = [execution.starts[activity] + by, activities[activity].duration + by];
    const began = performance.now();
    const { action, proof } = execution.report(
      lengthens ? { kind: "extended", activity, duration } : { kind: "delayed", activity, until },
      known,
    );
    if (action !== "kept") repairs.push(performance.now() - began);
    if (action === "refused") return { ...run, impossible: proof !== undefined };
    Object.assign(activities[activity], lengthens ? { duration } : { release: until });
  }
  const fault = faultIn({ ...problem, activities }, execution.starts);
  if (fault) throw new Error(`The schedule that was run breaks the ${fault}.`);
  return {
    ...run,
    completed: true,
    longer: lastEnd({ activities }, execution.starts) - lastEnd(problem, starts),
    shift: mean(starts.map((start, at) => Math.abs(execution.starts[at] - start))),
  };
}

const baselines = publishedProblems(join(data, "rcpsp-max", "ubo100")).flatMap(({ problem }) => {
  const { starts } = schedule(problem, { maxConflicts: 2000 });
  return starts ? { problem, starts } : [];
});
const random = new Random(0);
const ownRepairs = [];
for (const count of [1, 2, 3, 5]) {
  const trials = baselines.flatMap((baseline) =>
    Array.from({ length: RUNS }, () => {
      const events = disturbances(random, baseline, count);
      return Object.values(STRATEGIES).map((strategy) => execute(baseline, strategy, events));
    }),
  );
  console.log(`\nDisturbances: ${count}, in each of ${trials.length} runs`);
  columns("strategy", "% completed", "% impossible", "Δ makespan", "% resched.", "ψ", "median ms");
  for (const [at, [name, strategy]] of Object.entries(STRATEGIES).entries()) {
    const over = (some, figure) => mean(some.map((runs) => figure(runs[at])));
    const repairs = trials.flatMap((runs) => runs[at].repairs);
    const finished = trials.filter((runs) => runs[at].completed);
    const row = [
      over(trials, ({ completed }) => (completed ? 100 : 0)),
      over(trials, ({ impossible }) => (impossible ? 100 : 0)),
      over(finished, ({ longer }) => longer),
      (100 * repairs.length) / trials.reduce((sum, runs) => sum + runs[at].met, 0),
      over(finished, ({ shift }) => shift),
      median(repairs),
    ];
    columns(name, ...row.map((figure) => figure.toFixed(1)));
    if (isDeepStrictEqual(strategy, DEFAULT_STRATEGY)) ownRepairs.push(...repairs);
  }
}
judge(`\nMedian repair, default strategy: ${median(ownRepairs).toFixed(1)} ms`, "under 50", median(ownRepairs) < 50);
