// Small cells in PDDL, written for these tests. Locks take the "available" form, and moves ignore what the arm holds.
import type { Window } from "../../../src/planning/cyclic/windows/windows.ts";
import type { Random } from "../../../src/planning/random.ts";

export interface Pddl {
  domainText: string;
  problemText: string;
  productType: string;
  windows?: Window[];
}

export interface Layout {
  /** Along a line, one unit of time apart. Parts come in at the first and leave from the last. */
  stations: string[];
  /** What each arm reaches. It starts at the first of them. */
  arms: string[][];
  /** In order: how long each takes, and the stations that can do it. */
  jobs: [number, ...string[]][];
}

const LINE = `(define (domain line)
  (:requirements :typing :negative-preconditions :action-costs)
  (:types arm spot part job)
  (:predicates (at ?a - arm ?s - spot) (clear ?s - spot) (empty ?a - arm) (holds ?a - arm ?p - part)
    (on ?p - part ?s - spot) (vacant ?s - spot) (fresh ?p - part) (shipped ?p - part) (done ?p - part ?j - job)
    (reaches ?a - arm ?s - spot) (does ?s - spot ?j - job) (follows ?j ?k - job) (entrance ?s - spot) (exit ?s - spot))
  (:functions (total-cost) (distance ?s ?t - spot) (length ?j - job))
  (:action move :parameters (?a - arm ?s ?t - spot)
    :precondition (and (at ?a ?s) (clear ?t) (reaches ?a ?t))
    :effect (and (not (at ?a ?s)) (at ?a ?t) (clear ?s) (not (clear ?t)) (increase (total-cost) (distance ?s ?t))))
  (:action feed :parameters (?p - part ?s - spot)
    :precondition (and (fresh ?p) (entrance ?s) (vacant ?s))
    :effect (and (not (fresh ?p)) (on ?p ?s) (not (vacant ?s)) (increase (total-cost) 1)))
  (:action ship :parameters (?p - part ?s - spot)
    :precondition (and (on ?p ?s) (exit ?s))
    :effect (and (shipped ?p) (not (on ?p ?s)) (vacant ?s) (increase (total-cost) 1)))
  (:action pick :parameters (?a - arm ?p - part ?s - spot)
    :precondition (and (at ?a ?s) (empty ?a) (on ?p ?s))
    :effect (and (holds ?a ?p) (not (empty ?a)) (not (on ?p ?s)) (vacant ?s) (increase (total-cost) 1)))
  (:action place :parameters (?a - arm ?p - part ?s - spot)
    :precondition (and (at ?a ?s) (holds ?a ?p) (vacant ?s))
    :effect (and (not (holds ?a ?p)) (empty ?a) (on ?p ?s) (not (vacant ?s)) (increase (total-cost) 1)))
  (:action process :parameters (?p - part ?s - spot ?j ?k - job)
    :precondition (and (on ?p ?s) (does ?s ?k) (follows ?j ?k) (done ?p ?j) (not (done ?p ?k)))
    :effect (and (done ?p ?k) (increase (total-cost) (length ?k)))))`;

export function lineCell({ stations, arms, jobs }: Layout): Pddl {
  const facts = [
    `(fresh p) (done p j0) (entrance ${stations[0]}) (exit ${stations.at(-1)}) (= (length j0) 0)`,
    ...stations.flatMap((one, i) => [
      `(vacant ${one})`,
      arms.some(([home]) => home === one) ? "" : `(clear ${one})`,
      ...stations.map((other, k) => `(= (distance ${one} ${other}) ${Math.abs(i - k)})`),
    ]),
    ...arms.flatMap((reach, i) => [
      `(at a${i} ${reach[0]}) (empty a${i})`,
      ...reach.map((one) => `(reaches a${i} ${one})`),
    ]),
    ...jobs.flatMap(([length, ...where], i) => [
      `(follows j${i} j${i + 1}) (= (length j${i + 1}) ${length})`,
      ...where.map((one) => `(does ${one} j${i + 1})`),
    ]),
  ];
  const objects = `p - part ${stations.join(" ")} - spot ${arms.map((_, i) => `a${i}`).join(" ")} - arm
    j0 ${jobs.map((_, i) => `j${i + 1}`).join(" ")} - job`;
  const problemText = `(define (problem one) (:domain line) (:objects ${objects}) (:init ${facts.join(" ")})
    (:goal (and (shipped p) (done p j${jobs.length}))))`;
  return { domainText: LINE, problemText, productType: "part" };
}

/** One arm, and `copies` of a machine whose job takes 40. */
export function slowMachine(copies: number): Pddl {
  const machines = Array.from({ length: copies }, (_, i) => `mill${i}`);
  const stations = ["in", ...machines, "out"];
  return lineCell({ stations, arms: [stations], jobs: [[40, ...machines]] });
}

/** One arm or two, which then hand over at a middle station, and one or two jobs. */
export function randomLine(random: Random, middle: number): Pddl {
  const inner = Array.from({ length: middle }, (_, i) => `s${i}`);
  const stations = ["in", ...inner, "out"];
  const shared = 1 + random.below(middle);
  const arms = random.chance(0.5) ? [stations] : [stations.slice(0, shared + 1), stations.slice(shared).reverse()];
  const jobs = Array.from({ length: 1 + random.below(2) }, (): Layout["jobs"][number] => [
    1 + random.below(9),
    ...new Set([random.pick(inner), random.pick(stations)].slice(0, 1 + random.below(2))),
  ]);
  return lineCell({ stations, arms, jobs });
}

/** A domain with one product type, `part`, whose one object is `p`. Each action is `name (parameters) pre => effects cost`. */
export function tinyDomain(predicates: string, actions: string[][], objects: string, init: string, goal: string): Pddl {
  const bodies = actions.map(
    ([name, parameters, needs, effects, cost]) =>
      `(:action ${name} :parameters (${parameters}) :precondition (and ${needs})
        :effect (and ${effects} (increase (total-cost) ${cost})))`,
  );
  return {
    domainText: `(define (domain tiny) (:requirements :typing :negative-preconditions :equality :action-costs) (:types part thing)
      (:predicates ${predicates}) (:functions (total-cost)) ${bodies.join("\n")})`,
    problemText: `(define (problem one) (:domain tiny) (:objects p - part ${objects}) (:init ${init}) (:goal (and ${goal})))`,
    productType: "part",
  };
}

const COUNTER = "(level ?n - thing) (next ?n ?m - thing) (in ?p - part) (baked ?p - part) (out ?p - part)";
const COUNTS = "(next n0 n1) (next n1 n2) (next n2 n3)";
const [UP, DOWN] = ["(not (level ?n)) (level ?m)", "(not (level ?m)) (level ?n)"];

/** An oven with three slots, told apart by nothing but a count. */
export const COUNTED_OVEN = tinyDomain(
  COUNTER,
  [
    ["load", "?p - part ?n ?m - thing", "(not (in ?p)) (not (baked ?p)) (level ?n) (next ?n ?m)", `(in ?p) ${UP}`, "1"],
    ["bake", "?p - part", "(in ?p) (not (baked ?p))", "(baked ?p)", "28"],
    [
      "unload",
      "?p - part ?n ?m - thing",
      "(in ?p) (baked ?p) (level ?m) (next ?n ?m)",
      `(not (in ?p)) (out ?p) ${DOWN}`,
      "1",
    ],
  ],
  "n0 n1 n2 n3 - thing",
  `(level n0) ${COUNTS}`,
  "(out p)",
);

const CUT = ["cut", "?p - part ?n ?m - thing", "(not (out ?p)) (level ?n) (next ?n ?m)", `(out ?p) ${UP}`, "2.5"];

/** A tool that lasts three parts, and can be changed only when it is worn out. */
export const WEARING_TOOL = tinyDomain(
  `${COUNTER} (worn ?n ?m - thing)`,
  [CUT, ["change", "?n ?m - thing", "(level ?m) (worn ?n ?m)", DOWN, "6"]],
  "n0 n1 n2 n3 - thing",
  `(level n0) ${COUNTS} (worn n0 n3)`,
  "(out p)",
);

/** Stock for three parts, and no more. */
export const FINITE_STOCK = tinyDomain(COUNTER, [CUT], "n0 n1 n2 n3 - thing", `(level n0) ${COUNTS}`, "(out p)");

/** Parts can be made only in pairs. */
export const PAIRS = tinyDomain(
  "(out ?p - part)",
  [["join", "?p ?q - part", "(not (= ?p ?q)) (not (out ?p)) (not (out ?q))", "(out ?p) (out ?q)", "3"]],
  "",
  "",
  "(out p)",
);

/** Nothing is shared, so every part can be made at once. */
export const NO_LIMIT = tinyDomain(
  "(out ?p - part)",
  [["make", "?p - part", "(not (out ?p))", "(out ?p)", "3"]],
  "",
  "",
  "(out p)",
);

/** A machine that must be warmed up first, and switched off at the end. */
export const WARM_UP = tinyDomain(
  "(on) (out ?p - part)",
  [
    ["start", "", "(not (on))", "(on)", "20"],
    ["stop", "", "(on)", "(not (on))", "5"],
    ["make", "?p - part", "(on) (not (out ?p))", "(out ?p) (not (on)) (on)", "2"],
  ],
  "",
  "",
  "(out p) (not (on))",
);
