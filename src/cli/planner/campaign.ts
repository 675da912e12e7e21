// The stages of a search: a first plan, the cycle, then the set-up and run-out, or all of a small order.
import type { Failure } from "../../planning/cyclic/acp/template.ts";
import type { Design } from "../../planning/cyclic/optimise/design.ts";
import type { Outline, Step } from "../../planning/cyclic/outline.ts";
import type { CyclicPlan } from "../../planning/cyclic/plan.ts";
import type { Budget, Candidate } from "../../planning/cyclic/planner.ts";
import { resized, withBound, withSteadyState } from "../../planning/cyclic/resize.ts";
import type { Crew } from "./crew.ts";
import type { Memo } from "./memo.ts";

/** The task has no plan, or the search ended before it found one. */
export class NoPlanError extends Error {
  readonly status: Failure;

  constructor(message: string, status: Failure = "gave-up") {
    super(message);
    this.status = status;
  }
}

/** Sent with each better plan. */
export interface Progress {
  seconds: number;
  cycleTime: number;
  makespan: number;
  /** 0 until it is known. */
  lowerBound: number;
}

interface Brief {
  crew: Crew;
  memo: Memo;
  count: number | undefined;
  seed: number;
  timeLimit: number | undefined;
  onProgress: ((progress: Progress) => void) | undefined;
}

const LONG_ORDER = 1200;

export class Campaign {
  best?: CyclicPlan;
  private readonly brief: Brief;
  private readonly began = performance.now();
  private count = 0;
  private bound = 0;

  constructor(brief: Brief) {
    this.brief = brief;
  }

  async run(): Promise<CyclicPlan> {
    const { crew, memo, seed } = this.brief;
    this.count = this.brief.count ?? (await memo("count", () => crew.call("count")));
    const template = await memo("template", () => crew.call("template", { seed }));
    const design = template && (await memo("cycle", () => this.findCycle(template)));
    const plan = (template && design && (await this.fromCycle(template.cycle, design))) ?? (await this.plain(template));
    return withBound(plan, this.bound);
  }

  private async findCycle(template: Outline): Promise<Design | undefined> {
    const { crew, seed } = this.brief;
    await this.plain(template);
    const budget: Budget = { work: 8e6 };
    const designs = await Promise.all(
      [0, 1].map((i) => crew.call("cycle", { template: template.cycle, seed: 2 * seed + i, budget })),
    );
    return designs.filter((one) => one !== undefined).sort((a, b) => a.time - b.time)[0];
  }

  private async fromCycle(template: Step[], design: Design): Promise<CyclicPlan | undefined> {
    const { crew, memo, seed } = this.brief;
    const order = (count: number, work: number): Promise<Candidate | undefined> =>
      memo(`order ${count}`, () => crew.call("order", { template, design, count, seed, budget: { work } }));
    const long = await order(LONG_ORDER + (this.count % design.perLap), 3e6);
    if (!long) return undefined;
    if (this.count > long.outline.outside) return resized(long.plan, this.count);
    const short = await order(this.count, 1e6);
    return short && withSteadyState(short.plan, long.plan);
  }

  private async plain(template: Outline | undefined): Promise<CyclicPlan> {
    const { crew, memo, seed } = this.brief;
    const found = await memo(`plain ${this.count}`, () => crew.call("plain", { template, count: this.count, seed }));
    if (found === "unsolvable") throw new NoPlanError("No plan exists.", found);
    if (found === "gave-up") throw new NoPlanError("No plan was found. One may still exist.");
    this.offer(found.plan);
    return found.plan;
  }

  private offer(plan: CyclicPlan): void {
    if (this.best && this.best.makespan <= plan.makespan) return;
    this.best = withBound(plan, this.bound);
    const { cycleTime, makespan, lowerBound } = this.best;
    this.brief.onProgress?.({ seconds: (performance.now() - this.began) / 1000, cycleTime, makespan, lowerBound });
  }
}
