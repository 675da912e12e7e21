// Restates a model with multi-valued variables (SAS+). A variable is an invariant: facts that turn into one another, and
// of which no two ever hold together.
import { has } from "../../search/bits.ts";
import type { Model } from "../../search/model.ts";
import { areMutex } from "../../search/mutexes.ts";
import { ALWAYS, type Operator } from "../../search/strips.ts";

/** In place of a value: any will do, or it stays as it is. */
export const ANY = -1;

export interface Variable {
  /** A value is an index into these, or their number for "none of them". */
  facts: number[];
  init: number;
  goal: number;
}

/** What one operator asks of one variable and does to it. */
export interface Touch {
  variable: number;
  needs: number;
  /** The value afterwards. */
  gives: number;
  /** Values that it deletes without needing them: they become "none", and any other stays. */
  clears: number[];
}

export interface Variables {
  variables: Variable[];
  /** For each operator. */
  touches: Touch[][];
}

export const changes = ({ gives, clears }: Touch): boolean => gives !== ANY || clears.length > 0;

/** -1 where the operator does not apply. */
export function valueAfter({ needs, gives, clears }: Touch, value: number, none: number): number {
  if (needs !== ANY && needs !== value) return -1;
  if (gives !== ANY) return gives;
  return clears.includes(value) ? none : value;
}

/** They may overlap, and together they hold every fact. */
function invariants({ compatible, operators, factCount }: Model): number[][] {
  const neighbours = Array.from({ length: factCount }, () => new Set<number>());
  for (const { needs, adds, deletes } of operators) {
    for (const lost of deletes.filter((fact) => needs.includes(fact))) {
      for (const gained of adds) {
        neighbours[lost].add(gained);
        neighbours[gained].add(lost);
      }
    }
  }
  const groups: number[][] = [];
  const covered = new Set([ALWAYS]);
  for (let seed = 0; seed < factCount; seed++) {
    if (covered.has(seed)) continue;
    const group = [seed];
    const tried = new Set(group);
    for (const member of group) {
      covered.add(member);
      for (const fact of neighbours[member]) {
        if (!tried.has(fact) && compatible && group.every((other) => areMutex(compatible, fact, other)))
          group.push(fact);
        tried.add(fact);
      }
    }
    groups.push(group);
  }
  return groups;
}

/** The largest invariant first, then the one with the most facts left, and so on. */
function partition(groups: number[][]): number[][] {
  const bySize: number[][][] = [];
  const file = (group: number[]): void => {
    bySize[group.length] ??= [];
    bySize[group.length].push(group);
  };
  groups.forEach(file);
  const taken = new Set<number>();
  const chosen: number[][] = [];
  for (let size = bySize.length - 1; size > 0; size--) {
    for (const group of bySize[size] ?? []) {
      const left = group.filter((fact) => !taken.has(fact));
      if (left.length < size) file(left);
      else {
        chosen.push(group);
        for (const fact of group) taken.add(fact);
      }
    }
  }
  return chosen;
}

/** The model's goal must not hold two facts that exclude each other. */
export function findVariables(model: Model): Variables {
  const { compatible } = model;
  const groups = partition(invariants(model));
  const places: { variable: number; value: number }[] = [];
  for (const [variable, facts] of groups.entries()) {
    for (const [value, fact] of facts.entries()) places[fact] = { variable, value };
  }
  const touchesOf = ({ needs, adds, deletes }: Operator): Touch[] => {
    const touches = new Map<number, Touch>();
    const on = (fact: number): Touch => {
      const { variable } = places[fact];
      const touch = touches.get(variable) ?? { variable, needs: ANY, gives: ANY, clears: [] };
      touches.set(variable, touch);
      return touch;
    };
    for (const fact of needs) if (fact !== ALWAYS) on(fact).needs = places[fact].value;
    for (const fact of adds) on(fact).gives = places[fact].value;
    for (const fact of deletes) {
      // Deleting what cannot hold changes nothing, and would only tie variables together.
      if (compatible && needs.some((need) => areMutex(compatible, need, fact))) continue;
      const [touch, none] = [on(fact), groups[places[fact].variable].length];
      if (touch.gives !== ANY) continue;
      if (touch.needs !== ANY || none === 1) touch.gives = none;
      else touch.clears.push(places[fact].value);
    }
    return [...touches.values()];
  };
  const wanted = new Set(model.goal);
  const variables = groups.map((facts): Variable => {
    const init = facts.findIndex((fact) => has(model.start, fact));
    return { facts, init: init < 0 ? facts.length : init, goal: facts.findIndex((fact) => wanted.has(fact)) };
  });
  return { variables, touches: model.operators.map(touchesOf) };
}
