// The PDDL reader: what it accepts, and how it says no.
import { describe, expect, it } from "vitest";
import { PddlError } from "../../../src/planning/pddl/error.ts";
import { supertypes } from "../../../src/planning/pddl/syntax.ts";
import { formatAtom, writeProblem } from "../../../src/planning/pddl/write.ts";
import { Random } from "../../../src/planning/random.ts";
import { solve } from "../../../src/planning/search/solve.ts";
import { DOMAIN, DURATIVE_DOMAIN, DURATIVE_PROBLEM, PROBLEM, read, taskOf } from "./samples.ts";

/** The refusal of the files, or "" if they are accepted. Any other error is thrown on. */
function faultOf(domain: string, problem = PROBLEM) {
  try {
    solve(taskOf(domain, problem), { maxExpansions: 50 });
    return "";
  } catch (error) {
    if (error instanceof PddlError) return error.toString();
    throw error;
  }
}

describe("the reader", () => {
  it("reads types, constants, negative preconditions, equality and costs", () => {
    const { domain, problem } = read();
    expect([...supertypes(domain, "machine")].sort()).toEqual(["machine", "object", "station"]);
    expect(domain.constants).toEqual([{ name: "dock", type: "station" }]);
    const [drive, pick, cut] = domain.actions;
    expect(drive.forbids.map(formatAtom)).toEqual(["(= ?a ?b)"]);
    expect(drive.cost).toEqual([{ predicate: "distance", args: ["?a", "?b"] }]);
    expect(pick.forbids.map(formatAtom)).toEqual(["(full)"]);
    expect(cut).toMatchObject({ line: 13, cost: [2.5], parameters: [{ types: ["part"] }, { types: ["machine"] }] });
    expect(problem.values.map(({ value }) => value)).toEqual([3, 4]);
    expect(problem.goal.forbids.map(formatAtom)).toEqual(["(full)"]);
  });

  it("reads the start and the end of a durative action apart", () => {
    const [fire] = read(DURATIVE_DOMAIN, DURATIVE_PROBLEM).domain.actions;
    const lists = [fire.needs, fire.deletes, fire.end?.needs, fire.end?.adds];
    expect(lists.map((atoms) => atoms?.map(formatAtom).join())).toEqual([
      "(free)",
      "(free)",
      "(lit)",
      "(free),(fired ?p)",
    ]);
    expect(fire.cost).toEqual([5]);
  });

  it("reads any letter case and any line end alike", () => {
    const random = new Random(1);
    const mixed = (text: string) => text.replace(/[a-z]/g, (c) => (random.chance(0.5) ? c.toUpperCase() : c));
    for (const end of ["\n", "\r\n", "\r"]) {
      expect(read(mixed(DOMAIN).replaceAll("\n", end), mixed(PROBLEM).replaceAll("\n", end))).toEqual(read());
    }
  });

  it("charges 1 an action where none has a cost, and otherwise nothing for one without", () => {
    const costs = (text: string) => read(text).domain.actions.map((action) => action.cost);
    expect(costs(DOMAIN.replace(/\(increase \(total-cost\) (\(.*?\)|[\d.]+)\)/g, ""))).toEqual([[1], [1], [1]]);
    expect(costs(DOMAIN.replace("(increase (total-cost) 1)", ""))[1]).toEqual([]);
  });

  it("accepts a requirement that nothing uses", () => {
    expect(faultOf(DOMAIN.replace(":typing", ":adl :fluents"))).toBe("");
  });

  it("reads back a problem that it wrote", () => {
    const { problem } = read();
    expect(read(DOMAIN, writeProblem(problem)).problem).toEqual(problem);
  });
});

describe("an unsupported feature is refused by name and line", () => {
  it.each([
    ["(done ?p) (not", "(when (full) (done ?p)) (not", "15: conditional effects (when)"],
    ["(done ?p) (not", "(forall (?q - part) (done ?q)) (not", "15: quantifiers (forall)"],
    ["(done ?p) (not", "(probabilistic 0.5 (done ?p)) (not", "15: uncertain facts and effects (probabilistic)"],
    ["(cart ?m)", "(exists (?s - station) (cart ?s))", "14: quantifiers (exists)"],
    ["(cart ?m)", "(or (cart ?m) (full))", "14: disjunctions (or)"],
    ["(cart ?m)", "(imply (full) (cart ?m))", "14: disjunctions (imply)"],
    ["(cart ?m)", "(not (and (cart ?m) (full)))", "14: disjunctions (not over and)"],
    ["(cart ?m)", "(preference near (cart ?m))", "14: preferences (preference)"],
    ["(cart ?m)", "(<= (distance ?m dock) 3)", "14: numeric conditions (<=)"],
    ["(cart ?m)", "(= (distance ?m dock) 3)", "14: numeric conditions (=)"],
    ["(increase (total-cost) 1)", "(decrease (distance ?s ?s) 1)", "12: numeric fluents (decrease)"],
    ["(increase (total-cost) 1)", "(increase (distance ?s ?s) 1)", "12: numeric fluents (increase)"],
    ["2.5", "(* 2 3)", "15: arithmetic expressions (*)"],
    ["2.5", "-1", "15: negative costs and durations"],
    ["- number", "- station", "6: object fluents"],
    ["dock - station", "dock - (either part station)", "4: objects of several types (either)"],
    ["(:action cut", "(:action cut :vars (?x)", "13: local variables (:vars)"],
    ["(:action cut", "(:derived (full) (held ?p)) (:action cut", "13: derived predicates (:derived)"],
    ["(:action cut", "(:process cut", "13: processes (:process)"],
    ["(:action cut", "(:event cut", "13: events (:event)"],
    ["(:action cut", "(:method cut", "13: task networks (:method)"],
  ])("in a domain: %s as %s", (from, to, fault) => {
    expect(faultOf(DOMAIN.replace(from, to))).toBe(`d.pddl:${fault} are not supported`);
  });

  it.each([
    ["(cart dock)", "(at 10 (cart dock))", "3: timed initial literals"],
    ["(done a)", "(forall (?p - part) (done ?p))", "5: quantifiers (forall)"],
    ["(:metric", "(:constraints (always (full))) (:metric", "6: trajectory constraints (:constraints)"],
    ["minimize", "maximize", '6: metrics other than "minimize (total-cost)" and "minimize (total-time)"'],
  ])("in a problem: %s as %s", (from, to, fault) => {
    expect(faultOf(DOMAIN, PROBLEM.replace(from, to))).toBe(`p.pddl:${fault} are not supported`);
  });

  it.each([
    ["(= ?duration 5)", "(<= ?duration 5)", "4: duration inequalities"],
    ["(over all (lit))", "(forall (?q) (over all (cool ?q)))", "5: quantifiers (forall)"],
    ["(at end (free))", "(at end (increase (total-cost) 1))", "6: action costs in durative actions"],
    ["(at end (free))", "(increase (heat) (* #t 2))", "6: numeric fluents (increase)"],
  ])("in a durative action: %s as %s", (from, to, fault) => {
    expect(faultOf(DURATIVE_DOMAIN.replace(from, to), DURATIVE_PROBLEM)).toBe(`d.pddl:${fault} are not supported`);
  });
});

describe("a fault is given with its place", () => {
  it.each([
    [
      "(not (full)))\n",
      "(not (full))\n",
      '10: unbalanced brackets: "(:action …)" lacks a ")" before the :action on line 13',
    ],
    ["2.5))))", "2.5)))", '1: unbalanced brackets: "(define …)" is never closed'],
    ["2.5))))", "2.5)))))", '15: unbalanced brackets: one ")" too many'],
    ["dock - station)", "dock - station))", '4: unbalanced brackets: a ")" here ends the definition'],
    ["(cart ?m)", "(kart ?m)", '14: unknown predicate "kart"'],
    ["(cart ?m)", "(cart ?n)", '14: unknown variable "?n"'],
    ["(cart ?m)", "(cart ?m ?p)", '14: "cart" takes 1 argument, not 2'],
    ["?m - machine", "?m - mill", '13: unknown type "mill"'],
    ["machine - station", "machine - station station - machine", '3: type "station" is its own ancestor'],
    ["(:action cut", "(:action pick", '13: action "pick" is also defined on line 10'],
    ["2.5", "2,5", '15: expected a number such as 2.5, but found "2,5"'],
    [DOMAIN, "", '1: expected "(define …)", but found nothing'],
    [DOMAIN, PROBLEM, "1: this is a problem file, where a domain file is needed"],
  ])("in a domain (%#)", (from, to, fault) => {
    expect(faultOf(DOMAIN.replace(from, to))).toContain(`d.pddl:${fault}`);
  });

  it.each([
    ["(done b)", "(done c)", '5: unknown object "c"'],
    ["a b - part", "a b lathe - part", '2: "lathe" is declared twice'],
    ["(distance lathe dock)", "(distance dock lathe)", "4: (distance dock lathe) has two values, 3 and 4"],
    ["(:goal (and (done a) (done b) (not (full))))", "", "1: the problem has no goal"],
  ])("in a problem: %s as %s", (from, to, fault) => {
    expect(faultOf(DOMAIN, PROBLEM.replace(from, to))).toContain(`p.pddl:${fault}`);
  });

  it("for brackets nested deeper than the stack allows", () => {
    const deep = `${"(and ".repeat(100_000)}(full)${")".repeat(100_000)}`;
    expect(faultOf(DOMAIN.replace("(cart ?m)", deep))).toBe("d.pddl:14: brackets are nested more than 200 deep");
  });

  it("or the files are planned, however they are damaged", () => {
    const random = new Random(2);
    const extras = "( ) () - ? = not and either at 1e999 ; \n __proto__ constructor é \0 :effect".split(" ");
    const damage = (text: string) => {
      const pieces = text.match(/\([^()]*\)|[()]|[^\s()]+|\s+/g) ?? [];
      for (let left = 1 + random.streak(0.4); left > 0; left--) {
        const inserted = random.chance(0.3) ? [] : [random.pick(random.chance(0.5) ? extras : pieces)];
        pieces.splice(random.below(pieces.length), random.below(2), ...inserted);
      }
      return pieces.join("");
    };
    let accepted = 0;
    for (let round = 0; round < 600; round++) {
      const files = round % 2 ? [DOMAIN, PROBLEM] : [DURATIVE_DOMAIN, DURATIVE_PROBLEM];
      const which = random.below(2);
      files[which] = damage(files[which]);
      const fault = faultOf(files[0], files[1]);
      if (fault) expect(fault).toMatch(/^[dp]\.pddl:[1-9]\d?: \S/);
      else accepted++;
    }
    expect(accepted).toBeGreaterThan(40);
    expect(accepted).toBeLessThan(300);
  });
});
