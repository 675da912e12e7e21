// The stages of a search: a first plan, the bound, the cycle, then the set-up and run-out, or all of a small order.
import type { Failure } from "../../planning/cyclic/acp/template.ts";
import type { Design } from "../../planning/cyclic/optimise/design.ts";
import type { Outline } from "../../planning/cyclic/outline.ts";
import type { CyclicPlan } from "../../planning/cyclic/plan.ts";
import type { Budget, Survey } from "../../planning/cyclic/planner.ts";
import { canResize, resized, withBound, withSteadyState } from "../../planning/cyclic/resize.ts";
import type { Crew } from "./crew.ts";
import { searchCycle } from "./cycle-search.ts";
import type { Memo } from "./memo.ts";
import { NoPlanError } from "./no-plan.ts";
import { Purse } from "./purse.ts";

/** Sent with each better plan, and when the bound is known. */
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
  width: number;
  count: number | undefined;
  replanOf: number | undefined;
  seed: number;
  timeLimit: number | undefined;
  onProgress: ((progress: Progress) => void) | undefined;
  /** Called once the best plan is fit to be the answer: a searched cycle with its bound, if there is a cycle. */
  onPresentable(): void;
}

/** Stands for every order that reaches the steady state. */
const LONG_ORDER = 1200;
/** Up to this size, an order is also searched as a whole, and gets most of the time. */
const SHORT_ORDER = 24;
/** Of a time limit, for the set-up and the run-out. */
const ENDS_SHARE = 0.1;
const WORK = { ends: 3e6, whole: 4e6, replan: 5e5 };

const better = (a: CyclicPlan, b: CyclicPlan): number => a.makespan - b.makespan || a.cycleTime - b.cycleTime;
const bestOf = (plans: readonly (CyclicPlan | Failure | undefined)[]): CyclicPlan | undefined =>
  plans.filter((plan) => typeof plan === "object").sort(better)[0];

export class Campaign {
  best?: CyclicPlan;
  private readonly brief: Brief;
  private readonly purse: Purse;
  private readonly began = performance.now();
  private count = 0;
  private bound = 0;

  constructor(brief: Brief) {
    this.brief = brief;
    this.purse = new Purse(brief.replanOf === undefined ? brief.timeLimit : undefined, brief.width);
  }

  async run(): Promise<CyclicPlan> {
    const { crew, memo, seed } = this.brief;
    const [survey, template] = await Promise.all([
      memo("survey", () => crew.call("survey")),
      memo("template", () => crew.call("template", { seed })),
    ]);
    this.count = this.brief.count ?? survey.count;
    const plan = template ? await this.withCycle(template, survey) : await this.withoutCycle();
    if (plan.cycle.length > 0) return withBound(plan, this.bound);
    // What holds in the long run says nothing about an order that never gets there.
    const bound = await memo(`bound ${this.count}`, () => crew.call("bound", { count: this.count }));
    return withBound(plan, bound);
  }

  private async withoutCycle(): Promise<CyclicPlan> {
    const { count, purse } = this;
    const { crew, memo, seed } = this.brief;
    const first = required(await this.plain(undefined));
    this.brief.onPresentable();
    const polished = memo(`polished ${count}`, () =>
      crew.call("polished", { count, seed, budget: purse.budget(0.9, WORK.whole) }),
    );
    return bestOf([first, await polished]) ?? first;
  }

  private async withCycle(template: Outline, { batches, large, windowed }: Survey): Promise<CyclicPlan> {
    const { purse } = this;
    const { crew, memo, seed, replanOf } = this.brief;
    const first = replanOf === undefined ? this.plain(template) : undefined;
    // A time limit may cut the full bound off, so a rough one comes first.
    const rough = purse.timed && large ? this.findBound(true) : Promise.resolve(0);
    const bound = rough.then(() => this.findBound(false));
    // Its failure is reported where it is awaited.
    bound.catch(() => {});
    const known = async (): Promise<number> => (purse.timed ? this.bound : bound);
    const onDesign = async (design: Design): Promise<number | undefined> => {
      const trial = { template, design, seed, whole: false, budget: { work: 1 } };
      const counts = this.count > SHORT_ORDER ? [this.count] : [LONG_ORDER, this.count];
      const [long, short] = await Promise.all(counts.map((count) => crew.call("order", { ...trial, count })));
      if (long) this.offer(long.count === this.count ? long : short && withSteadyState(short, long));
      void bound.then(this.brief.onPresentable, () => {});
      return long?.cycleTime;
    };
    const share = this.brief.timeLimit !== undefined && (replanOf ?? this.count) <= SHORT_ORDER ? 0.5 : 1 - ENDS_SHARE;
    const [plain, { designs, templates }] = await Promise.all([
      first,
      memo(`cycle ${share}`, () =>
        searchCycle({ crew, purse, template, batches, large, seed, share, bound: known, onDesign }),
      ),
      rough,
    ]);
    const [searched] = await Promise.all([this.fromDesigns(template, designs), bound]);
    if (searched && !plain) return searched;
    const others = await Promise.all(templates.map((one) => this.plain(one)));
    const best = bestOf([searched, ...others]);
    if (best || !windowed) return best ?? required(others[0]);
    const clash = await crew.call("clash", { template, seed, budget: { work: WORK.whole } });
    throw new NoPlanError(`No order of steps was found that keeps the windows. ${clash ?? "One may still exist."}`);
  }

  private async findBound(rough: boolean): Promise<number> {
    const found = await this.brief.memo(`bound ${rough}`, () => this.brief.crew.call("bound", { rough }));
    this.bound = Math.max(this.bound, found);
    if (this.best && this.bound > this.best.lowerBound) this.announce(this.best);
    return found;
  }

  /** From the best cycle that an empty cell can be brought into. */
  private async fromDesigns(template: Outline, designs: readonly Design[]): Promise<CyclicPlan | undefined> {
    if (designs.length === 0) return undefined;
    return (await this.fromCycle(template, designs)) ?? this.fromDesigns(template, designs.slice(1));
  }

  private async fromCycle(template: Outline, designs: readonly Design[]): Promise<CyclicPlan | undefined> {
    const { count, purse } = this;
    const { crew, memo, seed, replanOf } = this.brief;
    const search = async (from: Design[], count: number, whole: boolean, budget: Budget, width = purse.width) => {
      const trials = Array.from({ length: width }, (_, i) => ({
        design: from[i % from.length],
        seed: 1000 * seed + i,
      }));
      return bestOf(
        await Promise.all(trials.map((one) => crew.call("order", { ...one, template, count, whole, budget }))),
      );
    };
    const [design] = designs;
    const stage = `${design.time} ${design.perLap} ${design.energy}`;
    const isShort = count <= SHORT_ORDER;
    const quick = { work: WORK.replan };
    const size = count % design.perLap;
    // A replan takes the ends that the first order's search found, if they leave the same remainder.
    const effort = (replanOf ?? count) % design.perLap === size ? (replanOf ?? count) <= SHORT_ORDER : "quick";
    const long = await memo(`ends ${stage} ${size} ${effort}`, () => {
      const total = LONG_ORDER * design.perLap + size;
      if (replanOf !== undefined) return search([design], total, false, quick, 1);
      return search([design], total, false, purse.budget(purse.shareFor(ENDS_SHARE), WORK.ends));
    });
    const cyclic = long && canResize(long, count) ? resized(long, count) : undefined;
    this.offer(cyclic);
    if (cyclic && (replanOf !== undefined || !isShort)) return cyclic;
    const whole = await memo(`whole ${stage} ${count} ${replanOf === undefined}`, () => {
      const from = [design, designs.reduce((a, b) => (b.perLap < a.perLap ? b : a))];
      if (replanOf !== undefined) return search(from, count, isShort, quick, 1);
      return search(from, count, isShort, purse.budget(1, WORK.whole));
    });
    return bestOf([cyclic, whole && long ? withSteadyState(whole, long) : whole]);
  }

  private async plain(template: Outline | undefined): Promise<CyclicPlan | Failure> {
    const { count } = this;
    const { crew, memo, seed } = this.brief;
    const stage = `plain ${count} ${JSON.stringify(template)}`;
    const found = await memo(stage, () => crew.call("plain", { template, count, seed }));
    if (typeof found !== "string") this.offer(found);
    return found;
  }

  private offer(plan: CyclicPlan | undefined): void {
    if (plan && (!this.best || better(plan, this.best) < 0)) this.announce(plan);
  }

  private announce(plan: CyclicPlan): void {
    this.best = withBound(plan, plan.cycle.length > 0 ? this.bound : 0);
    const { cycleTime, makespan, lowerBound } = this.best;
    this.brief.onProgress?.({ seconds: (performance.now() - this.began) / 1000, cycleTime, makespan, lowerBound });
  }
}

function required(found: CyclicPlan | Failure): CyclicPlan {
  if (typeof found !== "string") return found;
  throw new NoPlanError(found === "unsolvable" ? "No plan exists." : "No plan was found. One may still exist.", found);
}
