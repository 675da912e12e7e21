// FDP (Grandcolas and Pain-Barre): the plan with the fewest actions, by filtering a structure of ever more steps and
// splitting its action sets. Taken to the letter, four of the paper's rules lose plans, so here: actions with opposite
// effects on a fact are not independent; a pair is useless only if it surely gains nothing; a relevant literal stays
// relevant at earlier steps; and a nogood holds only for the actions that were allowed. The step bound also uses LM-cut.
import { type Bits, bitsOf, has, hasAll } from "../../search/bits.ts";
import type { ExactSearch, Setting } from "../core/engine.ts";
import { call, type Recursion, unwind } from "../core/recursion.ts";
import { everything, isSingle, least, sizeOf } from "../core/sets.ts";
import { Nogoods } from "./nogoods.ts";
import { StepBound } from "./step-bound.ts";
import { Structure } from "./structure.ts";
import { type Tables, tableBytes, tablesOf } from "./tables.ts";

/** Each is on unless it is set to false. None changes the length of the plan. */
export type FdpRules = Partial<Record<"nogoods" | "orderedPairs" | "relevance" | "landmarks", boolean>>;

/** The actions that delete the undecided fact which divides them most evenly. */
function split({ making }: Tables, actions: Bits, after: Bits): Bits {
  const size = sizeOf(actions);
  // Where all delete the same, what they add may still divide them.
  for (const first of [1, 0]) {
    let [best, imbalance] = [-1, size];
    for (let literal = first; literal < making.length; literal += 2) {
      if (!has(after, literal) || !has(after, literal ^ 1)) continue;
      const off = Math.abs(2 * sizeOf(actions, making[literal]) - size);
      if (off < imbalance) [best, imbalance] = [literal, off];
    }
    if (best >= 0) return making[best];
  }
  return bitsOf([least(actions)], 32 * actions.length);
}

export function* fdp({ model, maxBytes, maxSteps, report }: Setting, rules: FdpRules = {}): ExactSearch {
  const { nogoods: learning = true, orderedPairs = true, relevance = true, landmarks = true } = rules;
  if (hasAll(model.start, model.goal)) return [];
  if (tableBytes(model) > maxBytes) return "out-of-memory";
  const tables = tablesOf(model, orderedPairs);
  const bound = new StepBound(model, landmarks);
  const nogoods = new Nogoods(model, bound, learning ? maxBytes - tableBytes(model) : 0);
  const anyAction = everything(model.operators.length);
  const workPerRevision = model.factCount * (4 + anyAction.length);
  let splits = 0;

  /** Every step before this one has one action left, and they lead to `state`. */
  function* search(structure: Structure, step: number, state: Bits): Recursion<boolean> {
    const { store, actions, literals } = structure;
    const consistent = store.propagate();
    yield store.takeRevisions() * workPerRevision + bound.takeWork();
    if (!consistent) return false;
    const { bits } = actions[step];
    if (isSingle(bits)) {
      if (step + 1 === actions.length) return true;
      const next = model.apply(state, least(bits), state.slice());
      const failed = nogoods.enter(next, step + 1, actions.length, tables.followers?.[least(bits)] ?? anyAction);
      if (!failed) return false;
      store.drop(actions[step + 1], failed);
      return yield* call(search(structure, step + 1, next));
    }
    splits++;
    const half = split(tables, bits, literals[step + 1].bits);
    const { mark } = store;
    store.keep(actions[step], half);
    if (yield* call(search(structure, step, state))) return true;
    store.undo(mark);
    store.drop(actions[step], half);
    return yield* call(search(structure, step, state));
  }

  const shortest = bound.of(model.start);
  if (shortest === Infinity) return "unsolvable";
  for (let length = shortest; ; length++) {
    report({ leastSteps: length, splits, nogoods: nogoods.size });
    if (length > maxSteps) return "max-steps";
    const structure = new Structure(model, tables, length, relevance);
    nogoods.enter(model.start, 0, length, anyAction);
    if (!(yield* unwind(search(structure, 0, model.start)))) continue;
    report({ splits, nogoods: nogoods.size });
    return structure.actions.map(({ bits }) => least(bits));
  }
}
