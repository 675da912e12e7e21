// The total flow time of jobs that run one after another, and the order that is best for a blend of its moments.
import { type Assignment, assign } from "./assignment.ts";

/** A normally distributed time. */
export interface Job {
  readonly mean: number;
  readonly variance: number;
}

/** An order of the jobs, as their indices, with the distribution of the sum of their finishing times. */
export interface Flow extends Job {
  readonly order: number[];
}

export function flowOf(jobs: readonly Job[], order: number[]): Flow {
  let [mean, variance] = [0, 0];
  for (const [place, job] of order.entries()) {
    const waiting = order.length - place;
    mean += waiting * jobs[job].mean;
    variance += waiting ** 2 * jobs[job].variance;
  }
  return { order, mean, variance };
}

export function sortedFlow(jobs: readonly Job[], compare: (a: Job, b: Job) => number): Flow {
  const order = [...jobs.keys()].sort((a, b) => compare(jobs[a], jobs[b]));
  return flowOf(jobs, order);
}

export const shortestFirst = (jobs: readonly Job[]): Flow =>
  sortedFlow(jobs, (a, b) => a.mean - b.mean || a.variance - b.variance);

/** The flow time that lies `z` standard deviations above the mean. */
export const limitAt = ({ mean, variance }: Job, z: number): number => mean + z * Math.sqrt(variance);

/** The order with the least `mean + weight × variance`: what a job adds depends on its place alone. */
export function blend(jobs: readonly Job[], weight: number): Flow & Pick<Assignment, "extra"> {
  const count = jobs.length;
  const costs = new Float64Array(count * count);
  for (const [job, { mean, variance }] of jobs.entries())
    for (let place = 0; place < count; place++)
      costs[job * count + place] = (count - place) * (mean + weight * (count - place) * variance);
  const { rowOf, extra } = assign(costs, count);
  return { ...flowOf(jobs, rowOf), extra };
}
