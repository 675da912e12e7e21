// β-robust sequencing against the paper, exhaustive search and Monte Carlo.
import { describe, expect, it } from "vitest";
import { Random } from "../../../src/planning/random.ts";
import { normalCdf, normalQuantile } from "../../../src/planning/robust/normal.ts";
import { bestChance, bestLimit, type Job } from "../../../src/planning/robust/sequence.ts";

const [x, y, z] = [0, 1, 2];
const PAPER = [
  { mean: 9, variance: 2 },
  { mean: 5, variance: 1 },
  { mean: 8, variance: 7 },
];

function everyOrder(left: Job[], visit: (mean: number, deviation: number) => void, mean = 0, variance = 0): void {
  if (left.length === 0) visit(mean, Math.sqrt(variance));
  for (const [index, job] of left.entries())
    everyOrder(
      left.toSpliced(index, 1),
      visit,
      mean + left.length * job.mean,
      variance + left.length ** 2 * job.variance,
    );
}

describe("the normal distribution", () => {
  it("matches tabulated values, also in the tails", () => {
    expect(normalCdf(1)).toBeCloseTo(0.8413447460685429, 13);
    expect(normalCdf(-3) / 0.0013498980316301).toBeCloseTo(1, 11);
    expect(normalCdf(-10) / 7.619853024160527e-24).toBeCloseTo(1, 11);
    expect(normalQuantile(0.975)).toBeCloseTo(1.959963984540054, 11);
    expect([normalCdf(-Infinity), normalCdf(Infinity), normalQuantile(0.5)]).toEqual([0, 1, 0]);
  });
});

describe("β-robust sequencing", () => {
  it("orders the paper's jobs y, x, z for a limit of 51", () => {
    expect(bestChance(PAPER, 51)).toMatchObject({ order: [y, x, z], mean: 41, variance: 24, optimal: true });
    expect(bestLimit(PAPER, 0.98).order).toEqual([y, x, z]);
    expect(bestLimit(PAPER, 0.5).order).toEqual([y, z, x]);
  });

  it("equals exhaustive search up to 8 jobs, with the odds for and against", () => {
    for (let seed = 0; seed < 240; seed++) {
      const random = new Random(seed);
      const [means, variances] = [random.pick([2, 10, 40]), random.pick([3, 100, 2000])];
      const jobs = Array.from({ length: 1 + (seed % 8) }, (_, index) => ({
        mean: 10 + random.below(means),
        variance: random.below(variances) + (index === 0 ? 1 : 0),
      }));
      const confidence = random.pick([0.01, 0.2, 0.45, 0.6, 0.85, 0.95, 0.999]);
      const quantile = normalQuantile(confidence);
      const lowest = bestLimit(jobs, confidence);
      const limit = Math.round(lowest.limit) + random.below(20) - 10;
      const likeliest = bestChance(jobs, limit);
      let [least, score] = [Infinity, -Infinity];
      everyOrder(jobs, (mean, deviation) => {
        least = Math.min(least, mean + quantile * deviation);
        score = Math.max(score, (limit - mean) / deviation);
      });
      expect(lowest.limit).toBeCloseTo(least, 7);
      expect(likeliest.probability).toBeCloseTo(normalCdf(score), 9);
      expect([lowest.optimal, likeliest.optimal]).toEqual([true, true]);
      expect(likeliest.order.toSorted()).toEqual([...jobs.keys()]);
    }
  });

  it("states the probability that Monte Carlo finds", () => {
    const random = new Random(1);
    const gauss = () => Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
    const jobs = Array.from({ length: 12 }, () => ({ mean: 10 + random.below(40), variance: random.below(60) }));
    for (const { order, limit, probability } of [bestLimit(jobs, 0.85), bestChance(jobs, bestLimit(jobs, 0.3).limit)]) {
      const runs = 40_000;
      let kept = 0;
      for (let run = 0; run < runs; run++) {
        let [now, total] = [0, 0];
        for (const job of order) {
          now += jobs[job].mean + gauss() * Math.sqrt(jobs[job].variance);
          total += now;
        }
        if (total <= limit) kept++;
      }
      expect(Math.abs(kept / runs - probability)).toBeLessThan(4 * Math.sqrt((probability * (1 - probability)) / runs));
    }
  });

  it("copes with no jobs, certain jobs, a stop and bad input", () => {
    expect(bestChance([], 0)).toMatchObject({ order: [], probability: 1 });
    expect(bestChance([{ mean: 2, variance: 0 }], 1).probability).toBe(0);
    expect(bestChance(PAPER, 51, { shouldStop: () => true }).optimal).toBe(false);
    expect(() => bestLimit(PAPER, 1)).toThrow("between 0 and 1");
    expect(() => bestChance([{ mean: 1, variance: -1 }], 5)).toThrow("Job 0");
  });
});
