// What each engine promises besides the right answer: its structure, its budgets, and its use to the controller.
import { describe, expect, it } from "vitest";
import { VirtualClock } from "../../../sim/virtual-clock.ts";
import { Dispatcher } from "../../../src/control/dispatcher.ts";
import { ENGINES } from "../../../src/planning/engines/engines.ts";
import { decompose, widthOf } from "../../../src/planning/engines/factored/decomposition.ts";
import { Structure } from "../../../src/planning/engines/fdp/structure.ts";
import { tablesOf } from "../../../src/planning/engines/fdp/tables.ts";
import { Random } from "../../../src/planning/random.ts";
import { members } from "../../../src/planning/search/bits.ts";
import { Model } from "../../../src/planning/search/model.ts";
import { taskOf } from "../pddl/samples.ts";
import { action, atoms, overfullTray, range, replay, tour } from "../search/tasks.ts";
import { CHAIN_DOMAIN, chainProblem } from "./chain.mjs";
import { finish } from "./samples.ts";

const chain = (length: number, jammed = false) => taskOf(CHAIN_DOMAIN, chainProblem(length, jammed));

describe.each(["fdp", "factored", "plan-space"] as const)("%s", (engine) => {
  it.each([{ maxExpansions: 5 }, { shouldStop: () => true }, { maxBytes: 100 }, { maxSteps: 0 }])(
    "never takes the end of its budget for a proof: %o",
    (budget) => {
      for (const task of [overfullTray(5), tour(8)]) expect(ENGINES[engine](task, budget).status).toBe("gave-up");
    },
  );

  it("does not call the fewest steps optimal where more steps cost less", () => {
    const actions = [action({ adds: [1], cost: 9 }), action({ adds: [0] }), action({ needs: [0], adds: [1] })];
    const task = { atoms: atoms(2), actions, init: [], goal: { needs: [1], forbids: [] } };
    expect(ENGINES[engine](task)).toMatchObject({ status: "found", plan: [0] });
    expect(ENGINES[engine](task, { optimal: true })).toMatchObject({ status: "optimal", plan: [1, 2] });
  });

  it("gives a plan of more steps than a word has bits", () => {
    const actions = range(40).map((i) => action({ needs: [i], deletes: [i], adds: [i + 1] }));
    const task = { atoms: atoms(41), actions, init: [0], goal: { needs: [40], forbids: [] } };
    expect(ENGINES[engine](task).plan).toEqual(range(40));
  });
});

describe("fdp", () => {
  it.each(["nogoods", "orderedPairs", "landmarks"])("splits less with its rule of %s", (rule) => {
    const [less, more] = [true, false].map((on) => ENGINES.fdp(chain(3), { rules: { landmarks: false, [rule]: on } }));
    expect([less.plan?.length, more.plan?.length]).toEqual([15, 15]);
    expect(less.findings?.splits).toBeLessThan(more.findings?.splits ?? 0);
  });

  it("filters forwards, backwards and by relevance, before any split", () => {
    const actions = [action({ adds: [0] }), action({ needs: [0], adds: [1] })];
    const model = Model.of({ atoms: atoms(2), actions, init: [], goal: { needs: [1], forbids: [] } });
    const filtered = (length: number, relevance: boolean) => {
      const structure = new Structure(model, tablesOf(model, false), length, relevance);
      return structure.store.propagate() && structure.actions.map(({ bits }) => members(bits).join(" "));
    };
    expect(filtered(1, false)).toBe(false);
    expect(filtered(2, false)).toEqual(["0", "1"]);
    expect(filtered(3, false)).toEqual(["0", "0 1", "0 1"]);
    // Each step must gain something, and there are only two things to gain.
    expect(filtered(3, true)).toBe(false);
  });
});

describe("factored", () => {
  const graphOf = (size: number, linked: (a: number, b: number) => boolean) =>
    range(size).map((a) => new Set(range(size).filter((b) => a !== b && linked(Math.min(a, b), Math.max(a, b)))));

  it.each([
    ["no edges", 0, graphOf(4, () => false)],
    ["a star", 1, graphOf(9, (a) => a === 0)],
    ["a ring", 2, graphOf(9, (a, b) => b - a === 1 || b - a === 8)],
    ["a grid of three by five", 3, graphOf(15, (a, b) => b - a === 3 || (b - a === 1 && b % 3 > 0))],
    ["a clique", 5, graphOf(6, () => true)],
  ])("finds the tree-width of %s", (_, width, graph) => {
    expect(widthOf(finish(decompose(graph)) ?? [])).toBe(width);
  });

  it("needs work in proportion to the length of a chain", () => {
    const [short, long] = [10, 40].map((length) => ENGINES.factored(chain(length)));
    expect(long).toMatchObject({ cost: 200, findings: { variables: 80, treeWidth: 2, localDepth: 4 } });
    expect(long.expansions).toBeLessThan(5 * short.expansions);
  });
});

describe("plan-space", () => {
  it("resolves fewer flaws with state management", () => {
    const [on, off] = [true, false].map((stateManagement) => ENGINES["plan-space"](tour(5), { stateManagement }));
    expect([on.plan?.length, off.plan?.length]).toEqual([5, 5]);
    expect(on.findings?.resolutions).toBeLessThan(off.findings?.resolutions ?? 0);
  });

  it("gives a partial order that the dispatcher runs, whichever step ends first", () => {
    const task = chain(3);
    const { plan = [], after = [] } = ENGINES["plan-space"](task);
    const commands = [{ type: "wait" as const, seconds: 1 }];
    const work = { device: "line", kind: "machine" as const, label: "", commands, plannedStart: 0, plannedDuration: 1 };
    let together = 0;
    for (const random of range(20).map((seed) => new Random(seed))) {
      const underWay: ((how: "confirmed") => void)[] = [];
      const done: number[] = [];
      const dispatcher = new Dispatcher(
        {
          claim: () => undefined,
          perform: (_step, _command, ended) => underWay.push(ended),
          started: () => (together = Math.max(together, underWay.length + 1)),
          done: ({ id }) => done.push(plan[id]),
          finished: () => {},
          report: (fault) => expect.fail(fault.message),
          outdated: () => {},
        },
        new VirtualClock(),
        100,
      );
      dispatcher.load(after.map((earlier, id) => ({ ...work, id, after: earlier })));
      dispatcher.resume();
      while (underWay.length > 0) random.shuffle(underWay).pop()?.("confirmed");
      expect(replay(task, done)).toBe(15);
    }
    expect(together).toBeGreaterThan(1);
  });
});

describe("auto", () => {
  it("is the heuristic search alone where that is quick", () => {
    expect(ENGINES.auto(chain(3))).toEqual({ ...ENGINES.search(chain(3)), findings: {} });
  });

  it("proves that a jammed line has no plan, with far too small a budget to list its states", () => {
    const solution = ENGINES.auto(chain(20, true), { maxExpansions: 50_000 });
    expect(solution).toMatchObject({ status: "unsolvable", findings: { treeWidth: 3 } });
  });
});
