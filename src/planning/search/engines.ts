// The engines that `solve --engine` can name. A new engine is one more line here.
import type { Task } from "../task.ts";
import { type Solution, type SolveOptions, solve } from "./solve.ts";

export type Engine = (task: Task, options: SolveOptions) => Solution;

export const ENGINES = {
  auto: solve,
  search: solve,
} satisfies Record<string, Engine>;

export type EngineName = keyof typeof ENGINES;
