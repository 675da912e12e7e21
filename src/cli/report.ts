// `report`: the figures of production, from a journal. It may run beside the controller that holds it.
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { type Figures, type PartHistory, type Period, TABLES, type Table } from "../control/figures/api.ts";
import { csvPage, historyCsv } from "../control/figures/csv.ts";
import { figuresFor } from "../control/figures/figures.ts";
import { historyOf } from "../control/figures/history.ts";
import { readJournal } from "../control/figures/select.ts";
import { type Database, JournalError, journalFile } from "../control/journal/database.ts";
import { writeOutput } from "./files.ts";
import { log, numberFrom, plural, printResult, UsageError } from "./output.ts";

interface ReportOptions extends Period {
  state?: string;
  serial?: number;
  csv?: string;
  table: Table;
  json?: boolean;
}

export const report = new Command("report")
  .description("print the figures of production: counts, OEE, cycle time and downtime")
  .argument("[cell]", "the cell's folder, if its journal is in the usual place", ".")
  .option("--state <folder>", "where the journal is kept (default: CELL/state)")
  .option(
    "--from <time>",
    "the period's start, such as 2026-03-02T06:00, in local time unless it has a zone",
    parseTime,
  )
  .option("--to <time>", "its end", parseTime)
  .addOption(
    new Option("--serial <n>", "print this part's history instead")
      .argParser(numberFrom(1, Number.MAX_SAFE_INTEGER, true))
      .conflicts(["from", "to", "table"]),
  )
  .option("--csv <file>", "also write a table, or the part's history, as CSV")
  .addOption(new Option("--table <name>", "what --csv writes").choices(TABLES).default("parts"))
  .option("--json", "print the result as one JSON object")
  .action((cell: string, options: ReportOptions, command: Command) => {
    const { state = join(cell, "state"), from = 0, to = Number.MAX_VALUE, csv } = options;
    if (from > to) throw new UsageError("--from is later than --to.");
    if (csv === undefined && command.getOptionValueSource("table") === "cli")
      throw new UsageError("--table needs --csv.");
    if (csv !== undefined && existsSync(csv) && /^journal\.(db|lock)/.test(basename(csv))) {
      throw new UsageError(`--csv: ${csv} is part of a journal. Choose another name.`);
    }
    try {
      readJournal(state, (database) => tell(database, options));
    } catch (error) {
      if (error instanceof JournalError) throw new UsageError(error.message);
      if ((error as NodeJS.ErrnoException).code !== "ERR_SQLITE_ERROR") throw error;
      throw new UsageError(`${journalFile(state)}: the journal cannot be read: ${(error as Error).message}.`);
    }
    if (csv !== undefined) log(`Wrote ${csv}`);
  });

function tell(database: Database, { from, to, serial, csv, table, json }: ReportOptions): void {
  if (serial === undefined) {
    const figures = figuresFor(database, { from, to });
    if (csv !== undefined) writeOutput(csv, pagesOf(database, table, { from, to }));
    printResult(json, figures, describeFigures(figures));
    return;
  }
  const history = historyOf(database, serial);
  if (!history) throw new UsageError(`--serial: no part has the serial number ${serial}.`);
  if (csv !== undefined) writeOutput(csv, historyCsv(history));
  printResult(json, history, describeHistory(history));
}

function* pagesOf(database: Database, table: Table, period: Period): Generator<string> {
  let after: number | undefined;
  do {
    const { text, next } = csvPage(database, table, period, undefined, after);
    yield text;
    after = next;
  } while (after !== undefined);
}

function parseTime(text: string): number {
  const [, day, rest] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d.*))?$/.exec(text) ?? [];
  // By itself, a date would be taken as UTC, and 30 February as a day in March.
  const time = Date.parse(`${day}T${rest ?? "00:00"}`);
  if (!Number.isNaN(time) && new Date(day).toISOString().startsWith(day)) return time / 1000;
  throw new InvalidArgumentError("Write it as 2026-03-02, 2026-03-02T06:00 or 2026-03-02T06:00+01:00.");
}

/** Swedish has the ISO order, and this gives local time. */
const when = (time: number): string => new Date(time * 1000).toLocaleString("sv");
const lined = (rows: string[][]): string => rows.map(([name, value]) => name.padEnd(14) + value).join("\n");

function describeFigures(figures: Figures): string {
  const { from, to, good, scrapped, productionTime, runTime, idealTime, cycles, downtime } = figures;
  const [oee, availability, performance, quality] = (["oee", "availability", "performance", "quality"] as const).map(
    (name) => (figures[name] === null ? "-" : `${(100 * figures[name]).toFixed(1)} %`),
  );
  const seconds = (time: number): string => `${time.toFixed(1)} s`;
  const mean = (kind: "actual" | "planned"): string =>
    seconds(cycles.reduce((sum, point) => sum + point[kind] * point.parts, 0) / good);
  const causes = downtime.map(
    ({ cause, seconds: time, count }) => `${cause}: ${seconds(time)}, ${plural(count, "time")}`,
  );
  return lined([
    ["Period", `${when(from)} to ${when(to)}`],
    ["Good", `${good}`],
    ["Scrapped", `${scrapped}`],
    ["OEE", oee],
    ["Availability", `${availability} (running for ${seconds(runTime)} of ${seconds(productionTime)})`],
    ["Performance", `${performance} (${seconds(idealTime)} of planned cycles)`],
    ["Quality", quality],
    ["Cycle time", good > 0 ? `${mean("actual")} a good part, planned ${mean("planned")}` : "-"],
    ...(causes.length > 0 ? causes : ["none"]).map((text, i) => [i === 0 ? "Downtime" : "", text]),
  ]);
}

function describeHistory({
  serial,
  part,
  order,
  revision,
  status,
  location,
  scrap,
  steps,
  alarms,
}: PartHistory): string {
  const events = [
    ...steps.map(({ started, label, outcome }) => ({ time: started, text: `${label}: ${outcome ?? "under way"}` })),
    ...alarms.map(({ time, code, message }) => ({ time, text: `alarm ${code}: ${message}` })),
  ].sort((a, b) => a.time - b.time);
  const facts = lined([
    ["Part", `${part} no. ${serial}, revision ${revision || "unknown"}, order ${order}`],
    ["Status", `${status}, at ${location}${scrap === null ? "" : `: ${scrap}`}`],
  ]);
  return [facts, ...events.map(({ time, text }) => `${when(time)}  ${text}`)].join("\n");
}
