// Factored planning by local iterative deepening (Brafman and Domshlak's LID and LID-GF): allow each factor one change,
// then two, and so on, and solve each round along a tree decomposition of the causal graph. The paper gives each local
// plan absolute times. Here neighbours agree only on the order of the changes that they share, which admits the same
// plans and takes the number of variables out of the base of the exponent.
import type { Search } from "../../search/search.ts";
import type { Answer, ExactSearch, Setting } from "../core/engine.ts";
import { call, type Recursion, unwind } from "../core/recursion.ts";
import { withRefuter } from "../core/refuter.ts";
import { findVariables } from "../core/variables.ts";
import { causalGraph, decompose, widthOf } from "./decomposition.ts";
import { Factor, type Round, type Trace } from "./factor.ts";
import { type LocalTask, localTasks } from "./local-task.ts";

/** What the local depth counts: the changes of one variable (LID), or of one cluster (LID-GF). */
export const FACTORS = ["variables", "clusters"] as const;
export type Factors = (typeof FACTORS)[number];

/** The plan of a whole subtree that goes with these operators of its parent. */
function* assemble(factor: Factor, given: number[]): Recursion<number[]> {
  let traces = factor.firstTraces;
  for (const operator of given) traces = yield* factor.follow(traces, operator);
  const ends = traces.filter((trace) => factor.isEnd(trace));
  const end = ends.reduce((best: Trace, trace) => (trace.steps < best.steps ? trace : best));
  let plan: number[] = [];
  for (let { last } = end; last; { last } = last.trace) plan.push(last.operator);
  plan.reverse();
  for (const child of factor.children) {
    const isShared = (operator: number): boolean => child.task.shown.has(operator);
    const below = yield* call(assemble(child, plan.filter(isShared)));
    // Between two shared steps, neither side changes what the other reads.
    const merged = plan.flatMap((step) => (isShared(step) ? below.splice(0, below.indexOf(step) + 1) : step));
    plan = merged.concat(below);
  }
  return plan;
}

function* solveRound(tasks: LocalTask[], round: Round): Recursion<number[] | undefined> {
  const factors: Factor[] = [];
  for (let i = tasks.length - 1; i >= 0; i--) {
    const children = tasks[i].children.map((child) => factors[child]);
    factors[i] = new Factor(tasks[i], children, round);
    if (!(yield* factors[i].open())) return undefined;
  }
  return yield* assemble(factors[0], []);
}

/** "max-steps" if a greater depth may help. */
function* atDepth(setting: Setting, tasks: LocalTask[], depth: number, factors?: Factors): Search<Answer> {
  const round: Round = { depth, byCluster: factors === "clusters", bitten: false, bytes: 0 };
  const search = unwind(solveRound(tasks, round));
  while (round.bytes <= setting.maxBytes) {
    const turn = search.next();
    if (turn.done) return turn.value ?? (round.bitten ? "max-steps" : "unsolvable");
    yield turn.value;
  }
  return "out-of-memory";
}

function* deepen(setting: Setting, tasks: LocalTask[], factors?: Factors): Search<Answer> {
  let depth = 0;
  for (const { variables } of tasks) {
    for (const { distances, init } of variables) depth = Math.max(depth, distances[init]);
  }
  if (depth === Infinity) return "unsolvable";
  for (; ; depth++) {
    setting.report({ leastSteps: depth });
    if (depth > setting.maxSteps) return "max-steps";
    const answer = yield* atDepth(setting, tasks, depth, factors);
    if (Array.isArray(answer)) setting.report({ localDepth: depth });
    if (answer !== "max-steps") return answer;
    yield tasks.length;
  }
}

/**
 * The plan has the least local depth. It need not have the fewest steps, and may have more than `maxSteps`.
 * A decomposition wider than `maxWidth` is taken not to fit in memory.
 */
export function* factored(setting: Setting, factors?: Factors, maxWidth = Infinity): ExactSearch {
  const variables = findVariables(setting.model);
  yield 50 * setting.model.size;
  const clusters = yield* decompose(causalGraph(variables), maxWidth);
  if (!clusters) return "out-of-memory";
  setting.report({ variables: variables.variables.length, treeWidth: widthOf(clusters) });
  const tasks = localTasks(variables, clusters);
  // With no bound on the depth the automata are still finite, so that round always ends.
  return yield* withRefuter(setting, deepen(setting, tasks, factors), atDepth(setting, tasks, Infinity));
}
