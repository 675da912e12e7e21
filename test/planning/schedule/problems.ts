// Small random problems with every kind of rule.
import { Random } from "../../../src/planning/random.ts";
import type { Problem } from "../../../src/planning/schedule/problem.ts";

export function randomProblem(seed: number, count: number): Problem {
  const random = new Random(seed);
  const capacities = Array.from({ length: 1 + random.below(3) }, () => 2 + random.below(4));
  const activities = Array.from({ length: count }, () => ({
    duration: random.below(7),
    demands: capacities.map((capacity) => random.below(random.pick([3, capacity + 1]))),
    release: random.chance(0.15) ? random.below(8) : undefined,
    deadline: random.chance(0.1) ? 6 + random.below(3 * count) : undefined,
  }));
  const lags = Array.from({ length: random.below(count) }, () => {
    const from = random.below(count - 1);
    const min = random.below(8) - 4;
    const max = random.chance(0.7) ? min + random.below(10) : undefined;
    return {
      from,
      to: from + 1 + random.below(count - from - 1),
      fromEnd: random.chance(0.3),
      toEnd: random.chance(0.2),
      min,
      max,
    };
  });
  return { capacities, activities, lags };
}
