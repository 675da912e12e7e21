// `solve`: a plan for one PDDL problem.
import { type Stats, statSync } from "node:fs";
import { Command, Option } from "commander";
import { isDurative } from "../planning/pddl/syntax.ts";
import { earliestStarts } from "../planning/pddl/timing.ts";
import { formatNumber, planLine, timedPlanLine } from "../planning/pddl/write.ts";
import { ENGINES } from "../planning/search/engines.ts";
import { writeOutput } from "./files.ts";
import { EXIT, parseSeed, parseTimeLimit, plural, printResult, UsageError } from "./output.ts";
import { readPddl } from "./pddl-input.ts";
import { type Ending, IMPROVING, LONGEST_RUN, type Plan, type SearchOptions, searchInThread } from "./solve-thread.ts";

interface Options extends SearchOptions {
  out: string;
  json?: boolean;
}

const NO_PLAN: Record<Exclude<Ending, "proved">, string> = {
  "time-limit": "No plan was found in the time allowed. One may still exist: try a longer --time-limit.",
  interrupt: "Stopped before a plan was found. One may still exist.",
  memory: "No plan was found before the search's memory was full. One may still exist.",
};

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
  const { best, ending } = await searchInThread({ ...options, domain, problem }, (plan) => {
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
