// The papers' methods only ever try a longer plan. To end where there is none, each runs beside a search that can prove it.
import { hasAll } from "../../search/bits.ts";
import type { Search } from "../../search/search.ts";
import { StateSpace } from "../../search/state-space.ts";
import type { Answer, ExactSearch, Setting } from "./engine.ts";

const WORK_PER_SUCCESSOR = 40;

/** The refuter's work, for each unit of the engine's. */
const REFUTING_SHARE = 0.1;

/** Only "unsolvable" is taken from the refuter. With a limit on the steps it is not needed, and does not run. */
export function* withRefuter(setting: Setting, search: ExactSearch, refuter: Search<Answer | undefined>): ExactSearch {
  for (let credit = 0; setting.maxSteps === Infinity; ) {
    const own = credit <= 0;
    const turn = (own ? search : refuter).next();
    if (turn.done && (own || turn.value === "unsolvable")) return turn.value as Answer;
    if (turn.done) break;
    credit += own ? REFUTING_SHARE * (turn.value + 1) : -turn.value;
    yield turn.value;
  }
  return yield* search;
}

/** Lists the reachable states blindly. It ends with no answer when it meets the goal, or when they do not fit. */
export function* census({ model, maxBytes }: Setting): Search<"unsolvable" | undefined> {
  const space = new StateSpace(model.start.length);
  const [state, successor] = [model.start.slice(), model.start.slice()];
  for (let id = space.intern(state); id < space.size; id++) {
    if (hasAll(space.read(id, state), model.goal) || space.bytes > maxBytes) return undefined;
    const operators = model.applicable(state);
    for (const operator of operators) space.intern(model.apply(state, operator, successor));
    yield model.factCount + WORK_PER_SUCCESSOR * operators.length;
  }
  return "unsolvable";
}
