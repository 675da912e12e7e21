// Plan-space planning as a dynamic constraint problem (Surynek): resolve flaws while there are any, then label the
// times, with arc consistency throughout. Lengths are tried in turn, so the plan has the fewest steps. The paper takes
// flaws as they come; here the open goal with the fewest resolvers goes first, and LM-cut bounds the steps still needed.
import { bitsOf } from "../../search/bits.ts";
import { LmCut } from "../../search/lm-cut.ts";
import type { Model } from "../../search/model.ts";
import { ALWAYS } from "../../search/strips.ts";
import { type ExactSearch, type Setting, withUnitCosts } from "../core/engine.ts";
import { call, type Recursion, unwind } from "../core/recursion.ts";
import { sizeOf } from "../core/sets.ts";
import { type OpenGoal, PartialPlan, type Step } from "./partial-plan.ts";
import { States } from "./states.ts";

const WORK_PER_REVISION = 40;
/** There are constraints for each pair of steps. */
const BYTES_PER_PAIR = 2000;

interface Flaw {
  goal: OpenGoal;
  /** Steps that the plan has, and operators for a new one. */
  resolvers: (Step | number)[];
}

function tightestFlaw(model: Model, plan: PartialPlan): Flaw {
  const flaws = plan.open.map((goal): Flaw => {
    const { fact, consumer } = goal;
    const present = plan.steps.filter(
      (step) => step !== consumer && step.adds.includes(fact) && step.moment.canPrecede(consumer.moment),
    );
    return { goal, resolvers: plan.room > 0 ? [...present, ...model.achievers[fact]] : present };
  });
  return flaws.reduce((best, flaw) => (flaw.resolvers.length < best.resolvers.length ? flaw : best));
}

export function* planSpace({ model, maxBytes, maxSteps, report }: Setting, stateManagement = true): ExactSearch {
  const states = stateManagement ? new States(model) : undefined;
  const unit = withUnitCosts(model);
  const effort = { resolutions: 0, labellings: 0, actionsConsidered: 0 };

  /** Even if everything that the plan's steps add were there for all to use. */
  function stepsLacking({ steps, open }: PartialPlan): number {
    const added = steps.flatMap(({ adds }) => adds);
    return new LmCut(unit, [ALWAYS, ...open.map(({ fact }) => fact)]).estimate(bitsOf(added, model.factCount));
  }

  function* resolve(plan: PartialPlan): Recursion<boolean> {
    const { goal, resolvers } = tightestFlaw(model, plan);
    const restore = plan.checkpoint();
    for (const resolver of resolvers) {
      effort.resolutions++;
      const isNew = typeof resolver === "number";
      plan.addLink(isNew ? plan.addStep(resolver) : resolver, goal);
      if (isNew) effort.actionsConsidered++;
      if (yield* call(refine(plan, isNew))) return true;
      restore();
    }
    return false;
  }

  /** The time with the smallest domain either takes its first value or does not. */
  function* label(plan: PartialPlan): Recursion<boolean> {
    const undecided = plan.steps.map(({ moment }) => moment).filter(({ earliest, latest }) => earliest < latest);
    if (undecided.length === 0) return true;
    const { time, earliest } = undecided.reduce((best, next) =>
      sizeOf(next.time.bits) < sizeOf(best.time.bits) ? next : best,
    );
    effort.labellings++;
    const restore = plan.checkpoint();
    plan.store.keepBetween(time, earliest, earliest);
    if (yield* call(refine(plan, false))) return true;
    restore();
    plan.store.remove(time, earliest);
    return yield* call(refine(plan, false));
  }

  function* refine(plan: PartialPlan, grown: boolean): Recursion<boolean> {
    const promising = plan.store.propagate() && (!grown || stepsLacking(plan) <= plan.room);
    yield WORK_PER_REVISION * plan.store.takeRevisions() + (grown ? 4 * model.size : 0);
    return promising && (yield* plan.open.length > 0 ? resolve(plan) : label(plan));
  }

  const shortest = new LmCut(unit, model.goal).estimate(model.start);
  if (shortest === Infinity) return "unsolvable";
  for (let length = shortest; ; length++) {
    report({ leastSteps: length, ...effort });
    if (length > maxSteps) return "max-steps";
    if (BYTES_PER_PAIR * length ** 2 > maxBytes) return "out-of-memory";
    const plan = new PartialPlan(model, length, states);
    if (!(yield* unwind(refine(plan, false)))) continue;
    report(effort);
    const steps = plan.steps.filter(({ operator }) => operator >= 0);
    return steps.sort((a, b) => a.moment.earliest - b.moment.earliest).map(({ operator }) => operator);
  }
}
