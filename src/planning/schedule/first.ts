// A first schedule, or the proof that there is none. Activities that lags tie to each other in both directions form a
// cycle structure; a problem has a schedule exactly if each of these has one (Bartusch, Möhring and Radermacher).
import { Search } from "./learning/search.ts";
import { sample } from "./level.ts";
import { type Effort, type Model, modelOf } from "./model.ts";
import { horizonOf, type Problem, type Proof } from "./problem.ts";

/** Each comes after all that it must wait for. The first may be empty: it holds what is tied to time 0. */
function cycleStructures({ origin, distances }: Model): number[][] {
  const left = new Set(Array(origin).keys());
  const reaches = (a: number, b: number) => distances.least(a, b) > -Infinity;
  const all = [...left];
  const structures = [origin, ...all].flatMap((root) => {
    if (root !== origin && !left.has(root)) return [];
    const members = all.filter((other) => reaches(root, other) && reaches(other, root));
    for (const member of members) left.delete(member);
    return [{ members, waitsFor: root === origin ? -1 : all.filter((other) => reaches(other, root)).length }];
  });
  return structures.sort((a, b) => a.waitsFor - b.waitsFor).map(({ members }) => members);
}

/** A structure alone. One that is not `tied` to time 0 is pinned anywhere, or it would be refuted anew at every time. */
function alone({ problem, origin, distances }: Model, members: number[], tied: boolean): Model {
  const numbers = new Map(members.map((member, index) => [member, index]));
  const lags = problem.lags.flatMap((lag) => {
    const [from, to] = [numbers.get(lag.from), numbers.get(lag.to)];
    return from === undefined || to === undefined ? [] : [{ ...lag, from, to }];
  });
  const activities = members.map((member) => problem.activities[member]);
  const earliest = members.map((member) => distances.least(origin, member));
  if (tied) return modelOf({ ...problem, activities, lags }, earliest);
  const loose: Problem = { ...problem, lags, activities: activities.map((one) => ({ ...one, release: 0 })) };
  const fixedStart = horizonOf(loose);
  const pinned = loose.activities.with(0, { ...loose.activities[0], fixedStart });
  const shifted = earliest.map((time) => time - earliest[0] + fixedStart);
  return modelOf({ ...loose, activities: pinned }, shifted);
}

/** The structures run one after another. Nothing if the effort is spent first. */
export function firstSchedule(model: Model, effort: Effort): number[] | Proof | undefined {
  const { durations, origin, distances } = model;
  const starts = durations.map((_, activity) => distances.least(origin, activity));
  const structures = cycleStructures(model);
  const parts = structures.map((members, index) =>
    members.length > 1 ? alone(model, members, index === 0) : undefined,
  );
  const found = parts.map((part, index) =>
    part ? sample(part, effort, 1, part.horizon)?.starts : structures[index].map((member) => starts[member]),
  );
  // The searches take turns, so that a hard structure does not hide an impossible one.
  const searches = parts.map((part, index) => part && !found[index] && new Search(part, part.horizon));
  while (found.includes(undefined)) {
    for (const [index, search] of searches.entries()) {
      if (!search || found[index]) continue;
      const answer = search.run(effort, parts[index]?.horizon ?? 0, 500);
      if (answer === "none") return { kind: "resources", activities: structures[index] };
      if (answer !== "unknown") found[index] = answer;
      else if (effort.isSpent()) return undefined;
    }
  }
  let end = 0;
  for (const [index, members] of structures.entries()) {
    const own = found[index] ?? [];
    const shift = index === 0 ? 0 : Math.max(...members.map((member, at) => Math.max(end, starts[member]) - own[at]));
    for (const [at, member] of members.entries()) {
      const start = own[at] + shift;
      end = Math.max(end, start + durations[member]);
      for (const other of starts.keys())
        starts[other] = Math.max(starts[other], start + distances.least(member, other));
    }
  }
  return starts;
}
