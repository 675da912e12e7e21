// The thread in which a draft or a revision is compiled, planned and dry-run. It does one job, and is then ended.
import { parentPort, workerData } from "node:worker_threads";
import { createWorld } from "../../sim/world/faults.ts";
import type { Problem } from "../model/problem.ts";
import type { Step } from "../program/steps.ts";
import type { Analysis } from "../teach/api.ts";
import { type Files, loadFiles } from "../teach/files/snapshot.ts";
import { CellPlanner } from "./cell-planner.ts";
import { compilePart, taskOf } from "./cell-task.ts";
import { report } from "./dry-run-report.ts";
import { USUAL_COUNT } from "./order.ts";
import { simulate } from "./simulate.ts";
import { readWiring } from "./wiring/read.ts";

export interface Results {
  analyse: Analysis;
  dryRun: { clean: boolean; report: string };
  steps: Step[];
}

export interface Job {
  type: keyof Results;
  folder: string;
  files: Files;
}

export type Reply = { progress: Analysis } | { result: Results[keyof Results] } | { error: string };

/** Enough for a set-up, some cycles and a run-out. A grid is used up once, so that every slot is tried. */
const FEWEST_PARTS = 5;

const { type, folder, files } = workerData as Job;
const loaded = loadFiles(folder, files);
const reply = (message: Reply): void => parentPort?.postMessage(message);

/** They matter only on real devices, so they do not keep the part from being planned. */
function wiringProblems(): Problem[] {
  const again = loadFiles(folder, files);
  const known = new Set(again.problems());
  readWiring(again);
  return again.problems().flatMap((problem) => (known.has(problem) ? [] : { ...problem, severity: "warning" }));
}

async function analyse(): Promise<Analysis> {
  const program = await compilePart(loaded, loaded.parts[0]);
  const problems = [...loaded.problems(), ...wiringProblems()];
  if (!program) return { state: "done", problems };
  reply({ progress: { state: "planning", problems } });
  const { first } = await CellPlanner.open(await taskOf(loaded, undefined), USUAL_COUNT, {
    onProgress: ({ cycleTime }) => reply({ progress: { state: "planning", problems, cycleTime } }),
  });
  return { state: "done", problems, cycleTime: first.cycleTime, bottleneck: first.analysis.bottleneck };
}

async function dryRun(): Promise<Results["dryRun"]> {
  const task = await taskOf(loaded, undefined);
  const count = Math.max(FEWEST_PARTS, ...task.cell.stations.map(({ slots }) => slots?.length ?? 0));
  const planner = await CellPlanner.open(task, count, {});
  const world = createWorld(task.cell, task.part);
  const began = performance.now();
  const outcome = await simulate(world, { planner, count });
  const order = { part: task.part.name, count, ...planner.estimate(count) };
  const seconds = (performance.now() - began) / 1000;
  const { clean, text } = report(order, outcome, world.incidents, world.stock.paintwork.records, seconds);
  return { clean, report: text };
}

async function steps(): Promise<Step[]> {
  const planner = await CellPlanner.open(await taskOf(loaded, undefined), 1, {});
  return [...(await planner.cycle(1, new AbortController().signal)).steps];
}

await { analyse, dryRun, steps }[type]().then(
  (result) => reply({ result }),
  ({ message }: Error) => reply({ error: message }),
);
