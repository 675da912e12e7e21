// The changes that the search tries: another order, another route, other support steps.
import type { Random } from "../../random.ts";
import { ENTRY } from "../structure/routes.ts";
import { type Job, jobOf, type Leg, NOWHERE } from "./legs.ts";
import { locksAlternate } from "./links.ts";
import type { Sequence, Workshop } from "./workshop.ts";

/** A job to go before the one that is now at index `gap`. */
interface Insertion {
  gap: number;
  job: Job;
}

const CHANCE = { critical: 0.5, sort: 0.01, waypoint: 0.05, redraw: 0.1, reroute: 0.25, pair: 0.2 };
const PLACEMENT_TRIES = 8;

export class Changes {
  private readonly workshop: Workshop;
  private readonly random: Random;
  private sequence: Sequence;
  /** The stretch of jobs that the change at hand may touch. */
  private low = 0;
  private high = 0;

  constructor(workshop: Workshop, sequence: Sequence) {
    this.workshop = workshop;
    this.random = workshop.random;
    this.sequence = sequence;
  }

  /** New jobs that may well be possible, or undefined. */
  propose(sequence: Sequence): Job[] | undefined {
    const { random } = this;
    const { jobs, critical, cyclic } = sequence;
    this.sequence = sequence;
    const i = critical.length > 0 && random.chance(CHANCE.critical) ? random.pick(critical) : random.below(jobs.length);
    const job = jobs[i];
    if (job.hold === "fixed") return undefined;
    if (job.leg.wall) return this.redraw(i);
    for (this.low = cyclic ? 0 : i; this.low > 0 && movable(jobs[this.low - 1]); ) this.low--;
    for (this.high = cyclic ? jobs.length : i; this.high < jobs.length && movable(jobs[this.high]); ) this.high++;
    if (job.leg.from === NOWHERE) return random.chance(0.5) ? jobs.toSpliced(i, 1) : this.shift(i);
    if (random.chance(CHANCE.sort)) return this.sortByTime();
    if (random.chance(CHANCE.waypoint)) return this.addWaypoint(i);
    if (random.chance(CHANCE.redraw)) return this.redraw(i);
    if (cyclic && job.leg.holds === 0 && job.leg.from !== ENTRY && random.chance(0.2)) {
      return jobs.with(i, jobOf(job.leg, job.macro, job.hold, Math.max(0, job.lag + (random.chance(0.5) ? 1 : -1))));
    }
    return random.chance(CHANCE.reroute) ? this.reroute(i) : this.shift(i);
  }

  private sortByTime(): Job[] {
    const { jobs, cyclic } = this.sequence;
    const sorted = this.workshop.byTime(this.sequence);
    if (cyclic) return sorted;
    const inside = new Set(jobs.slice(this.low, this.high));
    const stretch = sorted.filter((job) => inside.has(job));
    return stretch.length === this.high - this.low ? jobs.toSpliced(this.low, stretch.length, ...stretch) : [...jobs];
  }

  private redraw(i: number): Job[] | undefined {
    const { jobs } = this.sequence;
    const { leg, macro, hold, lag } = jobs[i];
    if (macro?.direct && leg.target.ends.length === 1) return undefined;
    return jobs.with(i, jobOf(leg, undefined, hold === "pinned" && this.random.chance(0.5) ? "free" : "pinned", lag));
  }

  /** Lets some of a job's support steps run earlier, between other jobs. */
  private addWaypoint(i: number): Job[] | undefined {
    const { random, workshop } = this;
    const moves = this.sequence.jobs[i].macro?.moves ?? [];
    if (moves.length < 2) return undefined;
    const { adds } = moves[random.below(moves.length - 1)];
    const posts = adds.filter((bit) => workshop.floor.posts.has(bit));
    if (adds.length === 0) return undefined;
    const leg = workshop.legs.waypoint(random.pick(posts.length > 0 ? posts : adds));
    return this.edit([], [{ gap: this.wrapped(i - 1 - random.streak(0.6)), job: jobOf(leg) }]);
  }

  /** Moves a few jobs in a row of one product, such as a pick and its place; and sometimes another product's too. */
  private shift(i: number): Job[] | undefined {
    const { random } = this;
    const { jobs } = this.sequence;
    const block = this.blockAt(i);
    let second = random.chance(CHANCE.pair) ? this.blockAt(Math.min(this.gapNear(i), this.high - 1)) : [];
    if (second.some((job) => block.includes(job))) second = [];
    const removed = [...block, ...second];
    for (let tries = 0; tries < PLACEMENT_TRIES; tries++) {
      const swaps = second.length > 0 && tries === 0;
      const gap = swaps ? second[0] : this.gapNear(block[0]);
      const insertions = block.map((job) => ({ gap, job: jobs[job] }));
      const other = swaps ? block[0] : this.gapNear(second[0] ?? 0);
      for (const job of second) insertions.push({ gap: other, job: jobs[job] });
      const changed = this.edit(removed, insertions);
      if (changed) return changed;
    }
    return undefined;
  }

  private blockAt(i: number): number[] {
    const { random } = this;
    const { jobs, previous, next } = this.sequence;
    if (jobs[i].leg.from === NOWHERE || random.chance(0.1)) return [i];
    let first = i;
    while (this.inReach(previous[first]) && jobs[previous[first]].leg.aloft) first = previous[first];
    const block = [first];
    for (let more = random.streak(0.3), job = first; this.inReach(next[job]); job = next[job]) {
      if (!goesOn(jobs[job].leg, jobs[next[job]].leg) && more-- === 0) break;
      block.push(next[job]);
    }
    return block;
  }

  /** Takes a product from one state to a later one by some other way. */
  private reroute(i: number): Job[] | undefined {
    const { random } = this;
    const { jobs, previous, next } = this.sequence;
    let first = i;
    for (let back = random.streak(0.6); back > 0 && this.inReach(previous[first]); back--) first = previous[first];
    const old = [first];
    for (let job = first, more = random.streak(0.85); more > 0 && this.inReach(next[job]); more--) {
      job = next[job];
      old.push(job);
    }
    const legs = this.wander(jobs[first].leg.from, jobs[old[old.length - 1]].leg.to);
    let anchor = first;
    while (old.length > 0 && legs[0] === jobs[old[0]].leg) {
      legs.shift();
      anchor = (old.shift() ?? 0) + 1;
    }
    while (old.length > 0 && legs.at(-1) === jobs[old[old.length - 1]].leg) {
      legs.pop();
      old.pop();
    }
    if (old.length + legs.length === 0) return undefined;
    for (let tries = 0; tries < PLACEMENT_TRIES; tries++) {
      let gap = anchor;
      const insertions = legs.map((leg, k) => {
        if (k === 0 || !goesOn(legs[k - 1], leg)) {
          const alike = old[Math.floor((k * old.length) / legs.length)] ?? anchor;
          if (tries === 0 || random.chance(0.5)) gap = alike;
          else if (random.chance(0.6)) gap = this.gapNear(alike);
        }
        return { gap, job: jobOf(leg) };
      });
      const changed = this.edit(old, insertions);
      if (changed) return changed;
    }
    return undefined;
  }

  /** A random way between two states, at most a few legs longer than the shortest. */
  private wander(from: number, to: number): Leg[] {
    const { random, workshop } = this;
    const distances = workshop.legs.distancesTo(to);
    const way: Leg[] = [];
    let spare = distances[from] + 2 * random.streak(0.35);
    for (let at = from; spare > 0 && (at !== to || way.length === 0); spare--) {
      let chosen: Leg | undefined;
      let options = 0;
      for (const leg of workshop.legs.outgoing[at]) {
        const rest = distances[leg.to];
        if (rest >= 0 && rest < spare && random.below(++options) === 0) chosen = leg;
      }
      if (!chosen) break;
      way.push(chosen);
      at = chosen.to;
    }
    workshop.meter.spent += 4 + way.length;
    return way;
  }

  private inReach(job: number): boolean {
    return job >= this.low && job < this.high;
  }

  /** Near more often than far. */
  private gapNear(i: number): number {
    const reach = Math.min(this.high - this.low, 80) / (this.sequence.cyclic ? 2 : 1) + 1;
    const distance = 1 + Math.floor(reach * this.random.next() ** 2);
    return this.wrapped(this.random.chance(0.5) ? i + 1 + distance : i - distance);
  }

  private wrapped(gap: number): number {
    const { low, high } = this;
    return this.sequence.cyclic ? ((gap % high) + high) % high : Math.max(low, Math.min(high, gap));
  }

  private edit(removed: readonly number[], insertions: readonly Insertion[]): Job[] | undefined {
    const { jobs } = this.sequence;
    const changed: Job[] = [];
    this.workshop.meter.spent += 3 + (jobs.length >> 3);
    for (let i = 0; i <= jobs.length; i++) {
      // Copies straight on to the next index at which anything happens.
      let stop = jobs.length;
      for (const one of removed) if (one >= i && one < stop) stop = one;
      for (const { gap } of insertions) if (gap >= i && gap < stop) stop = gap;
      for (; i < stop; i++) changed.push(jobs[i]);
      for (const { gap, job } of insertions) if (gap === i) changed.push(job);
      if (i < jobs.length && !removed.includes(i)) changed.push(jobs[i]);
    }
    return locksAlternate(changed) ? changed : undefined;
  }
}

const movable = ({ leg, hold }: Job): boolean => !leg.wall && hold !== "fixed";

/** Whether a leg belongs with the one before: the product is in mid-air, or the leg needs nothing more. */
const goesOn = (before: Leg, leg: Leg): boolean =>
  before.aloft || (leg.takes === 0 && leg.holds !== 0 && leg.holds === leg.keeps);
