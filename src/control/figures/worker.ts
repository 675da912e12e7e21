// The thread that answers a `JournalReader`.
import { parentPort, workerData } from "node:worker_threads";
import { giveWay } from "../background.ts";
import { type Database, openForReading } from "../journal/database.ts";
import { csvPage } from "./csv.ts";
import { figuresFor, lifetimeCounts } from "./figures.ts";
import { historyOf, latestAlarms, latestParts, stepTimes } from "./history.ts";
import { atOneInstant } from "./select.ts";

const QUERIES = { csvPage, figuresFor, historyOf, latestAlarms, latestParts, lifetimeCounts, stepTimes };

export type Queries = typeof QUERIES;
/** Null ends the thread. */
export type Query = { name: keyof Queries; values: unknown[] } | null;
export type Answer = { result: unknown } | { error: string };

giveWay();

let journal: Database | undefined;

parentPort?.on("message", (query: Query) => {
  if (query) parentPort?.postMessage(answer(query));
  else {
    journal?.close();
    parentPort?.close();
  }
});

function answer({ name, values }: NonNullable<Query>): Answer {
  const run = QUERIES[name] as (database: Database, ...values: unknown[]) => unknown;
  try {
    journal ??= openForReading(workerData);
    return { result: atOneInstant(journal, (database) => run(database, ...values)) };
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error) };
  }
}
