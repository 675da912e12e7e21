// A fault in a user's files: where it is, what is wrong, and what to do.

export interface Place {
  file: string;
  line: number;
  column: number;
}

export interface Problem extends Place {
  /** A warning does not keep the cell from being planned. */
  severity: "error" | "warning";
  message: string;
  remedy: string;
}

export function formatProblem({ file, line, column, severity, message, remedy }: Problem): string {
  return `${file}:${line}:${column}: ${severity}: ${message}\n    ${remedy}`;
}

export function hasErrors(problems: readonly Problem[]): boolean {
  return problems.some(({ severity }) => severity === "error");
}

/** A remedy for a name that is not among `known`: the nearest one if it looks like a slip, else all of them. */
export function suggest(name: string, known: readonly string[], otherwise: string): string {
  const [nearest] = known
    .map((candidate) => ({ candidate, edits: editDistance(name.toLowerCase(), candidate.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  if (!nearest) return otherwise;
  if (nearest.edits <= Math.max(1, Math.round(name.length / 3))) return `Did you mean "${nearest.candidate}"?`;
  return `Use one of: ${known.join(", ")}.`;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    row = next;
  }
  return row[b.length];
}
