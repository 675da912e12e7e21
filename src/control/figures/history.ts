// What happened to each part, which alarms were raised, and how long steps took.
import type { Database } from "../journal/database.ts";
import type { AlarmRecord, PartHistory, PartRecord, StepTimes } from "./api.ts";
import { select } from "./select.ts";

const PART = 'serial, order_id AS "order", part, revision, status, location, scrap, started, ended';
const LATEST_STEPS = 2000;

export function latestAlarms(database: Database, limit: number, before: number): AlarmRecord[] {
  return select(database, "SELECT * FROM alarms WHERE id < ? ORDER BY id DESC LIMIT ?", before, limit);
}

export function latestParts(database: Database, limit: number, before: number): PartRecord[] {
  return select(database, `SELECT ${PART} FROM parts WHERE serial < ? ORDER BY serial DESC LIMIT ?`, before, limit);
}

export function historyOf(database: Database, serial: number): PartHistory | undefined {
  const rows = <Row>(query: string): Row[] => select(database, `${query} WHERE serial = ? ORDER BY rowid`, serial);
  const [part] = rows<PartRecord & { done: string }>(`SELECT ${PART}, done FROM parts`);
  if (!part) return undefined;
  return {
    ...part,
    done: JSON.parse(part.done),
    steps: rows("SELECT device, kind, label, planned, started, ended, outcome FROM steps"),
    alarms: rows("SELECT * FROM alarms"),
  };
}

/** A step that a halt or a restart cut into is left out, as its time says nothing about the step. */
export function stepTimes(database: Database): StepTimes[] {
  return select(
    database,
    `SELECT device, label, count(*) AS runs, avg(planned) AS planned, avg(ended - started) AS actual,
      max(ended - started) AS longest
    FROM (SELECT * FROM steps ORDER BY id DESC LIMIT ${LATEST_STEPS})
    WHERE outcome = 'done' AND NOT EXISTS (SELECT 1 FROM states WHERE time > started AND time < ended)
    GROUP BY device, label ORDER BY avg(ended - started - planned) DESC, device, label`,
  );
}
