// The default engine. In the benchmark (docs/solving.md) the heuristic search wins except on long, loosely coupled tasks,
// where `factored` needs only linear time even if there is no plan. So that one joins in when a first plan is late.
import type { Context, Ending, Search } from "../search/search.ts";
import { solve } from "../search/solve.ts";
import type { Task } from "../task.ts";
import type { Findings } from "./core/engine.ts";
import type { EngineOptions, EngineSolution } from "./exact.ts";
import { factored } from "./factored/factored.ts";

const MAX_WIDTH = 5;

export function auto(task: Task, options: EngineOptions = {}): EngineSolution {
  const findings: Findings = {};
  const report = (news: Findings): void => {
    Object.assign(findings, news);
    options.onFindings?.({ ...findings });
  };
  function* reserve({ model, maxBytes, best }: Context): Search<Ending | undefined> {
    const answer = yield* factored(
      { model, maxBytes: maxBytes / 2, maxSteps: Infinity, report },
      "variables",
      MAX_WIDTH,
    );
    if (Array.isArray(answer)) best.offer(answer);
    return answer === "unsolvable" ? "proved" : undefined;
  }
  return { ...solve(task, { ...options, reserve }), findings };
}
