// A cycle as plain data, which can go from thread to thread and into the cache; and a template's steps as jobs.
import { bitsOf, members } from "../../search/bits.ts";
import type { Outline, Step } from "../outline.ts";
import { ENTRY, EXIT } from "../structure/routes.ts";
import type { Move } from "./floor.ts";
import { type Job, jobOf, type Leg } from "./legs.ts";
import { apply } from "./masks.ts";
import type { Sequence, Workshop } from "./workshop.ts";

export interface Design {
  jobs: { leg: number; actions: number[]; pinned: boolean; lag: number }[];
  /** The floor's bits, and the states of the products that are under way, as a lap begins. */
  start: number[];
  underWay: number[];
  perLap: number;
  /** In ticks per product. */
  time: number;
  energy: number;
}

export const productsIn = (jobs: readonly Job[]): number => jobs.filter(({ leg }) => leg.from === ENTRY).length;

export function designOf({ jobs, start, underWay, time, energy }: Sequence): Design {
  const perLap = productsIn(jobs);
  return {
    jobs: jobs.map(({ leg, macro, hold, lag }) => ({
      leg: leg.id,
      actions: macro?.moves.map(({ action }) => action) ?? [],
      pinned: hold !== "free",
      lag,
    })),
    start: members(start),
    underWay: [...underWay],
    perLap,
    time: time / perLap,
    energy: energy / perLap,
  };
}

/** The cycle just as it was. With `laps`, that many laps of it as one. */
export function revive(workshop: Workshop, design: Design, laps = 1): Sequence | undefined {
  const { legs, floor } = workshop;
  const lap = design.jobs.map(({ leg: id, actions, lag }) => {
    const leg = legs.byId(id);
    const macro = leg.target.learn(actions.map((action) => floor.moves[action] ?? leg.target.ends[0]));
    return jobOf(leg, macro, "pinned", lag);
  });
  const like = { start: bitsOf(design.start, 32 * floor.home.length), underWay: design.underWay };
  const cycle = workshop.evaluate(Array.from({ length: laps }, () => lap).flat(), true, Infinity, like);
  const holdOf = (i: number): Job["hold"] => (design.jobs[i % lap.length].pinned ? "pinned" : "free");
  return cycle && { ...cycle, jobs: cycle.jobs.map(({ leg, macro, lag }, i) => jobOf(leg, macro, holdOf(i), lag)) };
}

/** The same cycle, with a lap that begins at job `first`. */
export function rotated(workshop: Workshop, cycle: Sequence, first: number): Sequence | undefined {
  const start = cycle.start.slice();
  for (const { leg, macro } of cycle.jobs.slice(0, first)) {
    if (macro) apply(start, macro.effect);
    apply(start, leg.effect);
  }
  const jobs = [...cycle.jobs.slice(first), ...cycle.jobs.slice(0, first)];
  if (!workshop.links.follow(jobs, true)) return undefined;
  const pinned = jobs.map(({ leg, macro, lag }) => jobOf(leg, macro, "pinned", lag));
  const turned = workshop.evaluate(pinned, true, Infinity, { start, underWay: [...workshop.links.underWay] });
  return turned && turned.time <= cycle.time + 1e-6 ? turned : undefined;
}

/** A template's cycle with its own support steps, which need no search. Undefined if it leaves the route graph. */
export function adopt(workshop: Workshop, { setUp, cycle }: Outline): Sequence | undefined {
  const { shop, floor } = workshop;
  const route = legsOf(workshop, cycle);
  if (!route?.length) return undefined;
  // The support steps that end a lap lead up to the next lap's first job.
  const end = cycle.findLastIndex(({ action }) => shop.roles[action] === "route") + 1;
  const start = floor.home.slice();
  for (const { action } of [...setUp, ...cycle.slice(0, end)]) apply(start, floor.moves[action].effect);
  const moves: Move[] = [];
  const jobs: Job[] = [];
  for (const { action } of [...cycle.slice(end), ...cycle.slice(0, end)]) {
    moves.push(floor.moves[action]);
    const leg = route[jobs.length];
    if (shop.roles[action] === "route") jobs.push(jobOf(leg, leg.target.learn(moves.splice(0)), "pinned"));
  }
  const adopted = workshop.evaluate(jobs, true, Infinity, { start, underWay: [] });
  return adopted && { ...adopted, jobs: adopted.jobs.map(({ leg, macro }) => jobOf(leg, macro)) };
}

/** The legs that these steps take their products along. Undefined if they leave the route graph. */
export function legsOf({ shop, legs }: Workshop, steps: readonly Step[]): Leg[] | undefined {
  const route = steps.filter(({ action }) => shop.roles[action] === "route");
  const states = new Map<number | undefined, number>();
  const found: Leg[] = [];
  for (const [i, { action, product }] of route.entries()) {
    const last = route.findLastIndex((step) => step.product === product) === i;
    const leg = legs.outgoing[states.get(product) ?? ENTRY].find(
      ({ to, operation }) => (to === EXIT) === last && legs.routes.operations[operation].actions.includes(action),
    );
    if (!leg) return undefined;
    states.set(product, leg.to);
    found.push(leg);
  }
  return found;
}
