// Puts the exact engines behind the interface of the heuristic planner: its budgets, and its meaning of "optimal".
import { partialOrder } from "../pddl/timing.ts";
import { LmCut } from "../search/lm-cut.ts";
import { Model } from "../search/model.ts";
import { canHoldTogether } from "../search/mutexes.ts";
import { cheaper } from "../search/search.ts";
import { MAX_BYTES, type Solution, type SolveOptions, solve, WORK_BETWEEN_CHECKS } from "../search/solve.ts";
import type { Task } from "../task.ts";
import type { Answer, ExactSearch, Findings, Setting } from "./core/engine.ts";
import { census, withRefuter } from "./core/refuter.ts";
import { type Factors, factored } from "./factored/factored.ts";
import { type FdpRules, fdp } from "./fdp/fdp.ts";
import { planSpace } from "./plan-space/plan-space.ts";

export interface EngineOptions extends SolveOptions {
  /** For the exact engines: give up once it is proved that no plan has this many steps or fewer. */
  maxSteps?: number;
  /** For `fdp`. */
  rules?: FdpRules;
  /** For `factored`. */
  factors?: Factors;
  /** For `plan-space`; on by default. */
  stateManagement?: boolean;
  /** Called with all the findings whenever one changes. */
  onFindings?(findings: Findings): void;
}

export type EngineSolution = Solution & {
  findings?: Findings;
  /** From `plan-space`: for each step, the earlier steps that it waits for. */
  after?: number[][];
};

/** Undefined if the budget ends first. */
function spend(search: ExactSearch, options: SolveOptions): { answer?: Answer; expansions: number } {
  const { maxExpansions = Infinity, patience = 0, shouldStop } = options;
  let expansions = 0;
  for (let unchecked = Infinity; expansions < Math.max(maxExpansions, patience); expansions++) {
    if (unchecked > WORK_BETWEEN_CHECKS) {
      if (shouldStop?.()) break;
      unchecked = 0;
    }
    const turn = search.next();
    if (turn.done) return { answer: turn.value, expansions };
    unchecked += turn.value + 1;
  }
  return { expansions };
}

/** The fewest steps are the least cost only if no step could be cheaper. */
function costBound(model: Model, leastSteps: number): number {
  const cheapest = model.costs.reduce((low, cost) => Math.min(low, cost), Infinity);
  return Math.max(leastSteps > 0 ? leastSteps * cheapest : 0, new LmCut(model, model.goal).estimate(model.start));
}

function run(task: Task, options: EngineOptions, start: (setting: Setting) => ExactSearch): EngineSolution {
  const { maxBytes = MAX_BYTES, maxSteps = Infinity, maxExpansions = Infinity, onPlan, onFindings } = options;
  const model = Model.of(task);
  const findings: Findings = {};
  if (model.compatible && !canHoldTogether(model.compatible, model.goal))
    return { status: "unsolvable", expansions: 0, findings };
  const report = (news: Findings): void => {
    Object.assign(findings, news);
    onFindings?.({ ...findings });
  };
  // Half of the memory is the refuter's.
  const { answer, expansions } = spend(start({ model, maxBytes: maxBytes / 2, maxSteps, report }), options);
  if (!Array.isArray(answer)) return { status: answer === "unsolvable" ? answer : "gave-up", expansions, findings };

  const [plan, cost] = [answer.map((operator) => model.operators[operator].action), model.costOf(answer)];
  const proved = !cheaper(costBound(model, findings.leastSteps ?? 0), cost);
  if (proved || !options.optimal) {
    onPlan?.(plan, cost);
    return { status: proved ? "optimal" : "found", plan, cost, expansions, findings };
  }
  // No exact engine minimises costs, so A* takes over from this plan.
  const improved = solve(task, { ...options, maxExpansions: maxExpansions - expansions, firstPlan: plan });
  return { ...improved, expansions: expansions + improved.expansions, findings };
}

export function solveFdp(task: Task, options: EngineOptions = {}): EngineSolution {
  return run(task, options, (setting) => withRefuter(setting, fdp(setting, options.rules), census(setting)));
}

export function solveFactored(task: Task, options: EngineOptions = {}): EngineSolution {
  return run(task, options, (setting) => factored(setting, options.factors));
}

export function solvePlanSpace(task: Task, options: EngineOptions = {}): EngineSolution {
  const solution = run(task, options, (setting) =>
    withRefuter(setting, planSpace(setting, options.stateManagement), census(setting)),
  );
  return solution.plan ? { ...solution, after: partialOrder(solution.plan.map((i) => task.actions[i])) } : solution;
}
