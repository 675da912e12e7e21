// Orders strokes by Kołakowska and Madsen's product process structure. They leave the search to a constraint solver;
// here each branch of the tree is a clustered travelling-salesman problem, which also chooses each stroke's direction.
import type { GunPose } from "../film/spray.ts";
import type { GunProfile, PaintJob } from "../job.ts";
import { best, indices, type SearchOptions, seeded, sum } from "../numbers.ts";
import { reverseStroke, type Stroke, strokeTime } from "../strokes/stroke.ts";
import { EXACT_STROKES, exactRoute } from "./exact.ts";
import { RouteSearch } from "./improve.ts";
import { countViolations, featuresOf, trackOf } from "./rules.ts";
import { gantryTravel, nearestNeighbour, Travel, type TravelTime } from "./travel.ts";
import { branches, type ProcessTree, processTree } from "./tree.ts";

export interface OrderOptions extends SearchOptions {
  /** A gantry within the job's limits, if left out. */
  travel?: TravelTime;
  /** Where the gun comes from, and where it goes afterwards. Anywhere, if left out. */
  start?: GunPose;
  finish?: GunPose;
  /** `nearest` ignores the rules and always takes the nearest end, for comparison. */
  method?: "tree" | "nearest";
}

export interface StrokeOrder {
  /** In order, each already turned the way it is painted. */
  strokes: Stroke[];
  /** For each of those: its index as it was given, whether it was turned, and the name of its group. */
  steps: { index: number; reversed: boolean; group: string }[];
  tree: ProcessTree;
  /** Pairs of strokes that break a rule. */
  violations: number;
  /** Whether no order that the tree allows is quicker. */
  optimal: boolean;
  /** Seconds for one coat. A move that cannot be made counts as a million. */
  travelTime: number;
  strokeTime: number;
}

function searchRoute(tree: ProcessTree, travel: Travel, options: SearchOptions): number[] {
  const { seed = 1, shouldStop = () => false } = options;
  const count = travel.start / 2;
  const starts = branches(tree).map((branch) => {
    const lists = branch.map(({ members }) => members);
    const route = nearestNeighbour(lists, travel);
    return { branch, route, time: travel.along(route) };
  });
  // A small problem can afford a search of several branches.
  const tried = starts.sort((a, b) => a.time - b.time).slice(0, Math.ceil(400 / count));
  const routes = tried.map(({ branch, route }) => {
    const search = new RouteSearch(route, branch, travel);
    search.run(Math.max(1500 / tried.length, 2 * count), seeded(seed), shouldStop);
    return [...search.route];
  });
  return best(routes, (route) => -travel.along(route));
}

/** Orders one coat. Every coat takes the same order, so that all the surface has the same time to flash off. */
export function orderStrokes(
  strokes: readonly Stroke[],
  gun: GunProfile,
  job: Pick<PaintJob, "priority" | "limits" | "up">,
  options: OrderOptions = {},
): StrokeOrder {
  const { method = "tree" } = options;
  const travel = new Travel(strokes, options.travel ?? gantryTravel(job.limits), options.start, options.finish);
  const tracks = strokes.map((stroke) => trackOf(stroke, gun));
  const features = featuresOf(strokes, tracks, job.up);
  const tree = processTree(features, job.priority);
  const optimal = method === "tree" && tree.flat().every(({ members }) => members.length <= EXACT_STROKES);
  let route: number[];
  if (method === "nearest") route = nearestNeighbour([indices(strokes.length)], travel);
  else if (!optimal) route = searchRoute(tree, travel, options);
  else {
    const routes = branches(tree).map((branch) => exactRoute(branch, travel));
    route = best(routes, (each) => -travel.along(each));
  }
  const groupOf: string[] = [];
  for (const { name, members } of tree.flat()) for (const index of members) groupOf[index] = name;
  const order = route.map((entry) => entry >> 1);
  const steps = order.map((index, i) => ({ index, reversed: route[i] % 2 === 1, group: groupOf[index] }));
  return {
    strokes: steps.map(({ index, reversed }) => (reversed ? reverseStroke(strokes[index]) : strokes[index])),
    steps,
    tree,
    violations: countViolations(order, { features, tracks }, job.priority, gun.width),
    optimal,
    travelTime: travel.along(route),
    strokeTime: sum(strokes, strokeTime),
  };
}
