// What an exact engine is given, and what it answers.
import { Model } from "../../search/model.ts";
import type { Search } from "../../search/search.ts";

/** What an engine has learnt so far. Each fills in its own. */
export interface Findings {
  /** Proved: every plan has at least this many steps. */
  leastSteps?: number;
  /** `fdp`: action sets split, and states remembered. */
  splits?: number;
  nogoods?: number;
  /** `factored`: the width is that of the decomposition found, so the true tree-width may be less. */
  variables?: number;
  treeWidth?: number;
  /** Once there is a plan: the least, over all plans, of the most changes to one factor. */
  localDepth?: number;
  /** `plan-space`: open goals resolved, labelling steps, and actions tried in the partial plan. */
  resolutions?: number;
  labellings?: number;
  actionsConsidered?: number;
}

export interface Setting {
  model: Model;
  maxBytes: number;
  /** The engine ends once it has shown that no plan has this many steps or fewer. */
  maxSteps: number;
  report(findings: Findings): void;
}

/** A plan is a list of the model's operators. */
export type Answer = number[] | "unsolvable" | "max-steps" | "out-of-memory";

export type ExactSearch = Search<Answer>;

/** For heuristics that count steps. */
export function withUnitCosts(model: Model): Model {
  const operators = model.operators.map((operator) => ({ ...operator, cost: 1 }));
  return new Model({ families: model.families, operators, init: model.init, goal: model.goal }, model.compatible);
}
