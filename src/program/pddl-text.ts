// Writes a cell's actions, and a state of it, as PDDL.
import type { CellAction } from "./actions.ts";
import { type DeviceCommand, secondsOf } from "./steps.ts";
import { PREDICATES, PRODUCT_TYPE, TYPES, type Vocabulary } from "./vocabulary.ts";

/** Rounded up to a millisecond. */
export function secondsFor(commands: readonly DeviceCommand[]): number {
  return Math.ceil(commands.reduce((sum, command) => sum + secondsOf(command), 0) * 1000 - 1e-6) / 1000;
}

export function writeDomain(atoms: Vocabulary, actions: readonly CellAction[], names: readonly string[]): string {
  const not = (atom: string): string => `(not ${atom})`;
  const schemas = actions.map(({ needs, forbids, adds, deletes, commands }, i) => {
    const forPart = [...needs, ...adds].some((atom) => atom.includes("?p"));
    const effects = [...deletes.map(not), ...adds, `(increase (total-cost) ${secondsFor(commands)})`];
    return [
      `  (:action ${names[i]}`,
      `    :parameters (${forPart ? `?p - ${PRODUCT_TYPE}` : ""})`,
      `    :precondition (and ${[...needs, ...forbids.map(not)].join(" ")})`,
      `    :effect (and ${effects.join(" ")}))`,
    ].join("\n");
  });
  const constants = atoms.constants.filter(([, known]) => known.length > 0);
  return [
    "; Costs are seconds. An action that needs, deletes and adds a zone has it to itself while it runs.",
    "(define (domain cell)",
    "  (:requirements :strips :typing :negative-preconditions :action-costs)",
    `  (:types ${[PRODUCT_TYPE, ...TYPES].join(" ")})`,
    `  (:constants${constants.map(([type, known]) => `\n    ${known.map(([, name]) => name).join(" ")} - ${type}`).join("")})`,
    `  (:predicates\n    ${PREDICATES.join("\n    ")})`,
    "  (:functions (total-cost) - number)",
    ...schemas,
    ")\n",
  ].join("\n");
}

export function writeProblem(name: string, parts: readonly string[], init: string[], goal: string[]): string {
  return [
    `(define (problem ${name})`,
    "  (:domain cell)",
    `  (:objects ${parts.map((part) => `${part} - ${PRODUCT_TYPE}`).join(" ")})`,
    `  (:init\n    ${["(= (total-cost) 0)", ...init].join("\n    ")})`,
    `  (:goal (and ${goal.join(" ")}))`,
    "  (:metric minimize (total-cost)))\n",
  ].join("\n");
}
