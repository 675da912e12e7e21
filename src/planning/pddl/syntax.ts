// A PDDL domain and problem as plain data. Every name is in lower case, and a variable starts with "?".
import type { Atom } from "../task.ts";

export const ROOT_TYPE = "object";
/** The predicate of an equality test. */
export const EQUALS = "=";

export interface TypedObject {
  name: string;
  type: string;
}

export interface Parameter {
  name: string;
  /** More than one for `either`. */
  types: string[];
}

export interface Condition {
  needs: Atom[];
  forbids: Atom[];
}

export interface Effect {
  adds: Atom[];
  deletes: Atom[];
}

/** For a durative action, the condition and the effect are those at its start. */
export interface ActionSchema extends Condition, Effect {
  name: string;
  line: number;
  parameters: Parameter[];
  /** Only for a durative action: its `over all` and `at end` conditions, and its `at end` effects. */
  end?: Condition & Effect;
  /** Numbers and function terms, whose sum is the cost and the duration. */
  cost: (number | Atom)[];
}

export interface Domain {
  name: string;
  file: string;
  /** Each type's parents. */
  types: Map<string, string[]>;
  constants: TypedObject[];
  predicates: Map<string, Parameter[]>;
  functions: Map<string, Parameter[]>;
  actions: ActionSchema[];
}

/** A function's value. The term's `predicate` is the function's name. */
export interface FunctionValue {
  term: Atom;
  value: number;
}

export interface Problem {
  name: string;
  domain: string;
  /** Without the domain's constants. */
  objects: TypedObject[];
  init: Atom[];
  values: FunctionValue[];
  goal: Condition;
  metric?: "total-cost" | "total-time";
}

/** The type itself and every type above it. */
export function supertypes(domain: Pick<Domain, "types">, type: string): Set<string> {
  const found = new Set([type, ROOT_TYPE]);
  for (const each of found) for (const parent of domain.types.get(each) ?? []) found.add(parent);
  return found;
}

export function isDurative(domain: Domain): boolean {
  return domain.actions.some((action) => action.end !== undefined);
}
