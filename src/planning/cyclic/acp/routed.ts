// A template read off the task's structure: a shortest way through the route graph, with its support steps filled in.
// The classical planner must weigh every arm's moves together, and so takes far longer in a large cell.
import { has } from "../../search/bits.ts";
import { conditionOf } from "../optimise/floor.ts";
import { jobOf, type Leg } from "../optimise/legs.ts";
import { runOf } from "../optimise/order.ts";
import { Workshop } from "../optimise/workshop.ts";
import { findFault, type Outline } from "../outline.ts";
import { ENTRY, EXIT, findRoutes, MAX_EDGES, type Routes } from "../structure/routes.ts";
import type { Shop } from "../structure/shop.ts";
import type { Study } from "../study.ts";
import { type Effort, solveWith } from "./template.ts";

const ROUTES_TO_TRY = 6;

/** Undefined if the routes tried cannot be supported, as where a product needs something that only another leaves. */
export function routedTemplate(study: Study, effort: Effort): Outline | undefined {
  const workshop = new Workshop(study, routesToExit(study.shop, effort), effort.seed);
  const { floor, legs } = workshop;
  const bits = [...floor.atoms.keys()];
  const home = conditionOf(
    bits.filter((bit) => has(floor.home, bit)),
    bits.filter((bit) => !has(floor.home, bit)),
  );
  const runOut = workshop.evaluate([jobOf(legs.wall(floor.goal))], false);
  if (!runOut || legs.distancesTo(EXIT)[ENTRY] < 0) return undefined;
  for (let tries = 0; tries < ROUTES_TO_TRY; tries++) {
    const jobs = [...shortestRoute(workshop), legs.wall(home)].map((leg) => jobOf(leg));
    const lap = workshop.evaluate(jobs, false);
    if (!lap) continue;
    const outline = { setUp: [], cycle: runOf(workshop, lap), runOut: runOf(workshop, runOut), perLap: 1, outside: 0 };
    if (!findFault(study.shop, outline, 3)) return outline;
  }
  return undefined;
}

/** A graph that is cut short is laid out round a plan for the product alone, so that it reaches the exit. */
function routesToExit(shop: Shop, effort: Effort): Routes {
  const routes = findRoutes(shop, { maxEdges: MAX_EDGES });
  if (routes.complete) return routes;
  const { task, ofProduct } = shop;
  const own = (atoms: readonly number[]): number[] => atoms.filter((atom) => ofProduct[atom]);
  const actions = task.actions.map((one) => {
    const [needs, forbids, adds, deletes] = [one.needs, one.forbids, one.adds, one.deletes].map(own);
    return { ...one, needs, forbids, adds, deletes };
  });
  const goal = { needs: own(task.goal.needs), forbids: own(task.goal.forbids) };
  const around = solveWith({ ...task, actions, init: own(task.init), goal }, effort);
  return typeof around === "string" ? routes : findRoutes(shop, { maxEdges: MAX_EDGES, around });
}

function shortestRoute({ legs, random }: Workshop): Leg[] {
  const distances = legs.distancesTo(EXIT);
  const route: Leg[] = [];
  for (let at = ENTRY; at !== EXIT; at = route[route.length - 1].to) {
    route.push(random.pick(legs.outgoing[at].filter(({ to }) => distances[to] === distances[at] - 1)));
  }
  return route;
}
