// The scheduler's answer in the names, lines and units of the user's file.
import type { Problem, Proof, Rule } from "../planning/schedule/problem.ts";
import type { Answer } from "../planning/schedule/solve.ts";

export interface ScheduleInput {
  file: string;
  problem: Problem;
  activities: string[];
  resources: string[];
  toFileTime(time: number): number;
  lineOf(rule: Rule): number;
}

interface Cited {
  line: number;
  rule: string;
}

export function clashLines({ file }: ScheduleInput, clash: readonly Cited[]): string[] {
  return clash.map(({ line, rule }) => `  ${file}:${line}: ${rule}`);
}

function describeRule({ problem, activities, toFileTime }: ScheduleInput, { kind, index }: Rule): string {
  if (kind !== "lag") {
    const verb = { duration: "takes", release: "starts no sooner than", deadline: "ends by", fixedStart: "starts at" };
    return `${activities[index]} ${verb[kind]} ${toFileTime(problem.activities[index][kind] ?? 0)}`;
  }
  const { from, to, fromEnd, toEnd, min, max } = problem.lags[index];
  const limits = [
    ...(min === undefined ? [] : [`at least ${toFileTime(min)}`]),
    ...(max === undefined ? [] : [`at most ${toFileTime(max)}`]),
  ];
  const event = (activity: number, end?: boolean) => `${activities[activity]} ${end ? "ends" : "starts"}`;
  return `${event(to, toEnd)} ${limits.join(" and ")} after ${event(from, fromEnd)}`;
}

export function describeProof(input: ScheduleInput, proof: Proof): { reason: string; clash: Cited[] } {
  const { problem, activities, resources } = input;
  const cited = (rule: Rule): Cited => ({ line: input.lineOf(rule), rule: describeRule(input, rule) });
  const citedActivity = (index: number): Cited => cited({ kind: "duration", index });
  if (proof.kind === "clash")
    return {
      reason: `These constraints cannot all hold; they miss by ${input.toFileTime(proof.excess)}.`,
      clash: proof.rules.map(cited),
    };
  if (proof.kind === "resources") {
    const names = proof.activities.map((activity) => activities[activity]).join(", ");
    return {
      reason: `The resources cannot serve these activities within their lags and deadlines: ${names}.`,
      clash: proof.activities.map(citedActivity),
    };
  }
  const { activity, resource } = proof;
  const need = `${problem.activities[activity].demands[resource]} of resource ${resources[resource]}`;
  return {
    reason: `Activity ${activities[activity]} needs ${need}, which has ${problem.capacities[resource]}.`,
    clash: [citedActivity(activity)],
  };
}

export function timetable({ problem, activities, toFileTime }: ScheduleInput, starts: readonly number[]): string[] {
  const rows = [...starts.keys()]
    .sort((a, b) => starts[a] - starts[b])
    .map((at) => [toFileTime(starts[at]), toFileTime(starts[at] + problem.activities[at].duration), activities[at]]);
  return [["start", "end", "activity"], ...rows].map(
    ([start, end, name]) => `${String(start).padStart(9)} ${String(end).padStart(9)}  ${name}`,
  );
}

/** What `--json` prints, and what is printed without it. */
export function describeAnswer(input: ScheduleInput, answer: Answer): { result: object; text: string } {
  const { activities, toFileTime } = input;
  const { status, conflicts } = answer;
  const empty = { status, makespan: null, starts: [], optimal: false, activities, conflicts };
  if (answer.status === "unknown")
    return {
      result: empty,
      text: "No schedule was found in the time allowed. One may still exist: try a longer --time-limit.",
    };
  if (answer.status === "infeasible") {
    const { reason, clash } = describeProof(input, answer.proof);
    const lines = clashLines(input, clash);
    return { result: { ...empty, reason, clash }, text: [`No schedule exists. ${reason}`, ...lines].join("\n") };
  }
  const [makespan, lowerBound] = [answer.makespan, answer.lowerBound].map(toFileTime);
  const starts = answer.starts.map(toFileTime);
  const optimal = answer.makespan === answer.lowerBound;
  const verdict = optimal ? "optimal" : `not proved optimal; none is shorter than ${lowerBound}`;
  return {
    result: { ...empty, makespan, starts, optimal, lowerBound, precedences: answer.precedences },
    text: [...timetable(input, answer.starts), `Makespan ${makespan} (${verdict}).`].join("\n"),
  };
}
