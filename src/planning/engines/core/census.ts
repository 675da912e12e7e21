// A way to end for the engines that only ever try a longer plan: blind enumeration of the states that can be reached.
import { hasAll } from "../../search/bits.ts";
import type { Search } from "../../search/search.ts";
import { StateSpace } from "../../search/state-space.ts";
import type { Setting } from "./engine.ts";

const WORK_PER_SUCCESSOR = 40;

/** Never gives a plan: it ends with no answer when it meets the goal, or when the states do not fit. */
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
