// The pieces of work that a search is made of. Each depends only on its arguments, so any thread can do any of them.
import { batchTemplate, fitted, goalByGoal, repeatedTemplate, withoutCycle } from "./acp/one-by-one.ts";
import { routedTemplate } from "./acp/routed.ts";
import { steadyCycles } from "./acp/steady-states.ts";
import type { Effort, Failure } from "./acp/template.ts";
import { lowerBound, type Question } from "./bound/bound.ts";
import { anneal, type Cooling, isBetter } from "./optimise/anneal.ts";
import { adopt, type Design, designOf, legsOf, productsIn, revive, rotated } from "./optimise/design.ts";
import { jobOf } from "./optimise/legs.ts";
import { orderOf, type Size } from "./optimise/order.ts";
import { type Sequence, Workshop } from "./optimise/workshop.ts";
import { findFault, type Outline } from "./outline.ts";
import type { CyclicPlan } from "./plan.ts";
import { asWhole } from "./products.ts";
import { schedule } from "./schedule.ts";
import { findRoutes, MAX_EDGES, type Routes } from "./structure/routes.ts";
import { hasLegacies } from "./structure/shop.ts";
import { type Study, studyOf } from "./study.ts";
import { explainClash } from "./windows/explain.ts";

/** Counted work, which can be repeated exactly, or seconds. */
export type Budget = { work: number } | { seconds: number };

export interface Trial {
  /** The same for every trial of a search: the route graph is laid out round it. */
  template: Outline;
  seed: number;
  budget: Budget;
}

export interface Survey {
  /** The order's own size. */
  count: number;
  /** Whether products might share work if they were made in batches. */
  batches: boolean;
  /** Whether the bound is likely to take many seconds. */
  large: boolean;
  windowed: boolean;
}

/** Where a search for a cycle begins: at a template, or at so many laps of an earlier cycle. */
export type Start = { outline: Outline } | { design: Design; laps: number; heat: number };

/** A route with fewer steps than this has fewer orders to try, and gets only a share of the counted work. */
const FULL_SIZE = 30;
const LEAST_SCALE = 0.03;
/** In ground actions. */
const LARGE = 1000;
const CUTS_TO_TRY = 12;
const STEADY_STATE_TRIES = 150;
/** In expansions of the classical planner. */
const PATIENCE = 200_000;
/** A unit of the annealer's work takes about this share of the time of an expansion. */
const EXPANSIONS_PER_WORK = 0.005;
/** The most products to ground together, where actions work on several at once. */
const LARGEST_WHOLE = 64;
/** A set-up or run-out that is cut straight from the cycle may miss a window, and gets at least this to mend it. */
const MENDING_WORK = 1e5;

export class Planner {
  private readonly study: Study;
  private readonly now: () => number;
  private routes?: Routes;

  /** `now` gives seconds. */
  constructor(study: Study, now: () => number) {
    this.study = study;
    this.now = now;
  }

  survey(): Survey {
    const { order, shop, windows } = this.study;
    const large = shop.task.actions.length > LARGE;
    return { count: order.count, batches: hasLegacies(shop), large, windowed: windows.length > 0 };
  }

  bound(question: Question): Promise<number> {
    return lowerBound(this.study, question);
  }

  template({ seed }: { seed: number }): Outline | undefined {
    const { shop } = this.study;
    if (shop.objects.length === 0) return undefined;
    const effort = firstPlan(seed, PATIENCE);
    return (hasLegacies(shop) ? undefined : routedTemplate(this.study, effort)) ?? repeatedTemplate(shop, effort);
  }

  /** Another template, of as low a cost as the budget can find. */
  batch({ template, seed, budget, perLap }: Trial & { perLap: number }): Outline | undefined {
    return batchTemplate(this.study.shop, template, perLap, this.effort(seed, budget));
  }

  /** One product after another, or one batch. */
  plain({ template, count, seed }: { template?: Outline; count: number; seed: number }): CyclicPlan | Failure {
    const { domain, shop, order, entangled, givenWindows } = this.study;
    const inOneTask = (study: Study): CyclicPlan | Failure =>
      timed(study, goalByGoal(study.shop, study.order.unlike, firstPlan(seed, PATIENCE)), count);
    if (shop.objects.length === 0) return inOneTask(this.study);
    const effort = firstPlan(seed, entangled && count > 1 ? PATIENCE : Infinity);
    const outline = template ? fitted(shop, template, count, effort) : withoutCycle(shop, count, effort);
    if (typeof outline !== "string" || !entangled || count === 1) return timed(this.study, outline, count);
    // Products may need one another, as where they are joined in pairs.
    return count > LARGEST_WHOLE ? "gave-up" : inOneTask(studyOf(domain, asWhole(order, count), givenWindows));
  }

  /** For an order with no cycle: the cheapest plan that the budget can find for all of it at once. */
  polished({ count, seed, budget }: Omit<Trial, "template"> & { count: number }): CyclicPlan | Failure {
    const { domain, shop, order, givenWindows } = this.study;
    if (shop.objects.length > 0 && count > LARGEST_WHOLE) return "gave-up";
    const study = shop.objects.length === 0 ? this.study : studyOf(domain, asWhole(order, count), givenWindows);
    return timed(study, withoutCycle(study.shop, 1, this.effort(seed, budget)), count);
  }

  /** The search ends early at `bound`, a time per product. */
  cycle(search: Trial & { start: Start; bound: number }): Design | undefined {
    const best = this.annealed(search);
    return best && !best.clash ? designOf(best) : undefined;
  }

  /** What keeps the best cycle that the budget can find from keeping its windows, if anything does. */
  clash(trial: Trial): string | undefined {
    const best = this.annealed({ ...trial, start: { outline: trial.template }, bound: 0 });
    return best && explainClash(this.study, best);
  }

  order({ design, count, whole, ...trial }: Trial & Size & { design: Design }): CyclicPlan | undefined {
    const workshop = this.workshop(trial);
    const used = this.progress(workshop, trial);
    const mending = (): number => Math.min(used(), workshop.meter.spent / MENDING_WORK);
    const cooling: Cooling = { progress: workshop.windows.length > 0 ? mending : used, heat: 0.5, ideal: 0 };
    const cycle = revive(workshop, design);
    if (!cycle) return undefined;
    // A lap may end with an arm holding something for a product that never comes. Another place to cut it may not.
    for (let cut = 0; cut < CUTS_TO_TRY; cut++) {
      const lap = cut === 0 ? cycle : rotated(workshop, cycle, Math.floor((cut * cycle.jobs.length) / CUTS_TO_TRY));
      const outline = lap && orderOf(workshop, lap, { count, whole }, cooling);
      const plan = outline && !findFault(this.study.shop, outline, count) && schedule(this.study, outline, count);
      if (plan) return plan;
    }
    return undefined;
  }

  private annealed({ start, bound, ...trial }: Trial & { start: Start; bound: number }): Sequence | undefined {
    const workshop = this.workshop(trial);
    const progress = this.progress(workshop, trial);
    const first =
      "design" in start ? revive(workshop, start.design, start.laps) : steadiest(workshop, start.outline, progress);
    if (!first) return undefined;
    const ideal = bound * workshop.shop.ticksPerUnit * productsIn(first.jobs);
    return anneal(workshop, first, { progress, heat: "heat" in start ? start.heat : 1, ideal });
  }

  private workshop({ template, seed }: Trial): Workshop {
    const first = template.cycle.filter(({ product }) => product === template.outside);
    this.routes ??= findRoutes(this.study.shop, { maxEdges: MAX_EDGES, around: first.map(({ action }) => action) });
    return new Workshop(this.study, this.routes, seed);
  }

  private progress({ meter, shop }: Workshop, { template, budget }: Trial): () => number {
    const start = this.now();
    const route = template.cycle.filter(({ action }) => shop.roles[action] === "route").length / template.perLap;
    const scale = Math.min(1, Math.max(LEAST_SCALE, (route / FULL_SIZE) ** 2));
    return () => ("work" in budget ? (meter.spent + 1) / (scale * budget.work) : (this.now() - start) / budget.seconds);
  }

  private effort(seed: number, budget: Budget): Effort {
    const end = "seconds" in budget ? this.now() + budget.seconds : Infinity;
    const expansions = "work" in budget ? budget.work * EXPANSIONS_PER_WORK : Infinity;
    return { seed, patience: expansions, improve: true, shouldStop: () => this.now() > end };
  }
}

function firstPlan(seed: number, patience: number): Effort {
  return { seed, patience, improve: false, shouldStop: () => false };
}

function timed(study: Study, outline: Outline | Failure, count: number): CyclicPlan | Failure {
  return typeof outline === "string" ? outline : (schedule(study, outline, count) ?? "gave-up");
}

/** The best of the template itself and the paper's steady states along its route. */
function steadiest(workshop: Workshop, template: Outline, progress: () => number): Sequence | undefined {
  let best = adopt(workshop, template);
  const route = template.perLap === 1 ? legsOf(workshop, template.cycle) : undefined;
  for (const legs of route?.length ? steadyCycles(route, workshop.random, STEADY_STATE_TRIES) : []) {
    const cycle = workshop.evaluate(
      legs.map((leg) => jobOf(leg)),
      true,
    );
    if (cycle && (!best || isBetter(cycle, best))) best = cycle;
    if (progress() > 0.2) break;
  }
  return best;
}
