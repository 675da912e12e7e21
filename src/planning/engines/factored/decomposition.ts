// The causal graph, and a tree decomposition of it by eliminating the variable that adds the fewest edges.
import type { Search } from "../../search/search.ts";
import { changes, type Variables } from "../core/variables.ts";

/** For each variable, its neighbours. */
export type Graph = Set<number>[];

export interface Cluster {
  variables: number[];
  /** An index into the decomposition, lower than its own. -1 for the root. */
  parent: number;
}

/** Above this degree the edges are not counted, and all are taken to be missing. */
const MAX_COUNTED_DEGREE = 40;

/** Without directions. Two variables that an operator only reads are not neighbours. */
export function causalGraph({ variables, touches }: Variables): Graph {
  const graph = variables.map(() => new Set<number>());
  for (const touched of touches) {
    for (const { variable } of touched.filter(changes)) {
      for (const other of touched) {
        if (other.variable === variable) continue;
        graph[variable].add(other.variable);
        graph[other.variable].add(variable);
      }
    }
  }
  return graph;
}

function missingEdges(graph: Graph, variable: number): number {
  const around = [...graph[variable]];
  if (around.length > MAX_COUNTED_DEGREE) return around.length ** 2;
  let missing = 0;
  for (const one of around) for (const other of around) if (one < other && !graph[one].has(other)) missing++;
  // The fraction puts the lower degree first among equals.
  return missing + around.length / (MAX_COUNTED_DEGREE + 1);
}

/** The largest cluster is the root, since only the root may stop at its first plan. */
function rooted(bags: number[][], links: number[][]): Cluster[] {
  const order = [bags.reduce((largest, bag, i) => (bag.length > bags[largest].length ? i : largest), 0)];
  const parents = new Map([[order[0], -1]]);
  for (const [index, bag] of order.entries()) {
    for (const next of links[bag].filter((other) => !parents.has(other))) {
      parents.set(next, index);
      order.push(next);
    }
  }
  return [...parents].map(([bag, parent]) => ({ variables: bags[bag], parent }));
}

/** Undefined as soon as the width would pass `maxWidth`. */
export function* decompose(original: Graph, maxWidth = Infinity): Search<Cluster[] | undefined> {
  const graph = original.map((around) => new Set(around));
  const scores = graph.map((_, variable) => missingEdges(graph, variable));
  const order: number[] = [];
  const ranks: number[] = [];
  while (order.length < graph.length) {
    const variable = scores.reduce((best, score, i) => (score < scores[best] ? i : best), 0);
    const around = graph[variable];
    if (around.size > maxWidth) return undefined;
    ranks[variable] = order.push(variable);
    scores[variable] = Infinity;
    for (const one of around) {
      graph[one].delete(variable);
      for (const other of around) if (other !== one) graph[one].add(other);
    }
    for (const one of around) scores[one] = missingEdges(graph, one);
    yield graph.length + 10 * around.size ** 2;
  }

  const bags: number[][] = [[]];
  const links: number[][] = [[]];
  const homes: number[] = [];
  for (const variable of order.reverse()) {
    const around = [...graph[variable]].sort((a, b) => ranks[a] - ranks[b]);
    const host = around.length > 0 ? homes[around[0]] : 0;
    const fits = bags[host].length === around.length;
    homes[variable] = fits ? host : bags.length;
    bags[homes[variable]] = [...around, variable];
    if (fits) continue;
    links.push([host]);
    links[host].push(homes[variable]);
  }
  return rooted(bags, links);
}

export const widthOf = ([root]: Cluster[]): number => Math.max(0, root.variables.length - 1);
