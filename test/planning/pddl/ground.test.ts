// The grounder and the timing rule, with random domains judged by running their text directly.
import { describe, expect, it } from "vitest";
import { earliestStarts } from "../../../src/planning/pddl/timing.ts";
import { planLine } from "../../../src/planning/pddl/write.ts";
import { Random } from "../../../src/planning/random.ts";
import { solve } from "../../../src/planning/search/solve.ts";
import { DOMAIN, explosion, PROBLEM, taskOf } from "./samples.ts";

const OBJECTS: Record<string, string[]> = {
  small: ["k"],
  large: ["m"],
  object: ["k", "m"],
  "(either small large)": ["k", "m"],
};
const SHAPES = ["(p)", "(q _)", "(r _)", "(s _ _)"];
const atomOf = (literal: string) => literal.replace(/^\(not (.*)\)$/, "$1");
const holds = (state: Set<string>, literal: string) => {
  const atom = atomOf(literal);
  return (state.has(atom) || /^\(= (\w) \1\)$/.test(atom)) === (atom === literal);
};

/** An action is a list of phases: one, or the start and the end of a durative action. */
function randomDomain(random: Random, durative: boolean) {
  const literals = (count: number, shapes: string[], terms: string[], negative: number) =>
    Array.from({ length: count }, () => {
      const atom = random.pick(shapes).replace(/_/g, () => random.pick(terms));
      return random.chance(negative) ? `(not ${atom})` : atom;
    });
  const phase = () => ({
    condition: literals(random.below(3), [...SHAPES, "(= _ _)"], ["?x", "?y", "k"], 0.3),
    effect: literals(1 + random.below(2), SHAPES, ["?x", "?y", "k"], 0.3),
  });
  const actions = Array.from({ length: 7 }, () => ({
    types: [0, 1].map(() => random.pick(Object.keys(OBJECTS))),
    phases: durative ? [phase(), phase()] : [phase()],
  }));
  const bodies = actions.map(({ types, phases: [start, end] }, i) => {
    const head = `a${i} :parameters (?x - ${types[0]} ?y - ${types[1]})`;
    const [condition, effect] = [start.condition, start.effect].map((list) => `(and ${list.join(" ")})`);
    if (!end) return `(:action ${head} :precondition ${condition} :effect ${effect})`;
    return `(:durative-action ${head} :duration (= ?duration 1)
      :condition (and (at start ${condition}) (${random.pick(["over all", "at end"])} (and ${end.condition.join(" ")})))
      :effect (and (at start ${effect}) (at end (and ${end.effect.join(" ")}))))`;
  });
  const [init, goal] = [literals(3, SHAPES, ["k", "m"], 0), literals(3, SHAPES, ["k", "m"], 0.25)];
  const domain = `(define (domain d) (:types small large) (:constants k - small)
    (:predicates (p) (q ?a) (r ?a) (s ?a ?b)) ${bodies.join("\n")})`;
  const problem = `(define (problem p) (:objects m - large) (:init ${init.join(" ")}) (:goal (and ${goal.join(" ")})))`;
  return { actions, init, goal, domain, problem };
}

/** Breadth first, trying every argument of every action. */
function fewestSteps({ actions, init, goal }: ReturnType<typeof randomDomain>) {
  const steps = actions.flatMap(({ types, phases }) =>
    OBJECTS[types[0]].flatMap((x) =>
      OBJECTS[types[1]].map((y): typeof phases =>
        JSON.parse(JSON.stringify(phases).replaceAll("?x", x).replaceAll("?y", y)),
      ),
    ),
  );
  const keyOf = (state: Set<string>) => [...state].sort().join();
  const seen = new Map([[keyOf(new Set(init)), { state: new Set(init), depth: 0 }]]);
  for (const { state, depth } of seen.values()) {
    if (goal.every((literal) => holds(state, literal))) return depth;
    for (const phases of steps) {
      const next = new Set(state);
      const runs = phases.every(({ condition, effect }) => {
        if (!condition.every((literal) => holds(next, literal))) return false;
        for (const literal of effect) next.delete(atomOf(literal));
        for (const literal of effect) if (literal === atomOf(literal)) next.add(literal);
        return true;
      });
      if (runs && !seen.has(keyOf(next))) seen.set(keyOf(next), { state: next, depth: depth + 1 });
    }
  }
  return undefined;
}

describe("the grounder", () => {
  it("keeps to the types, and to what equality allows", () => {
    expect(
      taskOf()
        .actions.map((action) => `${planLine(action)} ${action.cost}`)
        .sort(),
    ).toEqual([
      "(cut a lathe) 2.5",
      "(cut b lathe) 2.5",
      "(drive dock lathe) 3",
      "(drive lathe dock) 4",
      "(pick a dock) 1",
      "(pick b dock) 1",
    ]);
  });

  it("leaves out an action whose cost has no value, and says so", () => {
    const warnings: string[] = [];
    const problem = PROBLEM.replace("(= (distance lathe dock) 4)", "");
    const task = taskOf(DOMAIN, problem, { warn: (text: string) => warnings.push(text) });
    expect(task.actions).toHaveLength(5);
    expect(warnings).toEqual(["(distance lathe dock) has no value, so (drive lathe dock) is left out"]);
  });

  it.each([false, true])("keeps the shortest plan of a random domain (durative: %s)", (durative) => {
    let long = 0;
    for (let seed = 0; seed < 300; seed++) {
      const sample = randomDomain(new Random(seed), durative);
      const expected = fewestSteps(sample);
      const { status, cost } = solve(taskOf(sample.domain, sample.problem), { optimal: true });
      expect([seed, status, cost]).toEqual([seed, expected === undefined ? "unsolvable" : "optimal", expected]);
      if (expected && expected > 1) long++;
    }
    expect(long).toBeGreaterThan(30);
  });

  it("refuses more ground actions than its limit, and no fewer", () => {
    expect(taskOf(...explosion(2), { maxActions: 64 }).actions).toHaveLength(64);
    expect(() => taskOf(...explosion(2), { maxActions: 63 })).toThrow(/"spread" is too large to ground.*passes 63/);
  });

  it("gives up on a join that tries endlessly and finds nothing", () => {
    expect(() => taskOf(...explosion(100, "(not (= ?f ?f))"), { maxActions: 1000 })).toThrow(
      /combine in too many ways/,
    );
  });
});

describe("conservative timing", () => {
  const step = (cost: number, lists: object) => ({
    name: "",
    args: [],
    needs: [],
    forbids: [],
    adds: [],
    deletes: [],
    cost,
    ...lists,
  });

  it("lets readers overlap, and keeps a change apart from every other use of the atom", () => {
    const steps = [
      step(2, { adds: [0] }),
      step(5, { needs: [0] }),
      step(1, { needs: [0] }),
      step(1, { deletes: [0] }),
      step(3, { forbids: [0] }),
      step(4, { adds: [1] }),
      step(1, { adds: [1] }),
    ];
    expect(earliestStarts(steps)).toEqual({ starts: [0, 2, 2, 7, 8, 0, 4], makespan: 11 });
  });
});
