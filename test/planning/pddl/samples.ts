// Small PDDL files. The tests name their lines, so each section keeps to a line of its own.
import { ground } from "../../../src/planning/pddl/ground.ts";
import { readDomain, readProblem } from "../../../src/planning/pddl/read.ts";

export const DOMAIN = `(define (domain shop) ; a cart carries parts
  (:requirements :typing :negative-preconditions :equality :action-costs)
  (:types station part - object machine - station)
  (:constants dock - station)
  (:predicates (cart ?s - station) (on ?p - part ?s - station) (held ?p - part) (done ?p - part) (full))
  (:functions (total-cost) (distance ?a ?b - station) - number)
  (:action drive :parameters (?a ?b - station)
    :precondition (and (cart ?a) (not (= ?a ?b)))
    :effect (and (cart ?b) (not (cart ?a)) (increase (total-cost) (distance ?a ?b))))
  (:action pick :parameters (?p - part ?s - station)
    :precondition (and (cart ?s) (on ?p ?s) (not (full)))
    :effect (and (held ?p) (full) (not (on ?p ?s)) (increase (total-cost) 1)))
  (:action cut :parameters (?p - part ?m - machine)
    :precondition (and (cart ?m) (held ?p))
    :effect (and (done ?p) (not (held ?p)) (not (full)) (increase (total-cost) 2.5))))
`;

/** Its cheapest plan costs 2 × (1 + 3 + 2.5) + 4 = 17. */
export const PROBLEM = `(define (problem two-parts) (:domain shop)
  (:objects lathe - machine a b - part)
  (:init (cart dock) (on a dock) (on b dock)
    (= (distance dock lathe) 3) (= (distance lathe dock) 4))
  (:goal (and (done a) (done b) (not (full))))
  (:metric minimize (total-cost)))
`;

export const DURATIVE_DOMAIN = `(define (domain kiln)
  (:predicates (free) (lit) (fired ?p) (cool ?p))
  (:durative-action fire :parameters (?p)
    :duration (= ?duration 5)
    :condition (and (at start (free)) (over all (lit)))
    :effect (and (at start (not (free))) (at end (free)) (at end (fired ?p))))
  (:durative-action rest :parameters (?p) :duration (= ?duration 2)
    :condition (at start (fired ?p)) :effect (at end (cool ?p))))
`;

export const DURATIVE_PROBLEM = `(define (problem pots) (:domain kiln) (:objects a b)
  (:init (free) (lit)) (:goal (and (cool a) (cool b))) (:metric minimize (total-time)))
`;

export function read(domainText = DOMAIN, problemText = PROBLEM) {
  const domain = readDomain(domainText, "d.pddl");
  return { domain, problem: readProblem(problemText, "p.pddl", domain) };
}

export function taskOf(domainText = DOMAIN, problemText = PROBLEM, options = {}) {
  const { domain, problem } = read(domainText, problemText);
  return ground(domain, problem, options);
}

/** One action with six free parameters over this many objects. */
export const explosion = (objects: number, precondition = "()"): [string, string] => [
  `(define (domain wide) (:predicates (p ?a ?b ?c ?d ?e ?f))
    (:action spread :parameters (?a ?b ?c ?d ?e ?f) :precondition ${precondition} :effect (p ?a ?b ?c ?d ?e ?f)))`,
  `(define (problem wide) (:objects ${Array.from({ length: objects }, (_, i) => `o${i}`).join(" ")})
    (:goal (p o0 o0 o0 o0 o0 o0)))`,
];
