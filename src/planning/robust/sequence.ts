// β-robust sequencing on one machine (Wu, Brown and Beck), with the true normal distribution in place of their parabola.
import { type Flow, type Job, limitAt, shortestFirst } from "./flow.ts";
import { leastLimit } from "./least-limit.ts";
import { normalCdf, normalQuantile } from "./normal.ts";

export type { Job };

/** `order` holds indices of the jobs; `mean` and `variance` are those of the sum of their finishing times. */
export interface Sequence extends Flow {
  /** The total flow time stays within `limit` with this `probability`. */
  readonly limit: number;
  readonly probability: number;
  /** No order is better. False only if stopped, or if a search below even odds ran out of steps. */
  readonly optimal: boolean;
}

export interface SequenceOptions {
  /** Asked often. The best order so far is returned. */
  shouldStop?(): boolean;
}

/**
 * The order with the best chance that the total flow time is at most `limit`.
 *
 * @example
 * const jobs = [{ mean: 9, variance: 2 }, { mean: 5, variance: 1 }, { mean: 8, variance: 7 }];
 * bestChance(jobs, 51); // { order: [1, 0, 2], mean: 41, variance: 24, probability: 0.979…, optimal: true, … }
 */
export function bestChance(jobs: readonly Job[], limit: number, options: SequenceOptions = {}): Sequence {
  check(jobs);
  if (!Number.isFinite(limit)) throw new RangeError(`The limit must be a finite number, not ${limit}.`);
  let flow = shortestFirst(jobs);
  if (flow.variance === 0) return { ...flow, limit, probability: flow.mean <= limit ? 1 : 0, optimal: true };
  const score = ({ mean, variance }: Flow) => (limit - mean) / Math.sqrt(variance);
  // Dinkelbach's iteration: an order has a better chance exactly if it has a lower limit at the present chance.
  for (;;) {
    const { best, optimal } = leastLimit(jobs, score(flow), options.shouldStop ?? (() => false));
    const improved = score(best) > score(flow);
    if (improved) flow = best;
    if (improved && optimal) continue;
    const { order, mean, variance } = flow;
    return { order, mean, variance, limit, probability: normalCdf(score(flow)), optimal };
  }
}

/**
 * The order with the lowest limit that the total flow time keeps with probability `confidence`.
 *
 * @example
 * bestLimit(jobs, 0.98); // { order: [1, 0, 2], limit: 51.06…, optimal: true, … }
 */
export function bestLimit(jobs: readonly Job[], confidence: number, options: SequenceOptions = {}): Sequence {
  check(jobs);
  if (!(confidence > 0 && confidence < 1))
    throw new RangeError(`The confidence must lie between 0 and 1, not ${confidence}.`);
  const z = normalQuantile(confidence);
  const { best, optimal } = leastLimit(jobs, z, options.shouldStop ?? (() => false));
  const { order, mean, variance } = best;
  return { order, mean, variance, limit: limitAt(best, z), probability: variance > 0 ? confidence : 1, optimal };
}

function check(jobs: readonly Job[]): void {
  for (const [index, { mean, variance }] of jobs.entries())
    if (!(mean >= 0 && variance >= 0 && Number.isFinite(mean + variance)))
      throw new RangeError(
        `Job ${index} has mean ${mean} and variance ${variance}; both must be finite and 0 or more.`,
      );
}
