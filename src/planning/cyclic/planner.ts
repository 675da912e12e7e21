// The pieces of work that a search is made of. Each depends only on its arguments, so any thread can do any of them.
import { repeatedTemplate, withoutCycle } from "./acp/one-by-one.ts";
import { steadyCycles } from "./acp/steady-states.ts";
import type { Effort, Failure } from "./acp/template.ts";
import { anneal, type Cooling, isBetter } from "./optimise/anneal.ts";
import { type Design, designOf, legsOf, revive } from "./optimise/design.ts";
import { jobOf } from "./optimise/legs.ts";
import { cyclicOrder, leastOutside, wholeOrder } from "./optimise/order.ts";
import { type Sequence, Workshop } from "./optimise/workshop.ts";
import { findFault, type Outline, type Step, serves } from "./outline.ts";
import type { CyclicPlan } from "./plan.ts";
import { schedule } from "./schedule.ts";
import { findRoutes, type Routes } from "./structure/routes.ts";
import type { Study } from "./study.ts";

/** Counted work, which can be repeated exactly, or seconds. */
export type Budget = { work: number } | { seconds: number };

export interface Trial {
  template: Step[];
  seed: number;
  budget: Budget;
}

export interface Candidate {
  outline: Outline;
  plan: CyclicPlan;
}

const MAX_EDGES = 20_000;
const STEADY_STATE_TRIES = 150;

export class Planner {
  private readonly study: Study;
  private readonly now: () => number;
  private routes?: Routes;

  /** `now` gives seconds. */
  constructor(study: Study, now: () => number) {
    this.study = study;
    this.now = now;
  }

  count(): number {
    return this.study.order.count;
  }

  template({ seed }: { seed: number }): Outline | undefined {
    const { shop } = this.study;
    return shop.objects.length > 0 ? repeatedTemplate(shop, effortOf(seed, 200_000)) : undefined;
  }

  /** One product after another. */
  plain({ template, count, seed }: { template?: Outline; count: number; seed: number }): Candidate | Failure {
    const { shop } = this.study;
    const size = shop.objects.length > 0 ? count : 1;
    const outline = template && serves(template, count) ? template : withoutCycle(shop, size, effortOf(seed, Infinity));
    return typeof outline === "string" ? outline : { outline, plan: this.plan({ outline, count }) };
  }

  plan({ outline, count }: { outline: Outline; count: number }): CyclicPlan {
    return schedule(this.study, outline, count);
  }

  cycle(trial: Trial & { from?: Design; laps?: number; heat?: number }): Design | undefined {
    const workshop = this.workshop(trial);
    const cooling = this.cooling(workshop, trial.budget);
    let first: Sequence | undefined = trial.from && revive(workshop, trial.from, trial.laps);
    const route = legsOf(workshop, trial.template);
    for (const legs of route && !first ? steadyCycles(route, workshop.random, STEADY_STATE_TRIES) : []) {
      const cycle = workshop.evaluate(
        legs.map((leg) => jobOf(leg)),
        true,
      );
      if (cycle && (!first || isBetter(cycle, first))) first = cycle;
      if (cooling.progress() > 0.2) break;
    }
    return first && designOf(anneal(workshop, first, { ...cooling, heat: trial.heat ?? 1 }));
  }

  order(trial: Trial & { design: Design; count: number }): Candidate | undefined {
    const { design, count } = trial;
    const workshop = this.workshop(trial);
    const cycle = revive(workshop, design);
    if (!cycle) return undefined;
    const cooling = { ...this.cooling(workshop, trial.budget), heat: 0.5 };
    const before = leastOutside(workshop, cycle) + design.perLap;
    const after = count % design.perLap;
    const outline =
      count > before + after
        ? cyclicOrder(workshop, cycle, { before, after }, cooling)
        : wholeOrder(workshop, cycle, count, cooling);
    if (!outline || findFault(this.study.shop, outline, count)) return undefined;
    return { outline, plan: this.plan({ outline, count }) };
  }

  private workshop({ template, seed }: Trial): Workshop {
    const around = template.map(({ action }) => action);
    this.routes ??= findRoutes(this.study.shop, { maxEdges: MAX_EDGES, around });
    return new Workshop(this.study, this.routes, seed);
  }

  private cooling({ meter }: Workshop, budget: Budget): Cooling {
    const start = this.now();
    const progress = (): number =>
      "work" in budget ? (meter.spent + 1) / budget.work : (this.now() - start) / budget.seconds;
    return { progress, heat: 1, ideal: 0 };
  }
}

const effortOf = (seed: number, patience: number): Effort => ({ seed, patience, polish: 0, shouldStop: () => false });
