// Opens the journal's SQLite file: for one controller to write, or for any number of others to read.
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync, type DatabaseSyncInstance } from "@photostructure/sqlite";
import { describeFileError } from "../../model/text-file.ts";
import { APPLICATION_ID, MIGRATIONS } from "./schema.ts";

export type Database = DatabaseSyncInstance;

/** The message names the file, the cause and what to do. */
export class JournalError extends Error {}

export function journalFile(folder: string): string {
  return join(folder, "journal.db");
}

/** Returns a function that lets go. The system lets go too if the process dies, so there is no stale lock to clear. */
export function holdJournal(folder: string): () => void {
  return guarded(folder, () => {
    mkdirSync(folder, { recursive: true });
    const lock = new DatabaseSync(join(folder, "journal.lock"));
    try {
      lock.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    } catch (error) {
      lock.close();
      if (!/locked|busy/i.test(String(error))) throw error;
      throw new JournalError(`${folder}: another controller holds this journal. End it, or choose another --state.`);
    }
    return () => lock.close();
  });
}

/** Creates the journal, or brings it up to date in one transaction. Hold it first. */
export function openForWriting(folder: string, migrations: readonly string[] = MIGRATIONS): Database {
  return opened(folder, {}, (database) => {
    const version = versionOf(database, folder, migrations.length);
    database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
    if (version === migrations.length) return;
    const marks = `PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${migrations.length};`;
    database.exec(`BEGIN; ${migrations.slice(version).join(";\n")}; ${marks} COMMIT`);
  });
}

export function openForReading(folder: string): Database {
  if (!existsSync(journalFile(folder))) {
    throw new JournalError(`${folder}: there is no journal here. Give the folder that \`run\` was given as --state.`);
  }
  return opened(folder, { readOnly: true, timeout: 2000 }, (database) => {
    if (versionOf(database, folder, MIGRATIONS.length) === MIGRATIONS.length) return;
    throw new JournalError(`${journalFile(folder)}: it is empty or of an older version. \`run\` brings it up to date.`);
  });
}

function opened(folder: string, options: object, prepare: (database: Database) => void): Database {
  return guarded(folder, () => {
    const database = new DatabaseSync(journalFile(folder), options);
    try {
      prepare(database);
    } catch (error) {
      // Closing alone would leave the lock until the statements are collected.
      if (database.isTransaction) database.exec("ROLLBACK");
      database.close();
      throw error;
    }
    return database;
  });
}

function versionOf(database: Database, folder: string, latest: number): number {
  const number = (query: string): number => Number(Object.values(database.prepare(query).get())[0]);
  const version = number("PRAGMA user_version");
  if (number("PRAGMA application_id") !== APPLICATION_ID && number("SELECT count(*) FROM sqlite_schema") > 0) {
    throw new JournalError(`${journalFile(folder)}: this database is not a journal. Choose another --state.`);
  }
  if (version <= latest) return version;
  const cause = `it has version ${version}, and this Cellwright reads up to ${latest}`;
  throw new JournalError(`${journalFile(folder)}: ${cause}. Upgrade Cellwright.`);
}

function guarded<T>(folder: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof JournalError) throw error;
    throw new JournalError(`${journalFile(folder)}: the journal cannot be opened: ${describeFileError(error)}.`);
  }
}
