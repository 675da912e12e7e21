import { readFileSync, writeFileSync } from "node:fs";
import { DatabaseSync } from "@photostructure/sqlite";
import { describe, expect, it } from "vitest";
import { journalFile, openForReading, openForWriting } from "../../src/control/journal/database.ts";
import { openJournal } from "../../src/control/journal/journal.ts";
import { MIGRATIONS } from "../../src/control/journal/schema.ts";
import { scratchFolder } from "../support/cli.ts";

const TRAY = `'); DROP TABLE stock; --`;

function stocked() {
  const folder = scratchFolder();
  const journal = openJournal(folder);
  journal.put("stock", { tray: TRAY, count: 7 });
  journal.flush();
  return { folder, journal };
}

describe("the journal", () => {
  it("keeps what was flushed, as it was written, and nothing else", () => {
    const { folder, journal } = stocked();
    journal.put("stock", { tray: "unflushed", count: 1 });
    journal.close();
    const again = openJournal(folder);
    expect(again.standing().stock).toEqual([{ tray: TRAY, count: 7 }]);
    again.close();
  });

  it("is held by one controller at a time, and can be read meanwhile", () => {
    const { folder, journal } = stocked();
    expect(() => openJournal(folder)).toThrow("another controller holds this journal");
    const reader = openForReading(folder);
    expect(reader.prepare("SELECT count FROM stock").get().count).toBe(7);
    reader.close();
    journal.close();
    openJournal(folder).close();
  });

  it("writes a batch whole or not at all, and tries it again", () => {
    const { folder, journal } = stocked();
    const other = new DatabaseSync(journalFile(folder));
    other.exec("CREATE TRIGGER jam BEFORE INSERT ON hands BEGIN SELECT RAISE(ABORT, 'jammed'); END");
    journal.put("stock", { tray: TRAY, count: 6 });
    journal.put("hands", { arm: "left", component: "cover" });
    expect(() => journal.flush()).toThrow("jammed");
    expect(journal.standing()).toMatchObject({ stock: [{ count: 7 }], hands: [] });
    other.exec("DROP TRIGGER jam");
    journal.flush();
    expect(journal.standing()).toMatchObject({ stock: [{ count: 6 }], hands: [{ component: "cover" }] });
    other.close();
    journal.close();
  });

  it("is migrated with its rows, or not at all, and a newer one is refused", () => {
    const { folder, journal } = stocked();
    journal.close();
    const added = "ALTER TABLE stock ADD COLUMN lot TEXT";
    expect(() => openForWriting(folder, [...MIGRATIONS, added, "NONSENSE"])).toThrow("cannot be opened");
    const migrated = openForWriting(folder, [...MIGRATIONS, added]);
    expect({ ...migrated.prepare("SELECT * FROM stock").get() }).toEqual({ tray: TRAY, count: 7, lot: null });
    migrated.close();
    expect(() => openJournal(folder)).toThrow(/has version \d+.*Upgrade Cellwright/);
  });

  it("leaves a file alone that is not a journal", () => {
    const [text, foreign] = [scratchFolder(), scratchFolder()];
    writeFileSync(journalFile(text), "my notes ".repeat(100));
    expect(() => openJournal(text)).toThrow(/journal\.db: the journal cannot be opened: .*not a database/);
    expect(readFileSync(journalFile(text), "utf8")).toBe("my notes ".repeat(100));
    const database = new DatabaseSync(journalFile(foreign));
    database.exec("CREATE TABLE recipes (name TEXT)");
    database.close();
    expect(() => openJournal(foreign)).toThrow("this database is not a journal");
  });
});
