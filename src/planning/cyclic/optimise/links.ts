// Follows the products through a sequence of jobs. A job names no product: it takes whichever is in the state that it
// starts from. So moving a job past another changes, by itself, how many products are in the cell.
import { withRoom } from "../../search/bits.ts";
import { ENTRY, EXIT } from "../structure/routes.ts";
import { type Job, NOWHERE } from "./legs.ts";

/** A quick test that most impossible orders fail: each lock is taken and let go in turn. */
export function locksAlternate(jobs: readonly Job[]): boolean {
  let known = 0;
  let busy = 0;
  for (let i = 0; i < jobs.length; i++) {
    const { holds, takes, keeps } = jobs[i].leg;
    if ((holds & known & ~busy) | (takes & busy)) return false;
    busy = (busy & ~holds) | keeps;
    known |= holds | takes;
  }
  return true;
}

export class Links {
  /** For each job: its product's job before and after, or -1; and how many laps earlier the one before ran. */
  previous = new Int32Array(0);
  next = new Int32Array(0);
  laps = new Int32Array(0);
  /** The states of the products that are under way when a lap begins, in ascending order. */
  readonly underWay: number[] = [];
  /** For each state, a queue of the jobs whose products wait in it. */
  private readonly first: Int32Array;
  private readonly last: Int32Array;
  private behind = new Int32Array(0);
  private readonly early: number[] = [];

  constructor(states: number) {
    this.first = new Int32Array(states);
    this.last = new Int32Array(states);
  }

  /** False if the order is impossible. Unless it is `cyclic`, the cell starts empty. */
  follow(jobs: readonly Job[], cyclic: boolean): boolean {
    if (jobs.length > this.next.length) {
      this.previous = withRoom(this.previous, jobs.length);
      this.next = withRoom(this.next, jobs.length);
      this.laps = withRoom(this.laps, jobs.length);
      this.behind = withRoom(this.behind, jobs.length);
    }
    const { first, last, behind, early, underWay } = this;
    early.length = underWay.length = 0;
    for (let i = 0; i < jobs.length; i++) {
      const { from, to } = jobs[i].leg;
      this.previous[i] = this.next[i] = behind[i] = -1;
      this.laps[i] = 0;
      if (from !== NOWHERE) first[from] = first[to] = -1;
    }
    let busy = 0;
    for (let i = 0; i < jobs.length; i++) {
      const { from, to, holds } = jobs[i].leg;
      if (from === NOWHERE) continue;
      if (from !== ENTRY && !this.take(from, i, cyclic ? jobs[i].lag : 0)) {
        if (!cyclic || busy & holds) return false;
        busy |= holds;
        early.push(i);
      }
      if (to === EXIT) continue;
      if (first[to] < 0) first[to] = i;
      else behind[last[to]] = i;
      last[to] = i;
    }
    for (const i of early) if (!this.take(jobs[i].leg.from, i, 1 + jobs[i].lag)) return false;

    // A ring of jobs that no product enters would work on a product that is not there.
    let unreached = 0;
    for (let i = 0; i < jobs.length; i++) {
      const { from, holds, takes, keeps } = jobs[i].leg;
      if ((holds & ~busy) | (takes & busy)) return false;
      busy = (busy & ~holds) | keeps;
      if (from !== NOWHERE) unreached++;
      if (from === ENTRY) for (let job = i; job >= 0; job = this.next[job]) unreached--;
      for (let lap = 0; lap < this.laps[i]; lap++) insertInOrder(underWay, from);
    }
    return unreached === 0;
  }

  /** After a cyclic `follow`: each job's product, with the lap's own numbered from 0 and earlier ones below 0. */
  products(jobs: readonly Job[]): number[] {
    const entries = [...jobs.keys()].filter((i) => jobs[i].leg.from === ENTRY);
    const products = jobs.map(() => 0);
    entries.forEach((entry, number) => {
      for (let job = entry, product = number; job >= 0; job = this.next[job]) {
        product -= entries.length * this.laps[job];
        products[job] = product;
      }
    });
    return products;
  }

  private take(state: number, job: number, laps: number): boolean {
    const before = this.first[state];
    if (before < 0) return false;
    this.first[state] = this.behind[before];
    this.previous[job] = before;
    this.next[before] = job;
    this.laps[job] = laps;
    return true;
  }
}

function insertInOrder(list: number[], value: number): void {
  let at = list.length;
  for (; at > 0 && list[at - 1] > value; at--) list[at] = list[at - 1];
  list[at] = value;
}

/**
 * The cycle's jobs lap after lap, for the products from `first` up to `end` alone. `products` is from `Links`.
 */
export function* lapsFor(
  products: readonly number[],
  jobs: readonly Job[],
  first: number,
  end: number,
): Iterable<Job[]> {
  const perLap = jobs.filter(({ leg }) => leg.from === ENTRY).length;
  for (let shift = 0; shift + Math.min(...products) < end; shift += perLap) {
    const present = (place: number): boolean => products[place] + shift >= first && products[place] + shift < end;
    const whole = jobs.every(({ leg }, place) => leg.from === NOWHERE || present(place));
    yield jobs.filter(({ leg }, place) => whole || (leg.from !== NOWHERE && present(place)));
  }
}
