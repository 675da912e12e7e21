import { describe, expect, it } from "vitest";
import { movementsOf, mutexFeasiblePath } from "../../../src/planning/cyclic/acp/steady-states.ts";
import type { Leg } from "../../../src/planning/cyclic/optimise/legs.ts";
import { Planner } from "../../../src/planning/cyclic/planner.ts";
import { resized } from "../../../src/planning/cyclic/resize.ts";
import { unroll } from "../../../src/planning/cyclic/unroll.ts";
import { describeWithData } from "../../support/data.ts";
import * as cells from "./cells.ts";
import { expectValid, fromData, required, searched, study } from "./support.ts";

const plannerFor = (pddl: cells.Pddl, count?: number) => new Planner(study(pddl, count), () => 0);

function plain(pddl: cells.Pddl, count: number) {
  const planner = plannerFor(pddl, count);
  return planner.plain({ template: planner.template({ seed: 0 }), count, seed: 0 });
}

describe("steady states", () => {
  // A table, the arm, a machine, the arm again, and out.
  const locks = [0, 1, 2, 4, 2, 0];
  const route = locks.slice(1).map((keeps, i) => ({ holds: locks[i], takes: keeps, keeps, aloft: keeps === 2 }) as Leg);

  it("finds a path where the arm is free to unload the machine", () => {
    expect(mutexFeasiblePath(movementsOf(route), [0, 1, 3])?.at(-1)).toEqual([1, 3, 5]);
  });

  it("finds none where the arm holds the next part and the machine is full", () => {
    expect(mutexFeasiblePath(movementsOf(route), [0, 2, 3])).toBeUndefined();
  });
});

describe("a plan in cyclic form", () => {
  it("is the same for the same seed and work", () => {
    const [one, other] = [0, 1].map(() => searched(cells.slowMachine(2), 1e6).order(50, 1e6));
    expect(one).toEqual(other);
  });

  it("knows the makespan of any order without unrolling it", () => {
    const plan = searched(cells.slowMachine(1), 1e6).order(50);
    const ends = [...unroll(resized(plan, 777))].map(({ start, duration }) => start + duration);
    expect(resized(plan, 777).makespan).toBe(Math.max(...ends));
    expect(resized(plan, 10_000_777).makespan).toBe(Math.max(...ends) + 48e7);
  });

  it("names the bottleneck, and a circuit as long as the cycle", () => {
    const { analysis, cycleTime } = searched(cells.slowMachine(1), 1e6).order(50);
    expect(analysis.bottleneck).toBe("mill0");
    expect(analysis.resources[0]).toEqual({ name: "mill0", utilisation: 40 / 48 });
    expect(analysis.criticalCircuit.reduce((sum, { duration }) => sum + duration, 0)).toBe(cycleTime);
  });
});

describeWithData("cells and domains of other kinds", () => {
  it("makes orders that are smaller than the pipeline", () => {
    const stations = ["in", "a", "b", "c", "out"];
    const arms = [stations.slice(0, 3), stations.slice(2).reverse()];
    const cell = cells.lineCell({ stations, arms, jobs: ["a", "b", "c"].map((one) => [20, one]) });
    const { order } = searched(cell, 2e6);
    const plans = [1, 2, 3].map((count) => order(count, 1e6));
    for (const plan of plans) expectValid(cell, plan);
    // Feed, ship, three jobs, and four times a pick, a move and a place.
    expect(plans[0].makespan).toBe(2 + 60 + 12);
    expect(plans[2].makespan).toBeLessThan(2 * plans[0].makespan);
  });

  it("nearly doubles the throughput with a second bottleneck machine, for odd orders too", () => {
    const cell = cells.slowMachine(2);
    const { planner, template, design: single } = searched(cell, 1e6);
    const trial = { template, seed: 1, budget: { work: 4e6 } };
    const design = required(planner.cycle({ ...trial, start: { design: single, laps: 2, heat: 1 }, bound: 0 }));
    const plan = required(planner.order({ ...trial, design, count: 41, whole: false }));
    expect(48 / plan.cycleTime).toBeGreaterThan(1.9);
    expectValid(cell, plan);
  });

  it("fills every slot of a station that only counts its parts", () => {
    const plan = searched(cells.COUNTED_OVEN, 1e6).order(20);
    expect(plan.cycleTime).toBe((1 + 28 + 1) / 3);
    expectValid(cells.COUNTED_OVEN, plan);
  });

  it("keeps track of more than 32 locks, in a line of nine arms", () => {
    const stations = Array.from({ length: 28 }, (_, i) => `s${i}`);
    const arms = Array.from({ length: 9 }, (_, arm) => [1, 0, 2, 3].map((i) => stations[3 * arm + i]));
    const cell = cells.lineCell({ stations, arms, jobs: arms.map(([first]) => [15, first]) });
    const { template, order } = searched(cell, 1e6);
    const plan = order(40);
    expect(plan.cycleTime).toBeLessThan(template.cycle.length / 2);
    expectValid(cell, plan);
  });

  it("shares one shake between two drinks", () => {
    const bar = fromData("ipc/barman/domain.pddl", "ipc/barman/one-shot.pddl", "shot");
    const planner = plannerFor(bar, 64);
    const trial = { template: required(planner.template({ seed: 0 })), seed: 0, budget: { work: 1e6 } };
    const outline = required(planner.batch({ ...trial, perLap: 2 }));
    const design = required(planner.cycle({ ...trial, start: { outline }, bound: 0 }));
    const plan = required(planner.order({ ...trial, design, count: 64, whole: false }));
    // A drink made alone takes two fills of 10, one after the other.
    expect(plan.cycleTime).toBeLessThan(20);
    expectValid(bar, plan);
  });

  it.for([
    ["a tool that wears out", cells.WEARING_TOOL, 20, 20 * 2.5 + 6 * 6],
    ["a machine to warm up and switch off", cells.WARM_UP, 1, 27],
    ["a stock that runs out", cells.FINITE_STOCK, 3, 7.5],
    ["parts that are made in pairs", cells.PAIRS, 4, 3],
    ["parts that share nothing", cells.NO_LIMIT, 50, 3],
  ] as const)("falls back on the classical planner for %s", ([, pddl, count, makespan]) => {
    const plan = required(plain(pddl, count));
    expect(plan.makespan).toBe(makespan);
    expectValid(pddl, plan);
  });

  it("plans products that differ one after another", () => {
    const same = fromData("cell-assembly/domain.pddl", "cell-assembly/2b/p4.pddl", "base");
    const problemText = same.problemText.replace(/\(AT (B-\d+) CARRY-IN\)/, "(AT $1 TABLE1) (BASE-PRESENT TABLE1)");
    const cell = { ...same, problemText };
    const plan = required(plannerFor(cell).plain({ count: 4, seed: 0 }));
    expect(plan.cycle).toEqual([]);
    expectValid(cell, plan, true);
  });

  it("proves that an order larger than the stock has no plan", () => {
    expect(plain(cells.FINITE_STOCK, 4)).toBe("unsolvable");
  });
});
