// The folder in which `run` keeps its journal, and whether that journal is one that this run can go on with.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { JournalError } from "../control/journal/database.ts";
import { openJournal } from "../control/journal/journal.ts";
import type { Journal, OrderRow } from "../control/journal/rows.ts";
import { UsageError } from "./output.ts";

export interface State {
  folder: string;
  journal: Journal;
  /** Those that an earlier run left unfinished. */
  orders: OrderRow[];
  close(): void;
}

/** A simulation that is given no folder leaves nothing behind, so that it can never spoil the real cell's counts. */
export function openState(given: string | undefined, cellFolder: string, part: string, simulated: boolean): State {
  const scratch = given === undefined && simulated;
  const folder = scratch ? mkdtempSync(join(tmpdir(), "cellwright-")) : (given ?? join(cellFolder, "state"));
  let journal: Journal;
  try {
    journal = openJournal(folder);
  } catch (error) {
    throw error instanceof JournalError ? new UsageError(error.message) : error;
  }
  const close = (): void => {
    journal.close();
    if (scratch) rmSync(folder, { recursive: true, force: true });
  };
  const refuse = (why: string): never => {
    close();
    throw new UsageError(`${folder}: ${why}`);
  };
  const { orders, lastRun } = journal.standing();
  if (lastRun && Boolean(lastRun.simulated) !== simulated) {
    const [was, is] = simulated ? ["a real cell", "simulated"] : ["a simulation", "real"];
    refuse(`this is the journal of ${was}, and this run is ${is}. Choose another --state.`);
  }
  const other = orders.find((order) => order.part !== part);
  if (other)
    refuse(`order ${other.id}, for ${other.part}, is unfinished. Run with that --part, and finish or cancel it.`);
  return { folder, journal, orders, close };
}
