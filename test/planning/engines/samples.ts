// Random tasks for the exact engines, and breadth-first judges of them that share nothing with the engines.
import { Random } from "../../../src/planning/random.ts";
import type { Search } from "../../../src/planning/search/search.ts";
import type { GroundAction, Task } from "../../../src/planning/task.ts";
import { action, after, atoms, mask, meets, range } from "../search/tasks.ts";

/** Machines of a few positions each, whose moves read or move a neighbour. Its plans are longer than `randomTask`'s. */
export function randomMachines(seed: number) {
  const random = new Random(seed);
  const [count, size] = [3 + random.below(4), 2 + random.below(3)];
  const position = (machine: number) => machine * size + random.below(size);
  const actions = range(count * size * 2).map((i) => {
    const machine = i % count;
    const move = (one: number, from: number) => ({ from, to: one * size + ((from + 1 + random.below(2)) % size) });
    const moves = [move(machine, machine * size + (Math.floor(i / count) % size))];
    const neighbour = (machine + 1 + Number(count > 3 && random.chance(0.15))) % count;
    const kind = machine === count - 1 && seed % 2 === 0 ? "alone" : random.pick(["alone", "reads", "reads", "moves"]);
    if (kind === "moves") moves.push(move(neighbour, position(neighbour)));
    const deletes = moves.map(({ from }) => from);
    const needs = kind === "reads" ? [...deletes, position(neighbour)] : deletes;
    return action({ needs, deletes, adds: moves.map(({ to }) => to) });
  });
  const goal = { needs: range(count).map(position), forbids: [] };
  return { atoms: atoms(count * size), actions, init: range(count).map((machine) => machine * size), goal };
}

/** The fewest steps, or infinity. `tally` may carry a number along each path, and bars a step with undefined. */
export function breadthFirst(task: Task, tally = (_sum: number, _step: GroundAction): number | undefined => 0) {
  let layer = [[mask(task.init), 0]];
  const seen = new Set(layer.map(String));
  for (let steps = 0; layer.length > 0; steps++) {
    if (layer.some(([state]) => meets(state, task.goal))) return steps;
    layer = layer.flatMap(([state, sum]) =>
      task.actions.flatMap((step) => {
        const next = meets(state, step) ? [after(state, step), tally(sum, step)] : [];
        return next[1] === undefined || seen.size === seen.add(String(next)).size ? [] : [next as number[]];
      }),
    );
  }
  return Infinity;
}

export function finish<Result>(search: Search<Result>) {
  for (;;) {
    const turn = search.next();
    if (turn.done) return turn.value;
  }
}
