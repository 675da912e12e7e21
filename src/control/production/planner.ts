// What production needs of the planners. They work off the controller's thread, and can be cancelled.
import type { Situation, Step } from "../../program/steps.ts";
import type { QueueGoal, Spread } from "./api.ts";

export interface Planned {
  steps: Iterable<Step>;
  /** Plain data, for the journal. */
  record: unknown;
}

export interface Planner {
  /** For a cell that is empty, with its arms at home. `durations` replace the files' own, by `durationKey`. */
  cycle(count: number, signal: AbortSignal, durations?: ReadonlyMap<string, number>): Promise<Planned>;
  /** `order` holds indices of the jobs. */
  sequence(jobs: Spread[], goal: QueueGoal): Promise<{ order: number[]; limit: number; probability: number }>;
  /**
   * Takes the arms out from where they stand, finishes or discards what is in the cell, and leaves it ready for a cycle.
   * Undefined if something must first be taken out by hand.
   */
  recover(situation: Situation, signal: AbortSignal): Promise<Planned | undefined>;
  /** From the latest cyclic plan. */
  estimate(count: number): { plannedCycleTime: number; plannedMakespan: number };
}
