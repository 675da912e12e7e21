// Learns how long steps and parts really take, as a mean and a variance, and says when plans should use that.
import { durationKey, type Step, secondsOf } from "../../program/steps.ts";
import type { Journal, Rows } from "../journal/rows.ts";
import type { Spread } from "./api.ts";

type Row = Rows["durations"];

/** Older samples fade, so that a machine that slows down is followed. */
const MEMORY = 200;
const FEWEST = 5;
/** Past the first few, a row is written with only one sample in so many, to keep commits small. */
const WRITTEN = 16;
/** A new search is worth it for a change of this share, of this many seconds, and of this many standard errors. */
const WORTHWHILE = { share: 0.05, seconds: 0.05, errors: 3 };
/** The standard deviation of a part's time until it is known, as a share of the plan's. */
const PRIOR = 0.1;

/** The seconds that plans allow for a step, where that is not what the files give. By `durationKey`. */
export function adoptedDurations(rows: Iterable<Row>): Map<string, number> {
  return new Map([...rows].flatMap(({ key, adopted }) => (adopted === null ? [] : [[key, adopted]])));
}

export class Durations {
  private readonly journal: Journal;
  private readonly rows: Map<string, Row>;

  constructor(journal: Journal, rows: readonly Row[]) {
    this.journal = journal;
    this.rows = new Map(rows.map((row) => [row.key, row]));
  }

  /** A step that ran at full speed, with no halt and no fault. */
  addStep(step: Step, seconds: number): void {
    // The time on a grid depends on the slot, and the plan must allow for the slowest.
    if (step.slots) return;
    this.add(
      durationKey(step),
      seconds,
      step.commands.reduce((sum, command) => sum + secondsOf(command), 0),
    );
  }

  /** The time from one good part to the next. */
  addPart(revision: string, seconds: number): void {
    this.add(`a part of revision ${revision}`, seconds);
  }

  /** Of so many parts in the steady state. The variance allows for the doubt in the mean itself. */
  ofParts(revision: string, count: number, plannedCycleTime: number): Spread {
    const row = this.rows.get(`a part of revision ${revision}`);
    const prior = { samples: FEWEST, mean: plannedCycleTime, variance: (PRIOR * plannedCycleTime) ** 2 };
    const { samples, mean, variance } = row && row.samples >= FEWEST ? row : prior;
    return { mean: count * mean, variance: count * variance * (1 + count / Math.min(samples, MEMORY)) };
  }

  get adopted(): Map<string, number> {
    return adoptedDurations(this.rows.values());
  }

  /** Adopts each mean that has moved clearly away from what the plan allowed. */
  review(): void {
    for (const row of this.rows.values()) {
      const planned = row.adopted ?? row.nominal;
      if (planned === null || row.samples < FEWEST) continue;
      const error = Math.sqrt(row.variance / Math.min(row.samples, MEMORY));
      const least = Math.max(WORTHWHILE.share * planned, WORTHWHILE.seconds, WORTHWHILE.errors * error);
      if (Math.abs(row.mean - planned) > least)
        this.journal.put("durations", Object.assign(row, { adopted: row.mean }));
    }
  }

  /** Welford's update, with a weight that stops shrinking. */
  private add(key: string, seconds: number, nominal: number | null = null): void {
    const row = this.rows.get(key) ?? { key, nominal, samples: 0, mean: 0, variance: 0, adopted: null };
    const [weight, off] = [1 / Math.min(++row.samples, MEMORY), seconds - row.mean];
    row.mean += weight * off;
    row.variance = (1 - weight) * (row.variance + weight * off ** 2);
    this.rows.set(key, row);
    if (row.samples <= WRITTEN || row.samples % WRITTEN === 0) this.journal.put("durations", row);
  }
}
