// `schedule --disturb`: runs a schedule through delays and overruns, and says how it was kept up.
import { suggest } from "../model/problem.ts";
import { Execution, type Outcome } from "../planning/schedule/execution.ts";
import type { Schedule } from "../planning/schedule/solve.ts";
import { UsageError } from "./output.ts";
import { clashLines, describeProof, type ScheduleInput, timetable } from "./schedule-report.ts";

/** In the file's own names and times. */
export interface Disturbance {
  spec: string;
  kind: "delay" | "overrun";
  name: string;
  by: number;
  /** When it becomes known. */
  at: number;
}

type Event = Omit<Disturbance, "name"> & { activity: number };

const TIME = String.raw`(\d{1,7}(?:\.\d{1,3})?)`;
const SPEC = new RegExp(`^(delay|overrun):(.+):${TIME}(?:@${TIME})?$`);
const SAID: Record<Outcome["action"], string> = {
  kept: "absorbed, in the same order",
  repaired: "repaired",
  solved: "solved again",
  refused: "no schedule was found",
};

function refuse(spec: string, why: string): never {
  throw new UsageError(`--disturb ${spec}: ${why}`);
}

export function parseDisturbance(spec: string): Disturbance {
  const form =
    "write delay:ACTIVITY:BY[@AT] or overrun:ACTIVITY:BY[@AT], with up to 7 digits and 3 decimals in a time.";
  const [, kind, name, by, at = "0"] = SPEC.exec(spec) ?? refuse(spec, form);
  return { spec, kind: kind === "delay" ? kind : "overrun", name, by: Number(by), at: Number(at) };
}

/** In the problem's own numbers. */
export function resolve({ spec, kind, name, by, at }: Disturbance, { activities, toFileTime }: ScheduleInput): Event {
  const activity = activities.indexOf(name);
  if (activity < 0) refuse(spec, `there is no activity "${name}". ${suggest(name, activities, "The file has none.")}`);
  const ticks = (time: number): number => {
    const whole = Math.round(time / toFileTime(1));
    return toFileTime(whole) === time ? whole : refuse(spec, "this file's times are whole numbers.");
  };
  return { spec, kind, activity, by: ticks(by), at: ticks(at) };
}

/** It ends at the first disturbance that leaves no schedule. */
export function rehearse(
  input: ScheduleInput,
  { starts }: Schedule,
  disturbances: readonly Event[],
  seed: number,
): { result: { completed: boolean }; text: string } {
  const { toFileTime } = input;
  const execution = new Execution(input.problem, starts, { seed });
  const events: object[] = [];
  const lines: string[] = [];
  const ending = (completed: boolean, rest: object) => ({
    result: { completed, events, ...rest },
    text: lines.join("\n"),
  });
  for (const { spec, kind, activity, by, at } of disturbances.toSorted((a, b) => a.at - b.at)) {
    execution.runUntil(at);
    const state = execution.stateOf(activity);
    if (state === "finished" || (state === "running" && kind === "delay")) {
      refuse(spec, `by then it has ${state === "running" ? "started" : state}. Give an earlier time.`);
    }
    const until = execution.starts[activity] + by;
    const duration = execution.problem.activities[activity].duration + by;
    const outcome = execution.report(
      kind === "delay" ? { kind: "delayed", activity, until } : { kind: "extended", activity, duration },
      at,
    );
    if (outcome.action !== "refused") {
      const makespan = toFileTime(execution.makespan);
      events.push({ disturbance: spec, action: outcome.action, makespan });
      lines.push(`${spec}: ${SAID[outcome.action]}. Makespan ${makespan}.`);
      continue;
    }
    const why = outcome.proof && describeProof({ ...input, problem: outcome.problem }, outcome.proof);
    events.push({ disturbance: spec, action: outcome.action, ...why });
    lines.push(`${spec}: ${why ? `no schedule is left. ${why.reason}` : `${SAID.refused}. One may still exist.`}`);
    lines.push(...clashLines(input, why?.clash ?? []));
    return ending(false, {});
  }
  lines.push(...timetable({ ...input, problem: execution.problem }, execution.starts));
  return ending(true, { makespan: toFileTime(execution.makespan), starts: execution.starts.map(toFileTime) });
}
