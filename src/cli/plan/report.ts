// What `plan` prints: the figures, what limits them, and where the files went.
import type { CyclicPlan } from "../../planning/cyclic/plan.ts";
import { plural } from "../output.ts";
import type { Source } from "./source.ts";

interface Ending {
  interrupted: boolean;
  firstPlanSeconds: number | undefined;
  seconds: number;
}

const CIRCUIT_LINES = 12;
const PLACES_SHOWN = 5;

export const figure = (value: number): string => String(Number(value.toFixed(2)));
export const percent = (share: number): string => `${Math.round(100 * share)} %`;

/** Names and values, for the terminal and the chart alike. */
export function headline(plan: CyclicPlan, { unit }: Source): [string, string][] {
  const { cycleTime, makespan, lowerBound, analysis, cycle } = plan;
  const { gap, bottleneck = "none" } = analysis;
  return [
    [cycle.length > 0 ? "Cycle time" : "Time a part", figure(cycleTime) + unit],
    ["Lower bound", figure(lowerBound) + unit],
    ["Gap", gap === null ? "unknown" : gap < 1e-9 ? "none: optimal" : `${(100 * gap).toFixed(1)} %`],
    ["Makespan", figure(makespan) + unit],
    ["Bottleneck", bottleneck],
  ];
}

export function shapeOf({ cycle, repeats, productsPerCycle, analysis }: CyclicPlan): string {
  if (cycle.length === 0) return "No repeating cycle was found, so the order is planned as a whole.";
  if (repeats === 0) return "The order ends before the cell settles into its cycle.";
  const lap = `${plural(cycle.length, "step")} and yields ${plural(productsPerCycle, "part")}`;
  return `The cycle has ${lap}, with up to ${analysis.productsInCell} in the cell.`;
}

/** The critical circuit, with each resource's steps in a row as one stretch. */
export function stretchesOf({ analysis, cycle }: CyclicPlan, { label }: Source) {
  const stretches: { resource: string; duration: number; labels: string[] }[] = [];
  const steps = analysis.criticalCircuit;
  // A circuit has no beginning, so it may as well begin with a stretch.
  const first =
    cycle.length > 0
      ? Math.max(
          0,
          steps.findIndex(({ resource }, i) => resource !== steps.at(i - 1)?.resource),
        )
      : 0;
  for (const { action, args, duration, resource } of [...steps.slice(first), ...steps.slice(0, first)]) {
    if (stretches.at(-1)?.resource !== resource) stretches.push({ resource, duration: 0, labels: [] });
    const stretch = stretches[stretches.length - 1];
    stretch.duration += duration;
    stretch.labels.push(label(action, args));
  }
  return stretches.map(({ resource, duration, labels }) => {
    const text = labels.length > 3 ? [labels[0], `${labels.length - 2} more`, labels.at(-1)] : labels;
    return { resource, duration, text: text.join(" → ") };
  });
}

function table(rows: readonly (readonly string[])[]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(width(column))).join("  ")}`.trimEnd());
}

export function report(
  plan: CyclicPlan,
  source: Source,
  { interrupted, firstPlanSeconds, seconds }: Ending,
  written: readonly string[],
): { result: object; text: string } {
  const { count, cycleTime, makespan, lowerBound, analysis, setUp, cycle, runOut, repeats, productsPerCycle } = plan;
  const result = {
    status: interrupted ? "interrupted" : "planned",
    count,
    cycleTime,
    makespan,
    lowerBound,
    productsPerCycle,
    repeats,
    steps: setUp.length + repeats * cycle.length + runOut.length,
    ...analysis,
    firstPlanSeconds: Number(figure(firstPlanSeconds ?? seconds)),
    seconds: Number(figure(seconds)),
  };
  const share = (name: string, value: number): string[] => [name, percent(value).padStart(5)];
  const stretches = stretchesOf(plan, source);
  const circuit = stretches
    .slice(0, CIRCUIT_LINES)
    .map(({ resource, duration, text }) => [resource, figure(duration) + source.unit, text]);
  if (stretches.length > CIRCUIT_LINES) circuit.push(["…", "", `${stretches.length - CIRCUIT_LINES} more: see --json`]);
  const sections: [string, (readonly string[])[]][] = [
    [`${count} × ${source.product}. ${shapeOf(plan)}`, headline(plan, source)],
    ["Utilisation", analysis.resources.map(({ name, utilisation }) => share(name, utilisation))],
    ["Fullest places", analysis.places.slice(0, PLACES_SHOWN).map(({ name, occupancy }) => share(name, occupancy))],
    [cycle.length > 0 ? "Critical circuit" : "Critical path", circuit],
  ];
  const lines = sections.flatMap(([title, rows]) => (rows.length > 0 ? [title, ...table(rows)] : []));
  if (interrupted) lines.push("Interrupted: this is the best plan so far.");
  if (written.length > 0) lines.push(`Wrote ${written.join(", ")}.`);
  return { result, text: lines.join("\n") };
}
