// Simulated annealing over sequences. The threshold is drawn first, so most evaluations can stop early.
import { Changes } from "./changes.ts";
import type { Sequence, Workshop } from "./workshop.ts";

export interface Cooling {
  /** The share of the budget that is used. The search ends at 1. */
  progress(): number;
  /** The first temperature, as a share of the usual one. */
  heat: number;
  /** A time that cannot be beaten, in ticks. */
  ideal: number;
}

export const isBetter = (a: Sequence, b: Sequence): boolean =>
  a.time < b.time - 1e-6 || (a.time < b.time + 1e-6 && a.energy < b.energy);

/** The first temperature and the last, as shares of a mean step's time. */
const [HOT, COLD] = [0.5, 0.05];

export function anneal(workshop: Workshop, first: Sequence, { progress, heat, ideal }: Cooling): Sequence {
  const { random, meter, shop } = workshop;
  const changes = new Changes(workshop, first);
  const durations = first.jobs.flatMap(({ macro }) => [...(macro?.actions ?? [])].map((action) => shop.ticks[action]));
  const step = durations.reduce((sum, ticks) => sum + ticks, 0) / Math.max(1, durations.length);
  let [current, best] = [first, first];
  for (let used = progress(); used < 1 && best.time > ideal; used = progress()) {
    const temperature = step * heat * HOT * (COLD / (heat * HOT)) ** used;
    for (let tries = 0; tries < 50; tries++) {
      meter.spent += 2;
      const jobs = changes.propose(current);
      if (!jobs) continue;
      const limit = current.energy - temperature * Math.log(1 - random.next());
      const changed = workshop.evaluate(jobs, first.cyclic, limit, current);
      if (!changed) continue;
      current = changed;
      if (isBetter(current, best)) best = current;
    }
  }
  return best;
}
