// A part's greatest lags, as the planner and the dispatcher are told of them.
import type { Part } from "../model/part.ts";
import type { Window } from "../planning/cyclic/windows/windows.ts";
import type { Atom } from "../planning/task.ts";
import { operationOf, type Work } from "./actions.ts";
import type { Vocabulary } from "./vocabulary.ts";

export function greatestLags({ operations }: Part): { after: string; operation: string; seconds: number }[] {
  return operations.flatMap(({ name, lags }) =>
    lags.flatMap(({ after, max }) => (max === undefined ? [] : { after, operation: name, seconds: max })),
  );
}

/** One of the vocabulary's atoms, for this part. */
export function atomFor(text: string, part: string): Atom {
  const [predicate, ...args] = text.slice(1, -1).replace("?p", part).split(" ");
  return { predicate, args };
}

export function windowsOf(part: Part, atoms: Vocabulary): Window[] {
  return greatestLags(part).map(({ after, operation, seconds }) => ({
    from: atomFor(atoms.done(after), "?"),
    to: atomFor(atoms.done(operation), "?"),
    max: seconds,
    name: `from the end of "${after}" to the start of "${operation}"`,
  }));
}

/** Empty for work that has nothing to do with a window. */
export function windowWork(part: Part, work: Work): Pick<Work, "opens" | "within"> {
  const [lags, name] = [greatestLags(part), operationOf(work)];
  const within = lags.filter(({ operation }) => operation === name).map(({ after, seconds }) => ({ after, seconds }));
  return { ...(lags.some(({ after }) => after === name) && { opens: true }), ...(within.length > 0 && { within }) };
}
