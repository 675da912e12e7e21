// A recovery's classical planner knows no windows. Where its plan would miss one, it is given the work in stages: the
// operations whose windows are open, the soonest first, and then one part after another.
import type { GroundAction, Task } from "../planning/task.ts";
import { ORIGIN, TemporalNetwork } from "../planning/temporal/network.ts";
import type { RecoveryTask } from "./recover.ts";
import type { Situation, Step } from "./steps.ts";
import { Vocabulary } from "./vocabulary.ts";
import { atomFor, greatestLags } from "./windows.ts";

/** How many windows these steps miss, however they are timed. */
export function missedWindows(steps: readonly Step[]): number {
  if (!steps.some(({ windows }) => windows)) return 0;
  const network = new TemporalNetwork<number>();
  const starts = steps.map(() => network.addPoint());
  for (const { id, after } of steps) {
    for (const before of after)
      network.constrain(starts[before], starts[id], steps[before].plannedDuration, Infinity, id);
  }
  const outcomes = steps.flatMap(({ id, windows = [] }) =>
    windows.map(({ after, seconds }) => {
      const [from, lead] = after === undefined ? [ORIGIN, 0] : [starts[after], steps[after].plannedDuration];
      return network.constrain(from, starts[id], -Infinity, lead + seconds, id);
    }),
  );
  return outcomes.filter(({ ok }) => !ok).length;
}

/** The atom to bring about in each stage. */
export function stagesFor({ part, recovery }: RecoveryTask, { parts }: Situation, task: Task): number[] {
  const atoms = new Vocabulary(recovery.constants);
  const good = parts.filter(({ scrap }) => !scrap);
  const open = good.flatMap(({ serial, done, ages }) =>
    greatestLags(part)
      .filter(({ after, operation }) => done.includes(after) && !done.includes(operation))
      .map(({ after, operation, seconds }) => ({
        atom: atomFor(atoms.done(operation), `part-${serial}`),
        left: seconds - (ages?.[after] ?? 0),
      })),
  );
  const delivered = good.map(({ serial }) => atomFor("(delivered ?p)", `part-${serial}`));
  return [...open.sort((a, b) => a.left - b.left).map(({ atom }) => atom), ...delivered]
    .map(({ predicate, args }) =>
      task.atoms.findIndex((one) => one.predicate === predicate && `${one.args}` === `${args}`),
    )
    .filter((atom) => atom >= 0);
}

/** Undefined if a stage leads to a dead end. */
export function inStages(
  task: Task,
  stages: readonly number[],
  solve: (stage: Task) => GroundAction[] | undefined,
): GroundAction[] | undefined {
  // A stage would otherwise clear its way by throwing good parts away.
  const spoils = (atom: number): boolean =>
    task.atoms[atom].predicate === "scrapped" && !task.goal.needs.includes(atom);
  const actions = task.actions.filter(({ adds }) => !adds.some(spoils));
  const state = new Set(task.init);
  const plan: GroundAction[] = [];
  for (const goal of [...stages.map((atom) => ({ needs: [atom], forbids: [] })), task.goal]) {
    const steps = solve({ ...task, actions, init: [...state], goal });
    if (!steps) return undefined;
    for (const { adds, deletes } of steps) {
      for (const atom of deletes) state.delete(atom);
      for (const atom of adds) state.add(atom);
    }
    plan.push(...steps);
  }
  return plan;
}
