// The figures and the journal's lists as CSV (RFC 4180), a page at a time.
import type { Database } from "../journal/database.ts";
import type { PartHistory, Period, Table } from "./api.ts";
import { figuresFor } from "./figures.ts";
import { select } from "./select.ts";

type Row = Record<string, string | number | null | undefined>;

export interface CsvPage {
  text: string;
  /** What to give as `after` for the next page. Absent on the last. */
  next?: number;
}

const PAGE_ROWS = 2000;
/** Columns that hold seconds since 1970. */
const TIMES = new Set(["from", "to", "time", "started", "ended"]);
const COLUMNS: Record<Table, string> = {
  summary: "from,to,good,scrapped,oee,availability,performance,quality,productionTime,runTime,idealTime",
  cycles: "time,parts,actual,planned",
  downtime: "cause,seconds,count",
  parts: "serial,order,part,revision,status,location,scrap,started,ended",
  alarms: "time,code,device,message,remedy,reaction,serial",
  commands: "time,who,command,detail,refusal",
};

/** The first page, which has the header, is the one with no `after`. */
export function csvPage(database: Database, table: Table, period: Period, now?: number, after?: number): CsvPage {
  if (table === "summary" || table === "cycles" || table === "downtime") {
    const { cycles, downtime, ...summary } = figuresFor(database, period, now);
    const rows = { summary: [summary], cycles, downtime }[table].map((row) => ({ ...row }));
    return { text: csv(COLUMNS[table], rows) };
  }
  // The plus keeps SQLite on the row numbers. By the index of times, it would sort the whole period for each page.
  const [columns, time] = table === "parts" ? ['*, order_id AS "order"', "+ended"] : ["*", "time"];
  const rows = select<Row & { key: number }>(
    database,
    `SELECT rowid AS key, ${columns} FROM ${table} WHERE rowid > ? AND ${time} BETWEEN ? AND ?
      ORDER BY rowid LIMIT ${PAGE_ROWS}`,
    after ?? 0,
    period.from ?? 0,
    period.to ?? Number.MAX_VALUE,
  );
  return { text: csv(COLUMNS[table], rows, after === undefined), next: rows[PAGE_ROWS - 1]?.key };
}

/** Its steps and its alarms, in the order that they came. */
export function historyCsv({ serial, part, steps, alarms }: PartHistory): string {
  const events = [
    ...steps.map(({ label, ...step }) => ({ ...step, event: label })),
    ...alarms.map(({ time, device, message, reaction }) => ({
      ...{ started: time, device, kind: "alarm", event: message, outcome: reaction },
    })),
  ];
  const rows = events.sort((a, b) => a.started - b.started).map((event) => ({ ...event, serial, part }));
  return csv("serial,part,started,ended,device,kind,event,planned,outcome", rows);
}

function csv(columns: string, rows: readonly Row[], header = true): string {
  const names = columns.split(",");
  const lines = rows.map((row) => names.map((name) => field(row[name], TIMES.has(name))).join(","));
  return [...(header ? [columns] : []), ...lines].map((line) => `${line}\r\n`).join("");
}

function field(value: Row[string], isTime: boolean): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "number") return isTime ? new Date(value * 1000).toISOString() : `${Number(value.toFixed(4))}`;
  // A spreadsheet runs such text as a formula, quoted or not, unless an apostrophe leads.
  const text = /^(\s*[=+\-@]|[\t\r\n])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
