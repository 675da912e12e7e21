// The bounds of the variables, and the events that raised them.
//
// Variable x has two sides: 2x is x itself and 2x + 1 is −x, so every bound is a lower bound. A literal is a pair
// (side, value), read "side ≥ value"; its opposite is (side ^ 1, 1 − value). Lists of literals are flat. No literal
// exists before it is used, so the size of the unit of time hardly matters.

export interface Reason {
  /** Appends literals that held before `event` and imply that its side is at least `value`. */
  explain(event: number, value: number, literals: number[]): void;
}

export class Trail {
  readonly bounds: Int32Array;
  /** The latest event of each side, or −1. */
  readonly latest: Int32Array;
  size = 0;
  // By event. `a` and `b` are notes for its reason, which a decision lacks.
  readonly side: number[] = [];
  readonly was: number[] = [];
  readonly previous: number[] = [];
  readonly level: number[] = [];
  readonly reason: (Reason | undefined)[] = [];
  readonly a: number[] = [];
  readonly b: number[] = [];
  /** The first event after each decision was taken. */
  readonly levelStarts: number[] = [];
  /** Literals that hold and cannot all hold, once a propagator has returned false. */
  conflict: number[] = [];

  constructor(ranges: readonly (readonly [low: number, high: number])[]) {
    this.bounds = Int32Array.from(ranges.flatMap(([low, high]) => [low, -high]));
    this.latest = new Int32Array(this.bounds.length).fill(-1);
  }

  /** False if that leaves the variable no value. */
  raise(side: number, value: number, reason: Reason | undefined, a: number, b: number): boolean {
    if (value <= this.bounds[side]) return true;
    const event = this.size;
    this.side[event] = side;
    this.was[event] = this.bounds[side];
    this.previous[event] = this.latest[side];
    this.level[event] = this.levelStarts.length;
    this.reason[event] = reason;
    this.a[event] = a;
    this.b[event] = b;
    if (value + this.bounds[side ^ 1] > 0) {
      this.conflict = [side ^ 1, 1 - value];
      reason?.explain(event, value, this.conflict);
      return false;
    }
    this.bounds[side] = value;
    this.latest[side] = this.size++;
    return true;
  }

  decide(side: number, value: number): void {
    this.levelStarts.push(this.size);
    this.raise(side, value, undefined, 0, 0);
  }

  /** The event that made a true literal true, or −1 if it needed no decision. */
  eventOf(side: number, value: number): number {
    let event = this.latest[side];
    while (event >= 0 && this.was[event] >= value) event = this.previous[event];
    return event >= 0 && this.level[event] > 0 ? event : -1;
  }

  /** Keeps the first `level` decisions. */
  backtrack(level: number): void {
    if (level >= this.levelStarts.length) return;
    while (this.size > this.levelStarts[level]) {
      const event = --this.size;
      this.bounds[this.side[event]] = this.was[event];
      this.latest[this.side[event]] = this.previous[event];
    }
    this.levelStarts.length = level;
  }
}
