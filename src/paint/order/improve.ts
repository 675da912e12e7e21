// Shortens a route without moving a stroke out of its group: iterated local search with 2-opt and Or-opt moves.
// Reversing a run of the route also reverses each stroke in it, so directions are chosen along with the order.
// Gap g is the move that leads to place g of the route.
import { indices } from "../numbers.ts";
import { clamp } from "../vectors.ts";
import type { Travel } from "./travel.ts";
import type { Group } from "./tree.ts";

const NEIGHBOURS = 8;
/** In strokes: the longest run that Or-opt moves, and that a kick does. */
const LONGEST_MOVE = 3;
const LONGEST_KICK = 12;
const GAIN = 1e-9;

/** The ends nearest to `end` among those of other strokes in `members`, the quickest first. */
function nearestEnds(end: number, members: number[], travel: Travel): number[] {
  const found: { other: number; remoteness: number }[] = [];
  let worst = Infinity;
  for (let k = 0; k < 2 * members.length; k++) {
    const other = 2 * members[k >> 1] + (k & 1);
    const remoteness = other >> 1 === end >> 1 ? Infinity : travel.remoteness(end, other);
    if (remoteness >= worst) continue;
    found.splice(found.findLastIndex((near) => near.remoteness <= remoteness) + 1, 0, { other, remoteness });
    if (found.length > NEIGHBOURS) found.pop();
    if (found.length === NEIGHBOURS) worst = found[NEIGHBOURS - 1].remoteness;
  }
  return found.map(({ other }) => other).sort((a, b) => travel.between(end, a) - travel.between(end, b));
}

export class RouteSearch {
  readonly route: Int32Array;
  private readonly travel: Travel;
  /** By stroke: its place in the route, and its group with the first and the last of that group's gaps. */
  private readonly place: Int32Array;
  private readonly spans: { members: number[]; first: number; last: number }[] = [];
  private readonly neighbours: number[][] = [];
  /** Ends whose move may be improved. */
  private readonly waiting = new Set<number>();
  /** The reversals since the last kick, and the seconds that they have added. */
  private reversals: [from: number, to: number][] = [];
  private change = 0;

  constructor(route: number[], branch: Group[], travel: Travel) {
    this.route = Int32Array.from(route);
    this.travel = travel;
    this.place = new Int32Array(route.length);
    for (const [place, entry] of route.entries()) this.place[entry >> 1] = place;
    let first = 0;
    for (const { members } of branch) {
      const span = { members, first, last: first + members.length };
      for (const stroke of members) this.spans[stroke] = span;
      first = span.last;
    }
  }

  /** Descends to a local optimum, then kicks the route out of it `kicks` times, and keeps what is no worse. */
  run(kicks: number, random: () => number, shouldStop: () => boolean): void {
    const below = (count: number): number => Math.floor(random() * count);
    for (const end of indices(2 * this.route.length)) this.waiting.add(end);
    this.descend(shouldStop);
    for (let kick = 0; kick < kicks && !shouldStop(); kick++) {
      [this.reversals, this.change] = [[], 0];
      const stroke = below(this.route.length);
      const { first, last } = this.spans[stroke];
      const near = (): number => clamp(this.place[stroke] - LONGEST_KICK + below(2 * LONGEST_KICK + 1), first, last);
      const anywhere = (): number => first + below(last - first + 1);
      // Where a group begins and ends is settled only by long moves.
      const gaps = kick % 8 === 0 ? [random() < 0.5 ? first : last, anywhere(), anywhere()] : [near(), near(), near()];
      const [i, j, k] = gaps.sort((a, b) => a - b);
      this.exchange(i, j, k, below(4));
      this.descend(shouldStop);
      if (this.change <= GAIN) continue;
      for (const [from, to] of this.reversals.toReversed()) this.reverse(from, to);
      this.waiting.clear();
    }
  }

  private before(gap: number): number {
    return gap > 0 ? this.route[gap - 1] ^ 1 : this.travel.start;
  }

  private after(gap: number): number {
    return gap < this.route.length ? this.route[gap] : this.travel.finish;
  }

  private timeAt(gap: number): number {
    return this.travel.between(this.before(gap), this.after(gap));
  }

  private gapAt(end: number): number {
    const place = this.place[end >> 1];
    return this.route[place] === end ? place : place + 1;
  }

  private descend(shouldStop: () => boolean): void {
    for (const end of this.waiting) {
      if (shouldStop()) break;
      this.waiting.delete(end);
      this.improveAt(end);
    }
  }

  /** Makes the first move found that replaces the gap at `end` and saves time. */
  private improveAt(end: number): void {
    const { members, first, last } = this.spans[end >> 1];
    const gap = this.gapAt(end);
    if (this.tryReversal(this.place[end >> 1], this.place[end >> 1] + 1)) return;
    if (this.tryReversal(first, gap) || this.tryReversal(gap, last) || this.tryReversal(first, last)) return;
    this.neighbours[end] ??= nearestEnds(end, members, this.travel);
    for (const other of this.neighbours[end]) {
      if (this.travel.between(end, other) >= this.timeAt(gap)) return;
      const there = this.gapAt(other);
      const low = Math.min(gap, there);
      const high = Math.max(gap, there);
      if (this.tryReversal(low, high)) return;
      for (let run = 1; run <= LONGEST_MOVE; run++) {
        if (low - run >= first && this.tryExchange(low - run, low, high)) return;
        if (high + run <= last && this.tryExchange(low, high, high + run)) return;
        if (this.tryExchange(low, low + run, high) || this.tryExchange(low, high - run, high)) return;
      }
    }
  }

  private reversalCost(i: number, j: number): number {
    const { travel } = this;
    const joined = travel.between(this.before(i), this.before(j)) + travel.between(this.after(i), this.after(j));
    return joined - this.timeAt(i) - this.timeAt(j);
  }

  private tryReversal(i: number, j: number): boolean {
    const saves = i < j && this.reversalCost(i, j) < -GAIN;
    if (saves) this.reverse(i, j);
    return saves;
  }

  private tryExchange(i: number, j: number, k: number): boolean {
    if (i >= j || j >= k) return false;
    const { travel } = this;
    const now = this.timeAt(i) + this.timeAt(j) + this.timeAt(k);
    for (let turned = 0; turned < 3; turned++) {
      const earlyIn = turned === 1 ? this.before(j) : this.after(i);
      const earlyOut = turned === 1 ? this.after(i) : this.before(j);
      const lateIn = turned === 2 ? this.before(k) : this.after(j);
      const lateOut = turned === 2 ? this.after(j) : this.before(k);
      const outer = travel.between(this.before(i), lateIn) + travel.between(earlyOut, this.after(k));
      if (outer >= now || outer + travel.between(lateOut, earlyIn) >= now - GAIN) continue;
      this.exchange(i, j, k, turned);
      return true;
    }
    return false;
  }

  /** Swaps the runs either side of gap j. Bit 0 of `turned` reverses the earlier run, and bit 1 the later. */
  private exchange(i: number, j: number, k: number, turned: number): void {
    if (!(turned & 1)) this.reverse(i, j);
    if (!(turned & 2)) this.reverse(j, k);
    this.reverse(i, k);
  }

  private reverse(i: number, j: number): void {
    if (i >= j) return;
    const { route, place } = this;
    this.change += this.reversalCost(i, j);
    this.reversals.push([i, j]);
    for (const end of [this.before(i), this.after(i), this.before(j), this.after(j)]) {
      if (end < this.travel.start) this.waiting.add(end);
    }
    route.subarray(i, j).reverse();
    for (let k = i; k < j; k++) {
      route[k] ^= 1;
      place[route[k] >> 1] = k;
    }
  }
}
