// The quickest route along one branch of the tree, by Held and Karp's dynamic programme over each group in turn.
import { best } from "../numbers.ts";
import type { Travel } from "./travel.ts";
import type { Group } from "./tree.ts";

/** The largest group that is solved exactly. The work doubles with each stroke more. */
export const EXACT_STROKES = 11;

/** A route so far, by its last stroke. */
interface Label {
  entry: number;
  time: number;
  before?: Label;
}

/** For each end of the group, the quickest way to paint all of it and enter its last stroke there. */
function cross(members: number[], arrivals: Label[], travel: Travel): Label[] {
  const entries = members.flatMap((stroke) => [2 * stroke, 2 * stroke + 1]);
  const times = entries.map((from) => entries.map((to) => (from >> 1 === to >> 1 ? 0 : travel.between(from ^ 1, to))));
  const labels: Label[][] = Array.from({ length: 1 << members.length }, () => []);
  const offer = (done: number, k: number, before: Label, move: number): void => {
    const row = labels[done | (1 << (k >> 1))];
    const time = before.time + move;
    if (!row[k] || time < row[k].time) row[k] = { entry: entries[k], time, before };
  };
  for (const arrival of arrivals) {
    for (const [k, entry] of entries.entries()) offer(0, k, arrival, travel.between(arrival.entry ^ 1, entry));
  }
  labels.forEach((row, done) => {
    row.forEach((label, last) => {
      for (let k = 0; k < entries.length; k++) if (!(done & (1 << (k >> 1)))) offer(done, k, label, times[last][k]);
    });
  });
  return labels[labels.length - 1];
}

export function exactRoute(branch: Group[], travel: Travel): number[] {
  const start: Label = { entry: travel.start ^ 1, time: 0 };
  const ends = branch.reduce((arrivals, { members }) => cross(members, arrivals, travel), [start]);
  const route: number[] = [];
  let label = best(ends, ({ entry, time }) => -time - travel.between(entry ^ 1, travel.finish));
  for (; label.before; label = label.before) route.push(label.entry);
  return route.reverse();
}
