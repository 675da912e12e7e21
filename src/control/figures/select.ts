// Typed rows from the journal, and a steady view of it while a controller writes.
import { type Database, openForReading } from "../journal/database.ts";

export function select<Row>(database: Database, query: string, ...values: number[]): Row[] {
  return database.prepare(query).all(...values);
}

/** The first column of the first row. */
export function selectNumber(database: Database, query: string, ...values: number[]): number | undefined {
  const [row = {}] = select<Record<string, number | null>>(database, query, ...values);
  return Object.values(row)[0] ?? undefined;
}

/** Everything that `read` selects is from one instant. It never holds up the writer. */
export function readJournal<T>(folder: string, read: (database: Database) => T): T {
  const database = openForReading(folder);
  try {
    database.exec("BEGIN");
    return read(database);
  } finally {
    database.close();
  }
}
