// The true least time per product of a small cell, from the graph of every timed state that it can be in.
// It uses nothing of the cyclic planner's: only the rule that steps overlap unless one changes what the other uses.
import type { Task } from "../../../src/planning/task.ts";

interface Running {
  action: number;
  left: number;
}

/** The shared atoms, or one product's, with the steps that are running on them. */
interface Holder {
  atoms: bigint;
  running: Running[];
}

interface Arrow {
  from: number;
  to: number;
  time: number;
  made: number;
}

const set = (atoms: readonly number[]) => atoms.reduce((bits, atom) => bits | (1n << BigInt(atom)), 0n);

/** A product that has this atom has left the cell, finished or not. */
function explore(task: Task, product: string, gone: string): { states: number; arrows: Arrow[] } {
  const where = (test: (atom: Task["atoms"][number]) => boolean) =>
    set([...task.atoms.keys()].filter((atom) => test(task.atoms[atom])));
  const [own, left] = [where(({ args }) => args.includes(product)), where(({ predicate }) => predicate === gone)];
  const [init, goal] = [set(task.init), set(task.goal.needs)];
  const actions = task.actions.map(({ args, needs, forbids, adds, deletes, cost }) => ({
    personal: args.includes(product),
    needs: set(needs),
    forbids: set(forbids),
    adds: set(adds),
    deletes: set(deletes),
    changes: set([...adds, ...deletes]),
    uses: set([...needs, ...forbids, ...adds, ...deletes]),
    cost,
  }));

  const states: Holder[][] = [];
  const numbers = new Map<string, number>();
  const keyOf = ({ atoms, running }: Holder) => `${atoms}:${running.map((one) => `${one.action}+${one.left}`).sort()}`;
  const intern = ([shared, ...products]: Holder[]) => {
    const key = `${keyOf(shared)}/${products.map(keyOf).sort().join("/")}`;
    if (!numbers.has(key)) numbers.set(key, states.push([shared, ...products]) - 1);
    return numbers.get(key) as number;
  };
  intern([{ atoms: init & ~own, running: [] }]);
  const arrows: Arrow[] = [];
  for (const [from, state] of states.entries()) {
    for (const [i, holder] of [...state, { atoms: init & own, running: [] }].entries()) {
      const atoms = state[0].atoms | holder.atoms;
      actions.forEach(({ personal, needs, forbids, changes, uses, cost }, action) => {
        if (personal !== i > 0 || (atoms & needs) !== needs || atoms & forbids) return;
        const clashes = state.some(({ running }, k) =>
          running.some((one) => {
            const common = (actions[one.action].changes & uses) | (actions[one.action].uses & changes);
            return (k === i ? common : common & ~own) !== 0n;
          }),
        );
        if (clashes) return;
        const started = { atoms: holder.atoms, running: [...holder.running, { action, left: cost }] };
        arrows.push({ from, to: intern(state.toSpliced(i, 1, started)), time: 0, made: 0 });
      });
    }

    // Nothing is lost by starting steps only at the instants when others end.
    const time = Math.min(...state.flatMap(({ running }) => running.map((one) => one.left)));
    if (time === Infinity) continue;
    const later = state.map(({ atoms, running }) => ({
      atoms,
      running: running.flatMap((one) => (one.left > time ? { ...one, left: one.left - time } : [])),
    }));
    for (const [i, { running }] of state.entries()) {
      for (const { adds, deletes } of running.flatMap((one) => (one.left === time ? actions[one.action] : []))) {
        later[0].atoms = ((later[0].atoms & ~deletes) | adds) & ~own;
        if (i > 0) later[i].atoms = ((later[i].atoms & ~deletes) | adds) & own;
      }
    }
    const out = later.filter(({ atoms }) => atoms & left);
    if (out.some(({ atoms }) => (atoms & goal) !== goal)) continue;
    arrows.push({ from, to: intern(later.filter((holder) => !out.includes(holder))), time, made: out.length });
  }
  return { states: states.length, arrows };
}

/** Bellman-Ford: the ratio of some circuit that takes less than `ratio` per product, if there is one. */
function quickerThan(ratio: number, states: number, arrows: readonly Arrow[]): number | undefined {
  const distances = new Float64Array(states);
  const causes: (Arrow | undefined)[] = new Array(states).fill(undefined);
  for (let changed = true; changed; ) {
    changed = false;
    for (const arrow of arrows) {
      const distance = distances[arrow.from] + arrow.time - ratio * arrow.made;
      if (distance >= distances[arrow.to] - 1e-7) continue;
      distances[arrow.to] = distance;
      causes[arrow.to] = arrow;
      changed = true;
    }
    const marks = new Int32Array(states).fill(-1);
    for (let start = 0; start < states; start++) {
      let at: number | undefined = start;
      for (; at !== undefined && marks[at] < 0; at = causes[at]?.from) marks[at] = start;
      if (at === undefined || marks[at] !== start) continue;
      const circuit = [causes[at] as Arrow];
      while (circuit[0].from !== at) circuit.unshift(causes[circuit[0].from] as Arrow);
      return circuit.reduce((sum, { time }) => sum + time, 0) / circuit.reduce((sum, { made }) => sum + made, 0);
    }
  }
  return undefined;
}

export function optimalCycleTime(task: Task, product: string, gone: string): number {
  const { states, arrows } = explore(task, product, gone);
  for (let best = 1e4; ; ) {
    const quicker = quickerThan(best, states, arrows);
    if (quicker === undefined) return best;
    best = quicker;
  }
}
