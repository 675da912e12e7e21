// The search for the cycle, in waves of trials that run side by side. Each wave builds on the best so far.
import type { Design } from "../../planning/cyclic/optimise/design.ts";
import type { Outline } from "../../planning/cyclic/outline.ts";
import type { Budget, Start } from "../../planning/cyclic/planner.ts";
import type { Crew } from "./crew.ts";
import type { Purse } from "./purse.ts";

export interface Findings {
  /** The best cycle for each number of products in a lap, best first. */
  designs: Design[];
  templates: Outline[];
}

export interface CycleBrief {
  crew: Crew;
  purse: Purse;
  template: Outline;
  batches: boolean;
  large: boolean;
  seed: number;
  /** Of the time that is left. */
  share: number;
  /** 0 until it is known. */
  bound(): Promise<number>;
  /** Called with each better cycle. Returns its cycle time, or undefined if no order can be built round it. */
  onDesign(design: Design): Promise<number | undefined>;
}

/** Afresh from the template; more of the best so far; or that many laps of the best one-product cycle as one. */
type Approach = "afresh" | "best" | number;

interface Wave {
  approaches: Approach[];
  weight: number;
}

const FIXED: Wave[] = [
  { approaches: ["afresh"], weight: 1 },
  { approaches: [2, 3], weight: 0.75 },
];
const TIMED: Wave[] = [
  { approaches: ["afresh"], weight: 0.4 },
  { approaches: ["afresh"], weight: 1.6 },
  { approaches: [2, "afresh"], weight: 2.5 },
  { approaches: [3, 2, 4, "afresh"], weight: 2.5 },
  { approaches: [4, "best", 6, 5], weight: 1 },
  { approaches: ["best"], weight: 2 },
];
/** In a large cell a trial takes seconds just to learn its support steps, so there are fewer and longer ones. */
const TIMED_LARGE: Wave[] = [
  { approaches: ["afresh"], weight: 5 },
  { approaches: ["best", 2], weight: 3 },
  { approaches: ["best"], weight: 2 },
];
const WORK_PER_WEIGHT = 8e6;
const BATCHES = [1, 2, 3, 4];

const ranked = (a: Design, b: Design): number =>
  Math.abs(a.time - b.time) > 1e-6 ? a.time - b.time : a.perLap - b.perLap || a.energy - b.energy;

export async function searchCycle(brief: CycleBrief): Promise<Findings> {
  const { crew, purse, template } = brief;
  const templates = [template];
  let designs: Design[] = [];
  let [trials, bound, cycleTime] = [0, 0, Infinity];
  const trial = (budget: Budget) => ({ template, budget, seed: 1000 * brief.seed + trials++ });
  const run = async (starts: Start[], budget: Budget): Promise<void> => {
    const [before] = designs;
    const found = await Promise.all(starts.map((start) => crew.call("cycle", { ...trial(budget), start, bound })));
    const all = [...designs, ...found.filter((one) => one !== undefined)].sort(ranked);
    while (all[0] !== before) {
      const time = await brief.onDesign(all[0]);
      if (time === undefined) all.shift();
      else {
        cycleTime = time;
        break;
      }
    }
    designs = all.filter(({ perLap }, i) => all.findIndex((other) => other.perLap === perLap) === i);
  };
  const startOf = (approach: Approach): Start => {
    const single = designs.find(({ perLap }) => perLap === template.perLap);
    if (approach === "afresh" || !single) return { outline: template };
    return approach === "best"
      ? { design: designs[0], laps: 1, heat: 0.5 }
      : { design: single, laps: approach, heat: 0.7 };
  };

  const waves = purse.timed ? (brief.large ? TIMED_LARGE : TIMED) : FIXED;
  // What is kept for the later stages, in the waves' weights.
  let weights = waves.reduce((sum, { weight }) => sum + weight, 0) / brief.share;
  for (const { approaches, weight } of waves) {
    const starts = Array.from({ length: purse.width }, (_, i) => startOf(approaches[i % approaches.length]));
    await run(starts, purse.budget(weight / weights, weight * WORK_PER_WEIGHT));
    weights -= weight;
    if (trials === purse.width && (brief.batches || designs.length === 0)) {
      const budget = (): Budget => purse.budget(0.05, WORK_PER_WEIGHT / 2);
      const others = await Promise.all(BATCHES.map((perLap) => crew.call("batch", { ...trial(budget()), perLap })));
      templates.push(...others.filter((one) => one !== undefined));
      await run(
        templates.slice(1).map((outline) => ({ outline })),
        budget(),
      );
    }
    bound = await brief.bound();
    if (designs.length === 0 || purse.spent || cycleTime <= bound * (1 + 1e-5)) break;
  }
  return { designs, templates };
}
