// The product process structure tree. Strokes with the same features form a group, and groups are painted whole, the
// heaviest first; groups of one weight are parallel states. The paper gives weights only by example, for two rules of
// equal rank. Here a group weighs 1, plus the worth of each rule that it comes first by, and a rule is worth more than
// all weaker ones together.
import type { Rule } from "../../model/schema/paint.ts";
import type { Priority } from "../job.ts";
import { splitWhere, sum } from "../numbers.ts";
import type { Features } from "./rules.ts";

export interface Group {
  /** Its states, strongest rule first, such as "top-short". */
  name: string;
  weight: number;
  /** Indices of strokes. */
  members: number[];
}

/** The stages of the process, in order. Each holds its parallel states. */
export type ProcessTree = Group[][];

const STATES: Record<Rule, [first: string, second: string]> = {
  shape: ["curved", "flat"],
  position: ["top", "bottom"],
  length: ["short", "long"],
};

export function processTree(features: readonly Features[], priority: Priority): ProcessTree {
  const groups = new Map<string, Group>();
  features.forEach((first, i) => {
    const states = priority.flat().map((rule) => STATES[rule][first[rule] ? 0 : 1]);
    const name = states.join("-") || "all";
    const weight = 1 + priority.reduce((so, rank) => so * (rank.length + 1) + sum(rank, (rule) => +first[rule]), 0);
    const group = groups.get(name) ?? { name, weight, members: [] };
    group.members.push(i);
    groups.set(name, group);
  });
  const heaviestFirst = [...groups.values()].sort((a, b) => b.weight - a.weight || (a.name < b.name ? 1 : -1));
  return splitWhere(heaviestFirst, (a, b) => a.weight !== b.weight);
}

function permutations(groups: Group[]): Group[][] {
  if (groups.length <= 1) return [groups];
  return groups.flatMap((head, i) => permutations(groups.toSpliced(i, 1)).map((rest) => [head, ...rest]));
}

/** Every way from the tree's root to a leaf: 36 at most. */
export function branches(tree: ProcessTree): Group[][] {
  return tree.reduce<Group[][]>(
    (heads, stage) => heads.flatMap((head) => permutations(stage).map((tail) => [...head, ...tail])),
    [[]],
  );
}
