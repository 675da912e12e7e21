// Small ground tasks, and a judge of them that shares nothing with the planner: states are bit masks.
import { Random } from "../../../src/planning/random.ts";
import type { GroundAction, Task } from "../../../src/planning/task.ts";

export const range = (count: number) => [...Array(count).keys()];
export const atoms = (count: number) => range(count).map((i) => ({ predicate: `p${i % 3}`, args: [`${i}`] }));
export const action = (lists: Partial<GroundAction>) => ({
  name: "a",
  args: [],
  needs: [],
  forbids: [],
  adds: [],
  deletes: [],
  cost: 1,
  ...lists,
});

/** With negative conditions, free and fractional costs, and atoms that one action both adds and deletes. */
export function randomTask(seed: number): Task {
  const random = new Random(seed);
  const size = 6 + random.below(5);
  const some = (count: number) => random.shuffle(range(size)).slice(0, count);
  const costs = random.pick([[1], [0, 1], [1, 2, 3, 9], [0, 0.1, 0.7, 2.5]]);
  const actions = range(size + random.below(2 * size)).map(() => {
    const needs = some(random.below(3));
    const deletes = [...new Set([...needs.slice(random.below(2)), ...some(random.below(2))])];
    return action({
      needs,
      forbids: some(random.below(2)),
      adds: some(1 + random.below(2)),
      deletes,
      cost: random.pick(costs),
    });
  });
  const [forbidden, ...needs] = some(3 + random.below(3));
  return {
    atoms: atoms(size),
    actions,
    init: some(2),
    goal: { needs, forbids: random.chance(0.4) ? [forbidden] : [] },
  };
}

/** Visit every town once or more. Any order will do, so a first plan is easy and seldom the cheapest. */
export function tour(towns: number): Task {
  const random = new Random(towns);
  const actions = range(towns).flatMap((from) =>
    range(towns).map((to) =>
      action({ needs: [from], deletes: [from], adds: [to, towns + to], cost: 1 + random.below(50) }),
    ),
  );
  return {
    atoms: atoms(2 * towns),
    actions,
    init: [0],
    goal: { needs: range(towns).map((town) => towns + town), forbids: [] },
  };
}

/** One part more than there are slots: only trying every placing shows that there is no plan. */
export function overfullTray(slots: number): Task {
  const parts = range(slots + 1).map((part) => slots + part);
  const actions = parts.flatMap((part) =>
    range(slots).map((slot) => action({ forbids: [slot, part], adds: [slot, part] })),
  );
  return { atoms: atoms(2 * slots + 1), actions, init: [], goal: { needs: parts, forbids: [] } };
}

export const mask = (list: readonly number[]) => list.reduce((bits, atom) => bits | (1 << atom), 0);
export const meets = (state: number, { needs, forbids }: Task["goal"]) =>
  (mask(needs) & ~state) === 0 && (mask(forbids) & state) === 0;
export const after = (state: number, { adds, deletes }: GroundAction) => (state & ~mask(deletes)) | mask(adds);

/** The plan's cost, or NaN if it does not run to the goal. */
export function replay(task: Task, plan: readonly number[]) {
  let [state, cost] = [mask(task.init), 0];
  for (const step of plan.map((index) => task.actions[index])) {
    if (!meets(state, step)) return Number.NaN;
    [state, cost] = [after(state, step), cost + step.cost];
  }
  return meets(state, task.goal) ? cost : Number.NaN;
}

/** Dijkstra's search from the end of these steps. Infinite where there is no plan. */
export function cheapest(task: Task, steps: readonly number[] = []) {
  const open = new Map([[steps.reduce((state, index) => after(state, task.actions[index]), mask(task.init)), 0]]);
  const closed = new Set<number>();
  while (open.size > 0) {
    const [state, cost] = [...open].reduce((best, entry) => (entry[1] < best[1] ? entry : best));
    if (meets(state, task.goal)) return cost;
    open.delete(state);
    closed.add(state);
    for (const step of task.actions.filter((each) => meets(state, each))) {
      const next = after(state, step);
      if (!closed.has(next)) open.set(next, Math.min(open.get(next) ?? Infinity, cost + step.cost));
    }
  }
  return Infinity;
}
