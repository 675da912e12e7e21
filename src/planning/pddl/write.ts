// Writes problems and the lines of plans as PDDL text.
import type { Atom, GroundAction } from "../task.ts";
import { type Problem, ROOT_TYPE } from "./syntax.ts";

type Step = Pick<GroundAction, "name" | "args">;

const PLAIN = new Intl.NumberFormat("en-US", { useGrouping: false, maximumFractionDigits: 9 });

/** To nine decimal places, which hides the noise of summed fractions, and never with an exponent. */
export function formatNumber(value: number): string {
  return Number.isSafeInteger(value) ? String(value) : PLAIN.format(value);
}

const bracket = (head: string, args: readonly string[]): string =>
  args.length === 0 ? `(${head})` : `(${head} ${args.join(" ")})`;

export const formatAtom = (atom: Atom): string => bracket(atom.predicate, atom.args);

/** `(action args)`, with no line end. */
export const planLine = (step: Step): string => bracket(step.name, step.args);

/** `START: (action args) [DURATION]`, with no line end. */
export function timedPlanLine(start: number, step: Step, duration: number): string {
  return `${formatNumber(start)}: ${planLine(step)} [${formatNumber(duration)}]`;
}

export function writeProblem(problem: Problem): string {
  const lines = [`(define (problem ${problem.name})`, `  (:domain ${problem.domain})`, "  (:objects"];
  // A bare name would take the type of the next object that has one.
  const typed = problem.objects.some((object) => object.type !== ROOT_TYPE);
  for (const { name, type } of problem.objects) lines.push(typed ? `    ${name} - ${type}` : `    ${name}`);
  lines.push("  )", "  (:init");
  for (const { term, value } of problem.values) lines.push(`    (= ${formatAtom(term)} ${formatNumber(value)})`);
  for (const atom of problem.init) lines.push(`    ${formatAtom(atom)}`);
  lines.push("  )", "  (:goal (and");
  for (const atom of problem.goal.needs) lines.push(`    ${formatAtom(atom)}`);
  for (const atom of problem.goal.forbids) lines.push(`    (not ${formatAtom(atom)})`);
  lines.push("  ))");
  if (problem.metric) lines.push(`  (:metric minimize (${problem.metric}))`);
  lines.push(")", "");
  return lines.join("\n");
}
