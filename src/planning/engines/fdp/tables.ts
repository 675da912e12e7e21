// The sets of actions that the consistency rules consult. A literal is twice its fact, plus one if it is negated.
import { type Bits, bitRows, exclude, include } from "../../search/bits.ts";
import type { Model } from "../../search/model.ts";
import { everything, unite } from "../core/sets.ts";

export interface Tables {
  /** For each literal, the actions that have it as a precondition, and as an effect. */
  needing: Bits[];
  making: Bits[];
  /** For each action, those that may come straight after it. Undefined where any may. */
  followers: Bits[] | undefined;
}

/** With more actions the ordered 2-sequences cost more than they save, as the paper also found. */
const MAX_ORDERED_ACTIONS = 5000;

export const tableBytes = ({ factCount, operators }: Model): number => (factCount * operators.length) / 2;

export function tablesOf(model: Model, ordered: boolean): Tables {
  const count = model.operators.length;
  const [needing, making] = [bitRows(2 * model.factCount, count), bitRows(2 * model.factCount, count)];
  model.operators.forEach(({ needs, adds, deletes }, action) => {
    for (const fact of needs) include(needing[2 * fact], action);
    for (const fact of adds) include(making[2 * fact], action);
    for (const fact of deletes) include(making[2 * fact + 1], action);
  });
  const followers = ordered && count <= MAX_ORDERED_ACTIONS ? orderedSequences(model, needing, making) : undefined;
  return { needing, making, followers };
}

/** Independent actions may follow each other only in rising order, and no action may follow one that it undoes. */
function orderedSequences({ operators, achievers }: Model, needing: Bits[], making: Bits[]): Bits[] {
  return operators.map(({ needs, adds, deletes }, action) => {
    const followers = everything(operators.length);
    for (let lower = 0; lower <= action; lower++) exclude(followers, lower);
    for (const fact of [...needs, ...deletes]) unite(followers, making[2 * fact]);
    for (const fact of [...needs, ...adds]) unite(followers, making[2 * fact + 1]);
    for (const fact of [...adds, ...deletes]) unite(followers, needing[2 * fact]);
    for (const other of needs.flatMap((fact) => achievers[fact])) {
      const second = operators[other];
      if (second.adds.every((fact) => needs.includes(fact)) && adds.every((fact) => second.deletes.includes(fact)))
        exclude(followers, other);
    }
    return followers;
  });
}
