// Divides production time into spells of running and of downtime, from the states that the journal holds.
import type { Database } from "../journal/database.ts";
import type { Rows } from "../journal/rows.ts";
import { selectNumber } from "./select.ts";

export const RUNNING = "";

export interface Spell {
  from: number;
  to: number;
  /** `RUNNING`, or why the cell was down. */
  cause: string;
}

/** Undefined outside production time. */
type Condition = string | undefined;

const START_UP = "start-up";
const BY_OPERATOR: Record<string, string | undefined> = {
  Holding: "operator-hold",
  Held: "operator-hold",
  Suspending: "operator-suspend",
  Suspended: "operator-suspend",
  Aborting: "operator-abort",
  Aborted: "operator-abort",
};
/** No more steps than this are under way at once, so the last to end is among them. */
const LATEST_STEPS = 100;

/** Production time begins with Start. It ends with Complete, or with a Stop that no alarm called for. */
function entering({ state, cause }: Rows["states"], before: Condition): Condition {
  if (state === "Execute") return RUNNING;
  if (state === "Starting") return before || START_UP;
  if (before === undefined || state === "Complete") return undefined;
  if (cause !== null) return cause;
  if (state === "Stopping" || (state === "Stopped" && !isFault(before))) return undefined;
  return isFault(before) ? before : (BY_OPERATOR[state] ?? before);
}

function isFault(cause: string): boolean {
  return cause !== RUNNING && cause !== START_UP && !Object.values(BY_OPERATOR).includes(cause);
}

/** The spells that touch the time from `from` to `to`, cut off at `to`. The journal must reach as far as `to`. */
export function spellsOf(database: Database, from: number, to: number): Spell[] {
  const spells: Spell[] = [];
  let condition: Condition;
  let since = Number.NEGATIVE_INFINITY;
  const change = (next: Condition, time: number): void => {
    if (next === condition) return;
    const end = Math.min(time, to);
    if (condition !== undefined && end > Math.max(since, from)) spells.push({ from: since, to: end, cause: condition });
    [condition, since] = [next, time];
  };
  // What follows these two states does not depend on what came before them.
  const settled = "state IN ('Execute', 'Complete') AND time <= ? ORDER BY time DESC LIMIT 1";
  const first = selectNumber(database, `SELECT id FROM states WHERE ${settled}`, from) ?? 0;
  let last: Rows["states"] | undefined;
  const endRun = ({ run, time }: Rows["states"], next: number | undefined): void => {
    const ended = selectNumber(database, "SELECT ended FROM runs WHERE id = ?", run);
    if (ended !== undefined) change(undefined, ended);
    else if (next !== undefined && condition !== undefined && !isFault(condition)) {
      change("controller-lost", Math.max(time, lastStepBefore(database, next)));
    }
  };
  for (const row of database.prepare("SELECT * FROM states WHERE id >= ? ORDER BY id").iterate(first)) {
    if (last && last.run !== row.run) endRun(last, row.time);
    last = undefined;
    if (row.time > to) break;
    change(entering(row, condition), row.time);
    last = row;
  }
  if (last) endRun(last, undefined);
  change(undefined, to);
  return spells;
}

/** When a step last began or ended. Steps are numbered as they begin, so this bisects, and needs no index. */
export function lastStepBefore(database: Database, time: number): number {
  let [low, high] = [0, selectNumber(database, "SELECT max(id) FROM steps") ?? 0];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    const started = selectNumber(database, "SELECT started FROM steps WHERE id <= ? ORDER BY id DESC LIMIT 1", middle);
    if (started === undefined || started < time) low = middle;
    else high = middle - 1;
  }
  const latest = `SELECT * FROM steps WHERE id <= ? ORDER BY id DESC LIMIT ${LATEST_STEPS}`;
  return selectNumber(database, `SELECT max(iif(ended < ?, ended, started)) FROM (${latest})`, time, low) ?? 0;
}
