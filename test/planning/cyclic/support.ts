// Runs the planner's stages in the test's own thread, on counted work, and has the independent checker judge a plan.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import type { CyclicPlan } from "../../../src/planning/cyclic/plan.ts";
import { Planner } from "../../../src/planning/cyclic/planner.ts";
import { orderProblem, readOrder } from "../../../src/planning/cyclic/products.ts";
import { studyOf } from "../../../src/planning/cyclic/study.ts";
import { unroll } from "../../../src/planning/cyclic/unroll.ts";
import { readDomain, readProblem } from "../../../src/planning/pddl/read.ts";
import { timedPlanLine, writeProblem } from "../../../src/planning/pddl/write.ts";
import { scratchFolder } from "../../support/cli.ts";
import { checkPlan, dataPath } from "../../support/data.ts";
import type { Pddl } from "./cells.ts";

export function fromData(domain: string, problem: string, productType: string): Pddl {
  const [domainText, problemText] = [domain, problem].map((path) => readFileSync(dataPath(path), "utf8"));
  return { domainText, problemText, productType };
}

export function study({ domainText, problemText, productType, windows }: Pddl, count?: number) {
  const domain = readDomain(domainText, "domain");
  return studyOf(domain, readOrder(domain, readProblem(problemText, "problem", domain), productType, count), windows);
}

export function required<Value>(value: Value | undefined | string): Value {
  if (value === undefined || typeof value === "string") throw new Error(`The planner found nothing: ${value}`);
  return value;
}

export function searched(pddl: Pddl, work: number, seed = 1) {
  const planner = new Planner(study(pddl, 1), () => 0);
  const template = required(planner.template({ seed }));
  const design = required(planner.cycle({ template, seed, budget: { work }, start: { outline: template }, bound: 0 }));
  const order = (count: number, work = 1) =>
    required(planner.order({ template, design, count, whole: false, seed, budget: { work } }));
  return { planner, template, design, order };
}

/** Valid, and just as long as it says. `count` is the order's, unless the problem names its own products. */
export function expectValid(pddl: Pddl, plan: CyclicPlan, ownProducts = false) {
  const steps = [...unroll(plan)].map(({ start, action, args, duration }) =>
    timedPlanLine(start, { name: action, args }, duration),
  );
  const problem = ownProducts ? pddl.problemText : writeProblem(orderProblem(study(pddl, plan.count).order));
  const folder = scratchFolder();
  const [domainFile, problemFile, planFile] = [pddl.domainText, problem, steps.join("\n")].map((text, i) => {
    writeFileSync(join(folder, `${i}`), text);
    return join(folder, `${i}`);
  });
  expect(checkPlan(domainFile, problemFile, planFile)).toMatchObject({
    valid: true,
    makespan: expect.closeTo(plan.makespan, 5),
  });
}
