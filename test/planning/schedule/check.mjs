// Judges schedules with none of the scheduler's code, for the tests and the benchmarks.
import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The first rule that the starts break, in words, or nothing. */
export function faultIn({ capacities, activities, lags }, starts) {
  if (starts.length !== activities.length) return "wrong number of starts";
  const ends = starts.map((start, at) => start + activities[at].duration);
  for (const [at, { release = 0, deadline = Infinity, fixedStart = starts[at] }] of activities.entries())
    if (!(starts[at] >= release && ends[at] <= deadline && starts[at] === fixedStart)) return `window of ${at}`;
  for (const { from, to, fromEnd, toEnd, min = -Infinity, max = Infinity } of lags) {
    const gap = (toEnd ? ends : starts)[to] - (fromEnd ? ends : starts)[from];
    if (gap < min || gap > max) return `lag from ${from} to ${to}`;
  }
  for (const time of starts)
    for (const [resource, capacity] of capacities.entries()) {
      let load = 0;
      for (let at = 0; at < starts.length; at++)
        if (starts[at] <= time && time < ends[at]) load += activities[at].demands[resource];
      if (load > capacity) return `resource ${resource} at ${time}`;
    }
  return undefined;
}

export const lastEnd = ({ activities }, starts) =>
  Math.max(0, ...starts.map((start, at) => start + activities[at].duration));

/** A reader of its own, so that a misread file cannot pass. */
function parseSch(text) {
  const rows = text
    .trim()
    .split("\n")
    .map((row) => row.match(/-?\d+/g).map(Number));
  const count = rows[0][0] + 2;
  const lags = rows
    .slice(1, 1 + count)
    .flatMap(([from, , many, ...rest]) => rest.slice(0, many).map((to, at) => ({ from, to, min: rest[many + at] })));
  const activities = rows
    .slice(1 + count, -1)
    .map(([id, , duration, ...demands]) => ({ duration, demands, fixedStart: id === 0 ? 0 : undefined }));
  return { capacities: rows.at(-1), activities, lags };
}

/** The problems of a folder, each with the bounds of its optimum.csv; `high` is NaN where there is no schedule. */
export function publishedProblems(folder) {
  const [, ...rows] = readFileSync(join(folder, "optimum.csv"), "utf8").trim().split(/\r?\n/);
  return rows.map((row) => {
    const [name, optimum] = row.split(",");
    const [low, high = low] = optimum.split("..").map(Number);
    const file = join(folder, name);
    return { name, file, low, high, problem: parseSch(readFileSync(file, "utf8")) };
  });
}

/** How an answer is wrong, by the problem or by the published bounds, or nothing. */
export function contradiction({ problem, low, high }, { status, starts, makespan, lowerBound }) {
  if (status === "unknown") return undefined;
  if (status === "infeasible") return Number.isNaN(high) ? undefined : "a schedule is known";
  if (makespan !== lastEnd(problem, starts)) return "wrong makespan";
  return (
    faultIn(problem, starts) ?? (makespan >= low && lowerBound <= high ? undefined : "outside the published bounds")
  );
}
