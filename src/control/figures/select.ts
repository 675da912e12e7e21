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
export function atOneInstant<T>(database: Database, read: (database: Database) => T): T {
  database.exec("BEGIN");
  try {
    return read(database);
  } finally {
    // Closing would not do: that waits for the collector, and until then the writer's log could only grow.
    if (database.isTransaction) database.exec("ROLLBACK");
  }
}

/** For one reading. Keep the database open for many. */
export function readJournal<T>(folder: string, read: (database: Database) => T): T {
  const database = openForReading(folder);
  try {
    return atOneInstant(database, read);
  } finally {
    database.close();
  }
}
