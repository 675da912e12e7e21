// `solve`: a plan for one PDDL problem. This file also runs as the worker thread that grounds and searches, so the main
// thread always holds the best plan and can answer Ctrl-C or the time limit at once.
import { type Stats, statSync } from "node:fs";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { Command, Option } from "commander";
import { PddlError } from "../planning/pddl/error.ts";
import { ground } from "../planning/pddl/ground.ts";
import { type Domain, isDurative, type Problem } from "../planning/pddl/syntax.ts";
import { earliestStarts } from "../planning/pddl/timing.ts";
import { formatNumber, planLine, timedPlanLine } from "../planning/pddl/write.ts";
import { ENGINES, type EngineName } from "../planning/search/engines.ts";
import type { Solution } from "../planning/search/solve.ts";
import type { GroundAction } from "../planning/task.ts";
import { writeOutput } from "./files.ts";
import { EXIT, log, parseSeed, parseTimeLimit, plural, printResult, UsageError } from "./output.ts";
import { readPddl } from "./pddl-input.ts";
import { onInterrupt } from "./signals.ts";

interface Options {
  out: string;
  engine: EngineName;
  seed: number;
  optimal?: boolean;
  timeLimit?: number;
  json?: boolean;
}
interface Job extends Options {
  domain: Domain;
  problem: Problem;
}
interface Plan {
  steps: GroundAction[];
  cost: number;
}
type Message = { plan: Plan } | { note: string } | { fault: string } | { status: Solution["status"] };
type Ending = "proved" | "time-limit" | "interrupt" | "memory";

// Without --time-limit, in seconds.
const LONGEST_RUN = 300;
const IMPROVING = 10;
/** A late first plan is improved only until this time, or for one second. */
const IMPROVE_UNTIL = 20;

const NO_PLAN: Record<Exclude<Ending, "proved">, string> = {
  "time-limit": "No plan was found in the time allowed. One may still exist: try a longer --time-limit.",
  interrupt: "Stopped before a plan was found. One may still exist.",
  memory: "No plan was found before the search's memory was full. One may still exist.",
};

function work({ domain, problem, engine, optimal, seed }: Job, send: (message: Message) => void): void {
  try {
    const task = ground(domain, problem, { warn: (cause) => send({ note: `warning: ${cause}` }) });
    send({ note: `${plural(task.atoms.length, "atom")}, ${plural(task.actions.length, "ground action")}` });
    const onPlan = (plan: number[], cost: number): void =>
      send({ plan: { steps: plan.map((i) => task.actions[i]), cost } });
    send({ status: ENGINES[engine](task, { optimal, seed, onPlan }).status });
  } catch (error) {
    if (!(error instanceof PddlError)) throw error;
    send({ fault: error.toString() });
  }
}

async function search(job: Job, onFirstPlan: (plan: Plan) => void): Promise<{ best?: Plan; ending: Ending }> {
  const worker = new Worker(new URL(import.meta.url), { workerData: { solveJob: job } });
  let best: Plan | undefined;
  let timer: NodeJS.Timeout | undefined;
  try {
    const ending = await new Promise<Ending>((end, fail) => {
      const stopIn = (seconds: number): void => {
        clearTimeout(timer);
        timer = setTimeout(end, 1000 * seconds, "time-limit");
      };
      const keep = (plan: Plan): void => {
        log(`${process.uptime().toFixed(1)} s: cost ${formatNumber(plan.cost)}, ${plural(plan.steps.length, "step")}`);
        if (!best) onFirstPlan(plan);
        if (!best && !job.timeLimit && !job.optimal)
          stopIn(Math.max(1, Math.min(IMPROVING, IMPROVE_UNTIL - process.uptime())));
        best = plan;
      };
      // The listener stays, so that a second Ctrl-C cannot cut short the writing of the plan.
      onInterrupt(() => end("interrupt"));
      stopIn(job.timeLimit ?? LONGEST_RUN);
      worker.on("error", (error: NodeJS.ErrnoException) =>
        error.code === "ERR_WORKER_OUT_OF_MEMORY" ? end("memory") : fail(error),
      );
      worker.on("message", (message: Message) => {
        try {
          if ("plan" in message) keep(message.plan);
          else if ("note" in message) log(message.note);
          else if ("fault" in message) fail(new UsageError(message.fault));
          else end(message.status === "optimal" || message.status === "unsolvable" ? "proved" : "memory");
        } catch (error) {
          fail(error);
        }
      });
    });
    return { best, ending };
  } finally {
    clearTimeout(timer);
    await worker.removeAllListeners("message").terminate();
  }
}

function planText({ steps, cost }: Plan, timed: boolean): string {
  const { starts } = earliestStarts(steps);
  const lines = timed
    ? [...steps.keys()]
        .sort((a, b) => starts[a] - starts[b])
        .map((i) => timedPlanLine(starts[i], steps[i], steps[i].cost))
    : steps.map(planLine);
  return [...lines, `; cost = ${formatNumber(cost)}`, ""].join("\n");
}

/** Whether the output is an ordinary file, which can be written twice, and not a pipe or a device. */
function checkOutput(out: string, inputs: string[]): boolean {
  let existing: Stats;
  try {
    existing = statSync(out);
  } catch {
    return true;
  }
  if (existing.isDirectory()) throw new UsageError(`${out}: --out needs a file, and this is a folder`);
  if (
    existing.isFile() &&
    inputs.map((path) => statSync(path)).some(({ dev, ino }) => dev === existing.dev && ino === existing.ino)
  ) {
    throw new UsageError(`${out}: --out would overwrite an input file`);
  }
  return existing.isFile();
}

async function run(domainPath: string, problemPath: string, options: Options): Promise<void> {
  const { out, json, engine } = options;
  const { domain, problem } = readPddl(domainPath, problemPath);
  const rewritable = checkOutput(out, [domainPath, problemPath]);
  const timed = isDurative(domain);
  // Writing the first plan at once shows a bad --out early, and leaves a plan even if the process is killed.
  const { best, ending } = await search({ ...options, domain, problem }, (plan) => {
    if (rewritable) writeOutput(out, planText(plan, timed));
  });
  const common = { engine, endedBy: ending, seconds: Number(process.uptime().toFixed(2)) };
  if (!best) {
    // Durative actions that must overlap may solve what conservative timing cannot.
    const unsolvable = ending === "proved" && !timed;
    const proof = timed
      ? "No plan exists with conservative timing, where steps that interfere never overlap."
      : "No plan exists.";
    const result = { status: unsolvable ? "unsolvable" : "gave-up", cost: null, optimal: false, ...common };
    printResult(json, result, ending === "proved" ? proof : NO_PLAN[ending]);
    process.exitCode = EXIT.no;
    return;
  }
  writeOutput(out, planText(best, timed));
  // The search minimises the sum of the costs, which says nothing final about a makespan.
  const byMakespan = timed || (problem.metric === "total-time" && best.steps.some((step) => step.cost !== 1));
  const optimal = ending === "proved" && !byMakespan;
  const [cost, makespan] = [best.cost, earliestStarts(best.steps).makespan].map(formatNumber);
  const verdict = optimal ? "optimal" : ending === "proved" ? "the least total duration" : "not proved optimal";
  const span = byMakespan ? `, makespan ${makespan} (not proved optimal)` : "";
  printResult(
    json,
    {
      status: optimal ? "optimal" : "found",
      cost: Number(cost),
      optimal,
      steps: best.steps.length,
      makespan: Number(makespan),
      ...common,
    },
    `Wrote ${out}: ${plural(best.steps.length, "step")}, cost ${cost} (${verdict})${span}.`,
  );
}

export const solve = new Command("solve")
  .description("find a plan for one PDDL problem, and keep improving it")
  .argument("<domain>", "a PDDL domain file")
  .argument("<problem>", "a PDDL problem file")
  .requiredOption("--out <plan>", "the file to write the plan to")
  .option("--optimal", "search until the plan is proved to be the cheapest")
  .addOption(new Option("--engine <name>", "the search engine").choices(Object.keys(ENGINES)).default("auto"))
  .option(
    "--time-limit <seconds>",
    `when to stop (default: ${IMPROVING} s after the first plan; ${LONGEST_RUN} s with no plan or with --optimal)`,
    parseTimeLimit,
  )
  .option("--seed <n>", "the seed of the search's random choices", parseSeed, 0)
  .option("--json", "print the result as one JSON object")
  .action(run);

if (workerData?.solveJob) work(workerData.solveJob, (message) => parentPort?.postMessage(message));
