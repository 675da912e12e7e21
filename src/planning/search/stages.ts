// Looks for a first plan one goal at a time, nearest first (a goal agenda, after Koehler and Hoffmann). Incomplete, but
// it suits an order of many products, where a search for the whole goal fills the cell with parts and deadlocks.
import { type Bits, has, hasAll } from "./bits.ts";
import { RelaxedPlan } from "./ff.ts";
import { findLandmarks } from "./landmarks.ts";
import { greedySearch } from "./lazy.ts";
import { type Context, type Search, within } from "./search.ts";
import { dropNeedlessSteps } from "./shorten.ts";

const FIRST_EFFORT = 1000;
/** Expansions for one stage. Each failure allows more, and at this figure the search ends. */
const MAX_EFFORT = 1_000_000;
const EFFORT_GROWTH = 1.2;
const TRIES_BEFORE_RETREAT = 4;

interface Stage {
  state: Bits;
  /** Met in this state, and kept from here on. */
  goals: number[];
  steps: number[];
  failures: number;
}

function* planStage(context: Context, from: Bits, goals: number[], effort: number): Search<number[] | undefined> {
  const model = context.model.between(from, goals);
  const landmarks = findLandmarks(model);
  yield (100 + 4 * landmarks.length) * model.size;
  const found: number[][] = [];
  const best = { cost: Infinity, plan: [], offer: (plan: number[]): void => void found.push(plan) };
  yield* within(effort, greedySearch({ ...context, model, best }, landmarks));
  // A stray step that did this stage no harm may well block the next.
  return found.length > 0 ? yield* dropNeedlessSteps(model, found[0]) : undefined;
}

export function* stagedSearch(context: Context): Search<undefined> {
  const { model, best, random } = context;
  const relaxed = new RelaxedPlan(
    model,
    model.costs.map(() => 1),
  );
  const stages: Stage[] = [{ state: model.start, goals: [], steps: [], failures: 0 }];
  /** Goals that the last attempt put out of reach, with that attempt's own: they must be met together. */
  let together: number[] = [];
  for (let effort = FIRST_EFFORT; effort < MAX_EFFORT; ) {
    const stage = stages[stages.length - 1];
    if (hasAll(stage.state, model.goal)) return void best.offer(stages.flatMap(({ steps }) => steps));
    if (relaxed.estimate(stage.state) === Infinity) return;
    const open = random.shuffle(model.goal.filter((fact) => !has(stage.state, fact)));
    if (stage.failures < 2) open.sort((a, b) => relaxed.distanceTo(a) - relaxed.distanceTo(b));
    const goals = together.length > 0 ? together : [...stage.goals, open[0]];
    const steps = yield* planStage(context, stage.state, goals, effort);
    const state = model.after(stage.state, steps ?? []);
    together = [];
    if (steps && relaxed.estimate(state) === Infinity) together = [...new Set([...goals, ...relaxed.lostGoals()])];
    else if (steps) stages.push({ state, goals, steps, failures: 0 });
    else {
      effort *= EFFORT_GROWTH;
      if (++stage.failures % TRIES_BEFORE_RETREAT === 0) stages.length = Math.max(1, random.below(stages.length));
    }
  }
}
