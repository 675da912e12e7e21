// What `run` and `dry-run` share: the options that describe an order, and its planning.
import { createHash } from "node:crypto";
import type { Command } from "commander";
import type { Analysis } from "../server/protocol.ts";
import { CellPlanner, type SearchOptions } from "./cell-planner.ts";
import type { CellTask } from "./cell-task.ts";
import { log, parseCount, parseSeed, parseTimeLimit } from "./output.ts";

export interface OrderOptions extends SearchOptions {
  part?: string;
  count?: number;
}

/** What a simulated cell is given to make, and what a cycle is first planned for, if no count is given. */
export const USUAL_COUNT = 100;

export function addOrderOptions(command: Command, countHelp: string): Command {
  return command
    .argument("<cell>", "a folder with cell.yaml and parts/")
    .option("--part <name>", "the part to make, where the cell has several")
    .option("--count <n>", countHelp, parseCount)
    .option("--time-limit <seconds>", "search this long for a shorter cycle (default: a fixed effort)", parseTimeLimit)
    .option("--seed <n>", "for the search, and for whatever is random in the simulator", parseSeed)
    .option("--no-cache", "plan afresh, and keep nothing");
}

export async function planOrder(
  task: CellTask,
  count: number,
  options: SearchOptions,
): Promise<{ planner: CellPlanner; analysis: Analysis }> {
  log(`Planning ${count} × ${task.part.name}`);
  const planner = await CellPlanner.open(task, count, options);
  const { cycleTime, lowerBound, analysis } = planner.first;
  const { bottleneck = "", resources } = analysis;
  const utilisation = resources.map(({ name, utilisation: share }) => ({ device: name, share }));
  const critical: Analysis["critical"] = (step) => step.critical === true;
  return { planner, analysis: { cycleTime, lowerBound, bottleneck, utilisation, critical } };
}

/** Changes when anything that the part is made to does, and not when a comment or the wiring does. */
export function revisionOf({ part, work }: CellTask): string {
  return createHash("sha256")
    .update(JSON.stringify([part, work]))
    .digest("hex")
    .slice(0, 12);
}
