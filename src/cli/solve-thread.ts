// Grounds and searches in a worker thread, which runs this same file. The main thread always holds the best plan, so it
// can answer Ctrl-C or the time limit at once.
import { parentPort, Worker, workerData } from "node:worker_threads";
import type { Findings } from "../planning/engines/core/engine.ts";
import { ENGINES, type EngineName } from "../planning/engines/engines.ts";
import type { EngineOptions } from "../planning/engines/exact.ts";
import { PddlError } from "../planning/pddl/error.ts";
import { ground } from "../planning/pddl/ground.ts";
import type { Domain, Problem } from "../planning/pddl/syntax.ts";
import { formatNumber } from "../planning/pddl/write.ts";
import type { Solution } from "../planning/search/solve.ts";
import type { GroundAction } from "../planning/task.ts";
import { log, plural, UsageError } from "./output.ts";
import { onInterrupt } from "./signals.ts";

export interface SearchOptions extends Pick<EngineOptions, "optimal" | "maxSteps" | "factors" | "stateManagement"> {
  engine: EngineName;
  seed: number;
  timeLimit?: number;
}
interface Job extends SearchOptions {
  domain: Domain;
  problem: Problem;
}
export interface Plan {
  steps: GroundAction[];
  cost: number;
}
type Message =
  { plan: Plan } | { note: string } | { fault: string } | { findings: Findings } | { status: Solution["status"] };
export type Ending = "proved" | "time-limit" | "interrupt" | "memory" | "max-steps" | "first-plan";

export const EXACT_ENGINES: EngineName[] = ["fdp", "factored", "plan-space"];

// Without --time-limit, in seconds.
export const LONGEST_RUN = 300;
export const IMPROVING = 10;
/** A late first plan is improved only until this time, or for one second. */
const IMPROVE_UNTIL = 20;

function work({ domain, problem, engine, ...options }: Job, send: (message: Message) => void): void {
  try {
    const task = ground(domain, problem, { warn: (cause) => send({ note: `warning: ${cause}` }) });
    send({ note: `${plural(task.atoms.length, "atom")}, ${plural(task.actions.length, "ground action")}` });
    const onPlan = (plan: number[], cost: number): void =>
      send({ plan: { steps: plan.map((i) => task.actions[i]), cost } });
    const onFindings = (findings: Findings): void => send({ findings });
    send({ status: ENGINES[engine](task, { ...options, onPlan, onFindings }).status });
  } catch (error) {
    if (!(error instanceof PddlError)) throw error;
    send({ fault: error.toString() });
  }
}

/** Why an engine has stopped by itself. */
function endingOf(status: Solution["status"], job: Job, { leastSteps = 0 }: Findings): Ending {
  if (status === "optimal" || status === "unsolvable") return "proved";
  if (status === "found") return EXACT_ENGINES.includes(job.engine) && !job.optimal ? "first-plan" : "memory";
  return leastSteps > (job.maxSteps ?? Infinity) ? "max-steps" : "memory";
}

export async function searchInThread(
  job: Job,
  onFirstPlan: (plan: Plan) => void,
): Promise<{ best?: Plan; ending: Ending; findings: Findings }> {
  const worker = new Worker(new URL(import.meta.url), { workerData: { solveJob: job } });
  let best: Plan | undefined;
  let findings: Findings = {};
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
          else if ("findings" in message) findings = message.findings;
          else end(endingOf(message.status, job, findings));
        } catch (error) {
          fail(error);
        }
      });
    });
    return { best, ending, findings };
  } finally {
    clearTimeout(timer);
    await worker.removeAllListeners("message").terminate();
  }
}

if (workerData?.solveJob) work(workerData.solveJob, (message) => parentPort?.postMessage(message));
