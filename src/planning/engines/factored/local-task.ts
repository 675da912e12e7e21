// What each cluster sees of the task: its variables, and the operators that change one of them.
import { ANY, changes, type Touch, type Variable, type Variables, valueAfter } from "../core/variables.ts";
import type { Cluster } from "./decomposition.ts";

export interface Move {
  operator: number;
  /** Its conditions and effects within the cluster. Here `variable` is an index into the cluster's variables. */
  touches: Touch[];
  /** Indices into `children`: those that share a variable which it changes, and so must agree to it. */
  witnesses: number[];
}

export interface LocalVariable extends Variable {
  /** For each value, the fewest changes to the goal's. */
  distances: number[];
  /** Whether the parent has it too. */
  shared: boolean;
}

export interface LocalTask {
  variables: LocalVariable[];
  /** Indices of clusters. */
  children: number[];
  /** By operator: those that change a shared variable, which the parent decides on. */
  shown: Map<number, Move>;
  hidden: Move[];
}

/** In the variable's own transition graph. */
function distancesToGoal({ facts, goal }: Variable, changers: Touch[]): number[] {
  const none = facts.length;
  const distances = Array.from({ length: none + 1 }, (_, value) => (goal === ANY || value === goal ? 0 : Infinity));
  for (let shrank = goal !== ANY; shrank; ) {
    shrank = false;
    for (const touch of changers) {
      for (const value of touch.needs === ANY ? distances.keys() : [touch.needs]) {
        const through = 1 + distances[valueAfter(touch, value, none)];
        shrank ||= through < distances[value];
        distances[value] = Math.min(distances[value], through);
      }
    }
  }
  return distances;
}

export function localTasks({ variables, touches }: Variables, clusters: Cluster[]): LocalTask[] {
  const changers = variables.map(() => new Map<number, Touch>());
  for (const [operator, touched] of touches.entries()) {
    for (const touch of touched.filter(changes)) changers[touch.variable].set(operator, touch);
  }
  const distances = variables.map((variable, i) => distancesToGoal(variable, [...changers[i].values()]));
  const tasks: LocalTask[] = [];
  for (const { variables: members, parent } of clusters) {
    const above = clusters[parent]?.variables ?? [];
    const task: LocalTask = {
      variables: members.map((i) => ({ ...variables[i], distances: distances[i], shared: above.includes(i) })),
      children: [],
      shown: new Map(),
      hidden: [],
    };
    for (const operator of new Set(members.flatMap((variable) => [...changers[variable].keys()]))) {
      const local = touches[operator]
        .map((touch) => ({ ...touch, variable: members.indexOf(touch.variable) }))
        .filter(({ variable }) => variable >= 0);
      const move = { operator, touches: local, witnesses: [] };
      if (local.some((touch) => changes(touch) && task.variables[touch.variable].shared))
        task.shown.set(operator, move);
      else task.hidden.push(move);
    }
    tasks[parent]?.children.push(tasks.length);
    tasks.push(task);
  }
  for (const { children, shown, hidden } of tasks) {
    for (const move of [...shown.values(), ...hidden]) {
      move.witnesses = [...children.keys()].filter((child) => tasks[children[child]].shown.has(move.operator));
    }
  }
  return tasks;
}
