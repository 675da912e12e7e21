// The search's progress on standard error: one line that is rewritten in a terminal, and otherwise a line a plan.
import { log } from "../output.ts";
import type { Progress } from "../planner/run-planner.ts";
import { figure } from "./report.ts";

export interface ProgressLine {
  show(progress: Progress): void;
  end(): void;
  /** Seconds from the start of the process to the first plan. */
  first(): number | undefined;
}

const CLEAR_LINE = "\r\x1b[K";

export function progressLine(): ProgressLine {
  const { stderr } = process;
  let best = "looking for a first plan";
  let first: number | undefined;
  const line = (): string => `${process.uptime().toFixed(1)} s: ${best}`;
  const draw = (): void => {
    stderr.write(CLEAR_LINE + `${line()} (Ctrl-C keeps the best plan)`.slice(0, (stderr.columns || 80) - 1));
  };
  const timer = stderr.isTTY ? setInterval(draw, 200) : undefined;
  return {
    show({ cycleTime, makespan, lowerBound }) {
      first ??= process.uptime();
      best = `cycle ${figure(cycleTime)}, makespan ${figure(makespan)}`;
      if (lowerBound > 0) best += `, bound ${figure(lowerBound)}`;
      if (!timer) log(line());
    },
    end() {
      clearInterval(timer);
      if (timer) stderr.write(CLEAR_LINE);
    },
    first: () => first,
  };
}
