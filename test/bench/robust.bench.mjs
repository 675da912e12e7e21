// β-robust sequencing, for both objectives: the slowest of many random sets of jobs.
import { Random } from "../../dist/src/planning/random.js";
import { bestChance, bestLimit } from "../../dist/src/planning/robust/sequence.js";
import { judge } from "./support.mjs";

const SETS = 20;

for (const [count, target] of [
  [15, 50],
  [100, 1000],
]) {
  const runs = [];
  const timed = (sequence) => {
    const began = performance.now();
    const found = sequence();
    runs.push({ optimal: found.optimal, ms: performance.now() - began });
    return found;
  };
  for (let seed = 0; seed < SETS; seed++) {
    const random = new Random(seed);
    const jobs = Array.from({ length: count }, () => {
      const mean = 10 + 40 * random.next();
      return { mean, variance: (random.next() * mean ** 2) / 9 };
    });
    for (const confidence of [0.6, 0.85, 0.95, 0.99]) {
      const { limit } = timed(() => bestLimit(jobs, confidence));
      timed(() => bestChance(jobs, limit));
    }
  }
  const [slowest, proved] = [Math.max(...runs.map(({ ms }) => ms)), runs.filter(({ optimal }) => optimal).length];
  judge(
    `${count} jobs: ${slowest.toFixed(1)} ms at most, ${proved} of ${runs.length} proved optimal`,
    `${target} ms`,
    slowest <= target && (count > 15 || proved === runs.length),
  );
}
