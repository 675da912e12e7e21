// The files that `plan` writes.
import { accessSync, constants, existsSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { describeFileError } from "../../model/text-file.ts";
import type { CyclicPlan } from "../../planning/cyclic/plan.ts";
import { orderProblem } from "../../planning/cyclic/products.ts";
import { type TimedStep, unroll } from "../../planning/cyclic/unroll.ts";
import { timedPlanLine, writeProblem } from "../../planning/pddl/write.ts";
import { writeOutput } from "../files.ts";
import { UsageError } from "../output.ts";
import { ganttChart } from "./gantt.ts";
import type { PlanOptions, Source } from "./source.ts";

interface Output {
  option: string;
  path: string;
  content(plan: CyclicPlan): string | Iterable<string>;
}

/** Steps come out roughly by start time, so sorting this many at a time sorts them all, in flat memory. */
const SORTED_AT_ONCE = 20_000;

function* planLines(plan: CyclicPlan): Iterable<string> {
  const pending: TimedStep[] = [];
  const flush = (count: number): string =>
    pending
      .sort((a, b) => a.start - b.start)
      .splice(0, count)
      .map(({ start, action, args, duration }) => `${timedPlanLine(start, { name: action, args }, duration)}\n`)
      .join("");
  for (const step of unroll(plan)) if (pending.push(step) === SORTED_AT_ONCE) yield flush(SORTED_AT_ONCE / 2);
  yield flush(pending.length);
}

function outputsOf({ out, problemOut, gantt, exportPddl }: PlanOptions, source: Source): Output[] {
  const problem = (): string => writeProblem(orderProblem(source.order));
  const exported = (name: string, content: Output["content"]) => ({
    option: "--export-pddl",
    path: exportPddl && join(exportPddl, name),
    content,
  });
  return [
    { option: "--out", path: out, content: planLines },
    { option: "--problem-out", path: problemOut, content: problem },
    { option: "--gantt", path: gantt, content: (plan: CyclicPlan) => ganttChart(plan, source) },
    exported("domain.pddl", () => source.input.domainText),
    exported("problem.pddl", problem),
    exported("template.pddl", () => writeProblem(source.order.template)),
  ].filter((output): output is Output => output.path !== undefined);
}

/** Before the search, so that a slip in a file's name wastes no time and destroys no input. */
export function checkOutputs(options: PlanOptions, source: Source): void {
  const identity = (path: string): string =>
    existsSync(path) && statSync(path).isFile() ? realpathSync(path) : resolve(path);
  const taken = new Map(source.files.map((path) => [identity(path), "an input file"]));
  for (const { option, path } of outputsOf(options, source)) {
    if (path === "") throw new UsageError(`${option} needs a name`);
    const wanted = resolve(path);
    let nearest = wanted;
    while (!existsSync(nearest)) nearest = dirname(nearest);
    if (statSync(nearest).isDirectory() === (nearest === wanted)) {
      const cause = nearest === wanted ? `${option} needs a file, and this is a folder` : `${nearest} is not a folder`;
      throw new UsageError(`${path}: ${cause}`);
    }
    try {
      accessSync(nearest, constants.W_OK);
    } catch (error) {
      throw new UsageError(`${path}: cannot be written: ${describeFileError(error)}`);
    }
    const other = taken.get(identity(path));
    if (other) throw new UsageError(`${path}: ${option} would overwrite ${other}`);
    if (nearest !== wanted || statSync(wanted).isFile()) taken.set(identity(path), `what ${option} writes`);
  }
}

/** Returns their names. */
export function writeFiles(plan: CyclicPlan, source: Source, options: PlanOptions): string[] {
  const outputs = outputsOf(options, source);
  for (const { path, content } of outputs) writeOutput(path, content(plan));
  return outputs.map(({ path }) => path);
}
