// `schedule`: start times for activities with resources and time lags.
import { Command } from "commander";
import { checkProblem } from "../planning/schedule/problem.ts";
import { schedule as search } from "../planning/schedule/solve.ts";
import { EXIT, numberFrom, parseSeed, parseTimeLimit, printResult, UsageError } from "./output.ts";
import { describeAnswer } from "./schedule-report.ts";
import { readSch } from "./schedule-sch.ts";
import { readScheduleYaml } from "./schedule-yaml.ts";

interface Options {
  timeLimit?: number;
  maxConflicts?: number;
  seed: number;
  json?: boolean;
}

const DEFAULT_SECONDS = 10;
/** Start-up counts towards the time limit, but on a slow machine it leaves the search this share at least. */
const LEAST_SHARE = 0.5;

function run(file: string, { timeLimit, maxConflicts, seed, json }: Options): void {
  const input = /\.sch$/i.test(file) ? readSch(file) : readScheduleYaml(file);
  try {
    checkProblem(input.problem);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new UsageError(`${file}: ${error.message} Split the problem, or use rounder times.`);
  }
  const allowed = 1000 * (timeLimit ?? (maxConflicts === undefined ? DEFAULT_SECONDS : Infinity));
  const end = Math.max(allowed, performance.now() + LEAST_SHARE * allowed);
  const answer = search(input.problem, { seed, maxConflicts, shouldStop: () => performance.now() > end });
  const { result, text } = describeAnswer(input, answer);
  printResult(json, { ...result, seconds: Number(process.uptime().toFixed(2)) }, text);
  if (answer.status !== "feasible") process.exitCode = EXIT.no;
}

export const schedule = new Command("schedule")
  .description("find the shortest schedule for activities with resources and time lags")
  .argument("<file>", "a schedule file in YAML, or a ProGen/max .sch file")
  .option("--time-limit <seconds>", `when to stop, unless proved sooner (default: ${DEFAULT_SECONDS})`, parseTimeLimit)
  .option("--max-conflicts <n>", "stop after so many dead ends, for a result that repeats", numberFrom(1, 1e9, true))
  .option("--seed <n>", "the seed of the search's random choices", parseSeed, 0)
  .option("--json", "print the result as one JSON object")
  .action(run);
