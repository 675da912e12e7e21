// The engines that `solve --engine` can name. A new engine is one more line here.
import { solve } from "../search/solve.ts";
import type { Task } from "../task.ts";
import { auto } from "./auto.ts";
import { type EngineOptions, type EngineSolution, solveFactored, solveFdp, solvePlanSpace } from "./exact.ts";

export type Engine = (task: Task, options?: EngineOptions) => EngineSolution;

export const ENGINES = {
  auto,
  search: solve,
  fdp: solveFdp,
  factored: solveFactored,
  "plan-space": solvePlanSpace,
} satisfies Record<string, Engine>;

export type EngineName = keyof typeof ENGINES;
