// Says why a sequence misses a window: the steps that must come between its ends, and the other windows involved.
import type { Sequence } from "../optimise/workshop.ts";
import type { Study } from "../study.ts";

export function explainClash({ shop, windows }: Study, { jobs, clash }: Sequence): string | undefined {
  if (!clash) return undefined;
  const actions = jobs.flatMap(({ macro }) => [...(macro?.actions ?? [])]);
  const units = (ticks: number): number => Number((ticks / shop.ticksPerUnit).toFixed(3));
  const inOrder = clash.arcs.toReversed();
  const first = inOrder.findIndex(({ window }) => window !== undefined);
  const circuit = [...inOrder.slice(first), ...inOrder.slice(0, first)];
  const lines = circuit.flatMap(({ from, lag, window }, i) => {
    if (window !== undefined) return `at most ${units(windows[window].ticks)}: ${windows[window].name}`;
    // A window counts from the end of the step that opens it.
    if (circuit[i - 1].window !== undefined) return [];
    const { name, args } = shop.task.actions[actions[from]];
    return `takes ${units(lag)}: ${[name, ...args].join(" ")}`;
  });
  return [`In the nearest that was found, these miss by ${units(clash.excess)}:`, ...lines].join("\n  ");
}
