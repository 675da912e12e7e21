// Shares a search's effort out among its stages: seconds under a time limit, and otherwise counted work.
import type { Budget } from "../../planning/cyclic/planner.ts";

/** In seconds: a trial that is shorter would do little but start up. */
const SHORTEST_TRIAL = 0.15;
/** Kept back for timing the plan and handing it over. */
const RESERVE = 0.02;

export class Purse {
  /** How many trials make a wave. */
  readonly width: number;
  readonly timed: boolean;
  private readonly limit: number;
  private readonly deadline: number;

  constructor(timeLimit: number | undefined, width: number) {
    this.timed = timeLimit !== undefined;
    this.width = width;
    this.limit = timeLimit ?? Infinity;
    this.deadline = performance.now() / 1000 + this.limit * (1 - RESERVE);
  }

  get spent(): boolean {
    return this.left() < 2 * SHORTEST_TRIAL;
  }

  /** For each trial of a wave: this share of the time that is left, or this much work. */
  budget(share: number, work: number): Budget {
    return this.timed ? { seconds: Math.max(SHORTEST_TRIAL, this.left() * share) } : { work };
  }

  /** The share of the time that is left which makes this share of the whole limit, or all of it. */
  shareFor(part: number): number {
    return Math.min(1, (part * this.limit) / Math.max(SHORTEST_TRIAL, this.left()));
  }

  private left(): number {
    return this.deadline - performance.now() / 1000;
  }
}
