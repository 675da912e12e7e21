// Reads the PDDL files named on the command line.
import { PddlError } from "../planning/pddl/error.ts";
import { readDomain, readProblem } from "../planning/pddl/read.ts";
import type { Domain, Problem } from "../planning/pddl/syntax.ts";
import { readInput } from "./files.ts";
import { log, UsageError } from "./output.ts";

/** Runs `work`, such as grounding, and reports a `PddlError` from it as bad input. */
export function withPddlErrors<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof PddlError ? new UsageError(error.toString()) : error;
  }
}

export function readPddl(domainPath: string, problemPath: string): { domain: Domain; problem: Problem } {
  return parsePddl(readInput(domainPath), domainPath, readInput(problemPath), problemPath);
}

export function parsePddl(
  domainText: string,
  domainPath: string,
  problemText: string,
  problemPath: string,
): { domain: Domain; problem: Problem } {
  return withPddlErrors(() => {
    const domain = readDomain(domainText, domainPath);
    const problem = readProblem(problemText, problemPath, domain);
    if (problem.domain !== domain.name) {
      log(`${problemPath}: warning: it is written for domain "${problem.domain}", not "${domain.name}"`);
    }
    return { domain, problem };
  });
}
