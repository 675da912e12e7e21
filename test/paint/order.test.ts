// The order of strokes, against the rules as the paper words them and against exhaustive search.
import { describe, expect, it } from "vitest";
import type { Rule } from "../../src/model/schema/paint.ts";
import { type GunPose, orderStrokes, planStrokes, type Stroke, type TravelTime } from "../../src/paint/index.ts";
import { seededRange } from "../support/random.ts";
import { panel, strewnStrokes } from "./shapes.mjs";
import { apart, gunOf, jobOf, mean, meshOf, range } from "./support.ts";

const gun = gunOf();
const strewn = (count: number, seed: number): Stroke[] => strewnStrokes(count, seededRange(seed));
const HOME: GunPose = { position: [0, 0, 1], direction: [0, 0, -1], axis: [1, 0, 0] };
/** Like an arm's, this time is not in step with the distance. */
const travel: TravelTime = ({ position: a }, { position: b }) =>
  Math.max(3 * Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]), Math.sqrt(Math.abs(a[2] - b[2])));

/** For each stroke, 1 for each rule that wants it early. Worked out here from the strokes alone. */
function statesOf(strokes: Stroke[]): Record<Rule, number>[] {
  const sprayed = strokes.map(({ points }) => {
    const aims = points.map(({ position, direction }) => position.map((part, k) => part + 0.15 * direction[k]));
    let [length, moment] = [0, 0];
    for (const i of range(points.length - 1).filter((each) => points[each].on)) {
      length += apart(aims[i], aims[i + 1]);
      moment += (apart(aims[i], aims[i + 1]) * (aims[i][2] + aims[i + 1][2])) / 2;
    }
    return { length, height: moment / length };
  });
  const heights = sprayed.map(({ height }) => height);
  const middle = (Math.min(...heights) + Math.max(...heights)) / 2;
  const usual = mean(sprayed.map(({ length }) => length));
  return sprayed.map(({ length, height }, i) => ({
    shape: Number(strokes[i].class !== "flat"),
    position: Number(height >= middle - 0.001),
    length: Number(length < usual - 0.001),
  }));
}

/** Whether the strongest rank of rules that tells two strokes apart wants `b` before `a`. */
function outranked(a: Record<Rule, number>, b: Record<Rule, number>, priority: Rule[][]): boolean {
  const votes = priority.map((rank) => rank.reduce((total, rule) => total + b[rule] - a[rule], 0));
  return (votes.find((vote) => vote !== 0) ?? 0) > 0;
}

function brokenPairs(ordered: Stroke[], priority: Rule[][]): number {
  const states = statesOf(ordered);
  return states.flatMap((a, i) => states.slice(i + 1).filter((b) => outranked(a, b, priority))).length;
}

function timeOf(ordered: Stroke[]): number {
  const stops = [HOME, ...ordered.flatMap(({ points }) => [points[0], points[points.length - 1]]), HOME];
  return range(ordered.length + 1).reduce((total, i) => total + travel(stops[2 * i], stops[2 * i + 1]), 0);
}

/** Tries every order and direction that breaks no rule and paints each group whole, bar those already too slow. */
function exhaustive(strokes: Stroke[], priority: Rule[][]): number {
  const states = statesOf(strokes);
  const groups = states.map((state) => String(priority.flat().map((rule) => state[rule])));
  const ends = [...strokes.flatMap(({ points }) => [points[0], points[points.length - 1]]), HOME];
  const times = ends.map((from) => ends.map((to) => travel(from, to)));
  const home = ends.length - 1;
  let least = Infinity;
  const extend = (at: number, left: number[], time: number): void => {
    if (time >= least) return;
    if (left.length === 0) least = Math.min(least, time + times[at][home]);
    const unfinished = left.filter((i) => groups[i] === groups[at >> 1]);
    for (const i of unfinished.length > 0 ? unfinished : left) {
      if (left.some((j) => outranked(states[i], states[j], priority))) continue;
      const rest = left.filter((j) => j !== i);
      for (const entry of [2 * i, 2 * i + 1]) extend(entry ^ 1, rest, time + times[at][entry]);
    }
  };
  extend(home, range(strokes.length), 0);
  return least;
}

const PRIORITIES: Rule[][][] = [
  [["shape"], ["position"], ["length"]],
  [["length"], ["position"], ["shape"]],
  [["position", "length"]],
  [["shape", "position", "length"]],
  [["position"]],
  [],
];
const ordered = (strokes: Stroke[], priority: Rule[][], options = {}) =>
  orderStrokes(strokes, gun, jobOf({ priority }), { travel, start: HOME, finish: HOME, ...options });

describe.each(PRIORITIES.map((priority) => ({ priority })))("with the priority $priority", ({ priority }) => {
  it("equals the exhaustive optimum up to 9 strokes", () => {
    for (const [seed, count] of [1, 2, 3, 4, 5, 6, 7, 8, 9].entries()) {
      const strokes = strewn(count, seed + 1);
      const order = ordered(strokes, priority);
      expect(order.optimal).toBe(true);
      expect(brokenPairs(order.strokes, priority)).toBe(0);
      expect(timeOf(order.strokes)).toBeCloseTo(exhaustive(strokes, priority), 9);
    }
  });

  it("paints each of 50 strokes once, and breaks no rule", () => {
    const order = ordered(strewn(50, 11), priority);
    expect(order.steps.map(({ index }) => index).sort((a, b) => a - b)).toEqual(range(50));
    expect([brokenPairs(order.strokes, priority), order.violations]).toEqual([0, 0]);
    expect(order.travelTime).toBeCloseTo(timeOf(order.strokes), 9);
  });
});

it("breaks no rule on a curved part, where the nearest neighbour does", () => {
  const { strokes } = planStrokes(meshOf(panel(100, 180, 200)), gun, jobOf({ speed: 150 }));
  const [priority] = PRIORITIES;
  expect(brokenPairs(ordered(strokes, priority).strokes, priority)).toBe(0);
  const nearest = ordered(strokes, priority, { method: "nearest" });
  expect(nearest.violations).toBeGreaterThan(0);
  expect(nearest.violations).toBeLessThanOrEqual(brokenPairs(nearest.strokes, priority));
});

it("counts the pairs that an order puts the wrong way round", () => {
  const priority: Rule[][] = [["shape"], ["position"]];
  const { strokes, violations } = ordered(strewn(60, 4), priority, { method: "nearest" });
  expect(violations).toBeGreaterThan(100);
  expect(violations).toBe(brokenPairs(strokes, priority));
});

it("travels less than the nearest neighbour, when no rule binds", () => {
  const [searched, greedy] = ["tree", "nearest"].map((method) => ordered(strewn(160, 5), [], { method }));
  expect(timeOf(searched.strokes)).toBeLessThan(0.95 * timeOf(greedy.strokes));
});

it("keeps the rules when it is stopped at once", () => {
  const order = ordered(strewn(150, 6), PRIORITIES[0], { shouldStop: () => true });
  expect([order.strokes.length, brokenPairs(order.strokes, PRIORITIES[0])]).toEqual([150, 0]);
});

it("builds the paper's tree from its Table 1", () => {
  const { tree } = ordered(strewn(20, 1), [["position", "length"]]);
  expect(tree.map((stage) => stage.map(({ name, weight }) => `${name} ${weight}`))).toEqual([
    ["top-short 3"],
    ["top-long 2", "bottom-short 2"],
    ["bottom-long 1"],
  ]);
});
