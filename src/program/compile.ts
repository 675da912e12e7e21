// Compiles a cell and one of its parts into a planning task, and the device commands behind each of its actions.
import type { Cell } from "../model/cell.ts";
import type { Part } from "../model/part.ts";
import { armActions, type CellAction, stationActions, type Work } from "./actions.ts";
import { checkHomes, checkJobs, checkPoses } from "./feasibility.ts";
import type { Finding } from "./findings.ts";
import { interlock } from "./interlocks.ts";
import { listJobs } from "./jobs.ts";
import { Layout } from "./layout.ts";
import { Repertoire } from "./repertoire.ts";
import { checkSensing } from "./sensing.ts";
import type { DeviceCommand } from "./steps.ts";
import { Names, PREDICATES, PRODUCT_TYPE, TYPES, Vocabulary } from "./vocabulary.ts";

/** Plain data. The problem is the template: one part, with the arms at home before and after. */
export interface Program {
  part: string;
  domainText: string;
  problemText: string;
  productType: string;
  /** By the action's name in the domain. */
  work: Record<string, Work>;
}

export interface Compilation {
  findings: Finding[];
  /** Absent if any finding is an error. */
  program?: Program;
}

export function compile(cell: Cell, part: Part): Compilation {
  const layout = new Layout(cell, part);
  const jobs = listJobs(layout);
  const arms = cell.arms.map((arm) => new Repertoire(layout, arm, jobs));
  const findings = [
    ...checkSensing(layout),
    ...checkPoses(layout, jobs),
    ...checkHomes(layout, arms),
    ...(arms.some(({ homeFault }) => homeFault) ? [] : checkJobs(layout, jobs, arms)),
  ];
  if (findings.some(({ severity }) => severity === "error")) return { findings };

  const atoms = new Vocabulary();
  const atRest = arms.flatMap(({ arm, home }) => [atoms.armAt(arm.name, home), atoms.handFree(arm.name)]);
  const actions = [...stationActions(layout, atoms), ...arms.flatMap((arm) => armActions(layout, arm, atoms))];
  const zones = interlock(actions, arms, cell.clearance, atoms);
  const names = new Names();
  const named = actions.map((action) => ({
    name: names.fresh(`${action.device} ${action.id ?? action.label}`),
    action,
  }));
  const program: Program = {
    part: part.name,
    domainText: writeDomain(atoms, named),
    problemText: writeTemplate(atRest, zones),
    productType: PRODUCT_TYPE,
    work: Object.fromEntries(
      named.map(({ name, action: { device, kind, label, commands } }) => [name, { device, kind, label, commands }]),
    ),
  };
  return { findings, program };
}

/** Rounded up to a millisecond. */
function secondsFor(commands: readonly DeviceCommand[]): number {
  const each = commands.map((one) =>
    one.type === "move" ? one.trajectory.duration : one.type === "expect" ? 0 : one.seconds,
  );
  return Math.ceil(each.reduce((sum, seconds) => sum + seconds, 0) * 1000 - 1e-6) / 1000;
}

function writeDomain(atoms: Vocabulary, actions: { name: string; action: CellAction }[]): string {
  const not = (atom: string): string => `(not ${atom})`;
  const schemas = actions.map(({ name, action: { needs, forbids, adds, deletes, commands } }) => {
    const forPart = [...needs, ...adds].some((atom) => atom.includes("?p"));
    const effects = [...deletes.map(not), ...adds, `(increase (total-cost) ${secondsFor(commands)})`];
    return [
      `  (:action ${name}`,
      `    :parameters (${forPart ? `?p - ${PRODUCT_TYPE}` : ""})`,
      `    :precondition (and ${[...needs, ...forbids.map(not)].join(" ")})`,
      `    :effect (and ${effects.join(" ")}))`,
    ].join("\n");
  });
  const constants = [...atoms.constants].filter(([, known]) => known.size > 0);
  return [
    "; Costs are seconds. An action that needs, deletes and adds a zone has it to itself while it runs.",
    "(define (domain cell)",
    "  (:requirements :strips :typing :negative-preconditions :action-costs)",
    `  (:types ${[PRODUCT_TYPE, ...TYPES].join(" ")})`,
    `  (:constants${constants.map(([type, known]) => `\n    ${[...known.values()].join(" ")} - ${type}`).join("")})`,
    `  (:predicates\n    ${PREDICATES.join("\n    ")})`,
    "  (:functions (total-cost) - number)",
    ...schemas,
    ")\n",
  ].join("\n");
}

function writeTemplate(atRest: string[], zones: string[]): string {
  return [
    "(define (problem one-part)",
    "  (:domain cell)",
    `  (:objects part-1 - ${PRODUCT_TYPE})`,
    `  (:init\n    ${["(= (total-cost) 0)", "(waiting part-1)", ...atRest, ...zones].join("\n    ")})`,
    `  (:goal (and (delivered part-1) ${atRest.join(" ")}))`,
    "  (:metric minimize (total-cost)))\n",
  ].join("\n");
}
