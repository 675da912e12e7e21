// Everything that one search works with, and the evaluation of a sequence of jobs as a cycle or as a single run.

import { Random } from "../../random.ts";
import type { Bits } from "../../search/bits.ts";
import type { Routes } from "../structure/routes.ts";
import type { Shop } from "../structure/shop.ts";
import type { Study } from "../study.ts";
import type { GroundWindow } from "../windows/windows.ts";
import { Floor } from "./floor.ts";
import { type Lateness, latenessOf } from "./lateness.ts";
import { type Job, Legs } from "./legs.ts";
import { Links, lapsFor } from "./links.ts";
import { locksHold } from "./locks.ts";
import { apply, same } from "./masks.ts";
import { Support } from "./support.ts";
import type { Meter } from "./support-search.ts";
import { Timing } from "./timing.ts";

export interface Sequence {
  /** Each with its macro. */
  jobs: readonly Job[];
  cyclic: boolean;
  /** The floor before the first job, and the states of the products that are under way then. */
  start: Bits;
  underWay: readonly number[];
  /** For each job, its product's job before and after, or -1. */
  previous: Int32Array;
  next: Int32Array;
  /** The jobs on the critical circuit or path. */
  critical: readonly number[];
  /** The period or the makespan, in ticks. */
  time: number;
  /** What the search minimises: the time, and a little of the work, which leads it across the time's plateaus. */
  energy: number;
  /** Present if it misses a window however it is timed. Its time is then only a measure of how badly. */
  clash: Lateness["clash"];
}

type Likeness = Pick<Sequence, "start" | "underWay">;

const WORK_WEIGHT = 0.3;
const MAX_LAPS_TO_SETTLE = 4;

export class Workshop {
  readonly shop: Shop;
  readonly floor: Floor;
  readonly meter: Meter = { spent: 0 };
  readonly random: Random;
  readonly legs: Legs;
  readonly links: Links;
  readonly timing: Timing;
  readonly windows: readonly GroundWindow[];
  private readonly support: Support;
  /** For each action, one more than the index of the resource that does it. */
  private readonly doers: Int32Array;
  private readonly loads: Float64Array;
  private readonly state: Bits;
  private readonly start: Bits;

  constructor({ shop, resources, doers, windows }: Study, routes: Routes, seed: number) {
    this.shop = shop;
    this.windows = windows;
    this.floor = new Floor(shop);
    this.random = new Random(seed);
    this.legs = new Legs(this, routes);
    this.links = new Links(routes.states.length);
    this.timing = new Timing(shop);
    this.support = new Support(this);
    this.doers = Int32Array.from(doers, (index) => index + 1);
    this.loads = new Float64Array(resources.length + 1);
    this.state = this.floor.home.slice();
    this.start = this.floor.home.slice();
  }

  /**
   * Undefined if the jobs cannot run, or their energy is above `limit`. A cycle that is `like` another settles sooner.
   * The array of jobs is taken over.
   */
  evaluate(jobs: Job[], cyclic: boolean, limit = Infinity, like?: Likeness): Sequence | undefined {
    const { links, loads, doers, shop, timing } = this;
    this.meter.spent += jobs.length >> 1;
    if (!links.follow(jobs, cyclic)) return undefined;
    for (const word of this.legs.moreLocks) if (!locksHold(word, jobs, links.underWay)) return undefined;
    this.start.set(this.floor.home);
    if (!(cyclic ? this.settle(jobs, like) : this.run(jobs, false))) return undefined;

    loads.fill(0);
    let steps = 0;
    for (let i = 0; i < jobs.length; i++) {
      const actions = jobs[i].macro?.actions ?? [];
      for (let k = 0; k < actions.length; k++) loads[doers[actions[k]]] += shop.ticks[actions[k]];
      steps += actions.length;
    }
    let busiest = 0;
    let squares = 0;
    for (let resource = 1; resource < loads.length; resource++) {
      busiest = Math.max(busiest, loads[resource]);
      squares += loads[resource] ** 2;
    }
    const penalty = WORK_WEIGHT * Math.sqrt(squares + (cyclic ? 0 : loads[0] ** 2)) + 1e-4 * jobs.length;
    if (busiest + penalty > limit) return undefined;

    this.meter.spent += steps;
    const graph = timing.lay(jobs, steps, links, cyclic);
    const plain = cyclic ? graph.period(0.999 * busiest, limit - penalty) : graph.longestPath();
    if (plain + penalty > limit) return undefined;
    const late = this.windows.length > 0 ? latenessOf(this, jobs, cyclic, plain) : undefined;
    const time = late?.time ?? plain;
    const energy = time + penalty + (late?.tightness ?? 0);
    if (energy > limit) return undefined;
    return {
      jobs,
      cyclic,
      start: this.start.slice(),
      underWay: links.underWay.slice(),
      previous: links.previous.slice(0, jobs.length),
      next: links.next.slice(0, jobs.length),
      critical: (late?.critical ?? graph.circuit).map((node) => timing.jobOf[node]),
      time,
      energy,
      clash: late?.clash,
    };
  }

  /** The jobs in the order of their times, in which neighbours are near each other in time too. */
  byTime({ jobs, cyclic, time }: Sequence): Job[] {
    const steps = jobs.reduce((sum, { macro }) => sum + (macro?.actions.length ?? 0), 0);
    this.links.follow(jobs, cyclic);
    const graph = this.timing.lay(jobs, steps, this.links, cyclic);
    if (cyclic) graph.settle(graph.period(0, Infinity));
    else graph.longestPath();
    this.meter.spent += 4 * steps;
    const cut = this.random.next() * time;
    let latest = 0;
    const timed = jobs.map((job, i) => {
      if (job.macro?.actions.length) latest = graph.times[this.timing.nodeOf[i]] - cut;
      const lap = cyclic && time > 0 ? Math.floor(latest / time) : 0;
      return { job, lap, at: latest - lap * time };
    });
    return timed.sort((a, b) => a.at - b.at || b.lap - a.lap).map(({ job }) => job);
  }

  private run(jobs: Job[], cyclic: boolean): boolean {
    this.state.set(this.start);
    this.meter.spent += jobs.length >> 1;
    return this.support.provide(jobs, this.state, cyclic);
  }

  /** Runs laps until one ends as it began. */
  private settle(jobs: Job[], like: Likeness | undefined): boolean {
    const { legs, links, start, state } = this;
    const before = like?.underWay ?? [];
    if (like) start.set(like.start);
    if (before.length !== links.underWay.length || before.some((one, i) => one !== links.underWay[i])) {
      if (legs.tidy) {
        for (const one of before) apply(start, legs.presence(one).leave);
        for (const one of links.underWay) apply(start, legs.presence(one).arrive);
      } else if (!this.fill(jobs)) return false;
    }
    for (let lap = 0; lap < MAX_LAPS_TO_SETTLE && this.run(jobs, true); lap++) {
      if (same(state, start)) return true;
      start.set(state);
    }
    return false;
  }

  /** Finds the floor at the start of a lap the slow way: by filling an empty cell. */
  private fill(jobs: Job[]): boolean {
    const filling: Job[] = [];
    for (const lap of lapsFor(this.links.products(jobs), jobs, 0, Infinity)) {
      if (lap.length === jobs.length) break;
      filling.push(...lap);
    }
    this.start.set(this.floor.home);
    const filled = this.run(filling, false);
    this.start.set(this.state);
    return filled;
  }
}
