// Mends a schedule that no longer fits its problem (Rasconi, Policella and Cesta). To the paper's retraction of all
// precedences or none, this adds a third way: only those that clash.
import { chain } from "./chain.ts";
import { level } from "./level.ts";
import { type Effort, type Model, modelOf } from "./model.ts";
import { asLag, type Precedence, type Problem } from "./problem.ts";
import type { Timing } from "./timing.ts";

export interface Strategy {
  /** What is held: a time for each activity, precedences that fit the earliest times, or chains that fit any times. */
  readonly form: "fixed" | "flexible" | "partial-order";
  /** Which precedences a repair gives up. */
  readonly retract: "none" | "clashing" | "all";
  /** Whether the complete search is tried when a repair fails. */
  readonly solveAgain: boolean;
}

/** Precedence posting is tried this often, and stops at the first schedule. */
const PASSES = 3;

/** The precedences that hold a schedule in this form. */
export function precedencesFor(
  form: Strategy["form"],
  model: Model,
  starts: readonly number[],
  effort: Effort,
): Precedence[] {
  if (form === "fixed") return [];
  return (form === "flexible" && level(model, effort, { guide: starts })?.precedences) || chain(model, starts);
}

/** Nothing if it fails, which proves nothing. `timing` holds the problem's rules, and is used up. */
export function repair(
  { form, retract }: Strategy,
  problem: Problem,
  timing: Timing,
  precedences: readonly Precedence[],
  effort: Effort,
): { starts: number[]; precedences: Precedence[] } | undefined {
  const kept = retract === "all" ? [] : precedences.filter((precedence) => timing.order(precedence).ok);
  if (retract === "none" && kept.length < precedences.length) return undefined;
  const model = modelOf({ ...problem, lags: [...problem.lags, ...kept.map(asLag)] }, timing.earliestStarts);
  for (let pass = 0; pass < PASSES; pass++) {
    const found = level(model, effort);
    if (!found) continue;
    const { starts } = found;
    return {
      starts,
      precedences: form === "flexible" ? [...kept, ...found.precedences] : precedencesFor(form, model, starts, effort),
    };
  }
  return undefined;
}
