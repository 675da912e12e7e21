// `dry-run`: plans an order and runs it in the simulator, as fast as it can.
import { Command } from "commander";
import { createWorld, mishapsOf } from "../../sim/world/faults.ts";
import { Recording } from "../server/recording.ts";
import { cellTask } from "./cell-task.ts";
import { report } from "./dry-run-report.ts";
import { FAULT_OPTION, parseFault } from "./fault-spec.ts";
import { addOrderOptions, type OrderOptions, planOrder } from "./order.ts";
import { EXIT, log, numberFrom, printResult } from "./output.ts";
import { PORT_OPTION, serve } from "./page.ts";
import { withStrokes } from "./paint-scene.ts";
import { onInterrupt } from "./signals.ts";
import { simulate } from "./simulate.ts";

interface DryRunOptions extends OrderOptions {
  view?: boolean;
  port?: number;
  jitter?: number;
  fault?: string[];
  json?: boolean;
}

const PROGRESS_MILLISECONDS = 5000;
const USUAL_COUNT = 10;

export const dryRun = addOrderOptions(new Command("dry-run"), `how many good parts to make (default: ${USUAL_COUNT})`)
  .description("plan an order and run it in the simulator, as fast as it can")
  .option("--view", "then replay it in the browser")
  .addOption(PORT_OPTION)
  .option("--jitter <share>", "make each move, grip and machine up to this much slower or faster", numberFrom(0, 0.95))
  .addOption(FAULT_OPTION)
  .option("--json", "print the result as one JSON object")
  .action(async (folder: string, options: DryRunOptions) => {
    const task = await cellTask(folder, options.part);
    const faults = (options.fault ?? []).map((spec) => parseFault(spec, task.cell, task.part));
    const { count = USUAL_COUNT } = options;
    const { planner, analysis } = await planOrder(task, count, options);
    const order = { part: task.part.name, count, ...planner.estimate(count) };
    const world = createWorld(task.cell, task.part, faults);
    const incidents = world.incidents.kept;
    const recording = options.view ? new Recording({ incidents: () => incidents }) : undefined;

    const interrupted = new AbortController();
    const release = onInterrupt(() => interrupted.abort());
    const began = performance.now();
    let told = began;
    const onPart = (finished: number): void => {
      if (performance.now() - told < PROGRESS_MILLISECONDS) return;
      told = performance.now();
      log(`Simulating: ${finished} of ${order.count} parts`);
    };
    const { jitter, seed } = options;
    const outcome = await simulate(
      world,
      { planner, count },
      { jitter, seed, mishaps: mishapsOf(faults), recording, onPart, signal: interrupted.signal },
    );
    release();
    const wallTime = (performance.now() - began) / 1000;
    const { clean, json, text } = report(order, outcome, world.incidents, world.stock.paintwork.records, wallTime);
    printResult(options.json, json, text);
    process.exitCode = clean ? EXIT.done : EXIT.no;
    if (!recording) return;

    const { serveReplay } = await import("../server/replay.ts");
    const summary = { ...outcome, part: order.part, count: order.count, plannedMakespan: order.plannedMakespan };
    const scene = withStrokes(world.paintedScene(), task.coatings);
    const page = await serve(() => serveReplay({ scene, recording, incidents, summary, analysis, port: options.port }));
    log(`Replay it at ${page.url} (Ctrl-C ends this)`);
    const done = onInterrupt(() => {
      done();
      void page.close();
    });
  });
