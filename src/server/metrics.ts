// The cell in Prometheus's text format.
import type { CellStatus } from "../control/api.ts";
import type { JournalReader } from "../control/figures/reader.ts";
import type { Production } from "../control/production/api.ts";
import { STATES } from "./answers.ts";
import type { Stream } from "./stream.ts";

/** A sample that has no value is left out. */
type Value = number | boolean | null | undefined;
type Metric = [name: string, help: string, samples: Value | { label: string; values: [string, Value][] }];

const HOUR = 3600;

export async function metricsOf(controller: Production, reader: JournalReader, stream: Stream): Promise<string> {
  const journal = await fromJournal(reader, controller.journalTime()).catch(() => undefined);
  const { cycleTime, remaining } = stream.pace();
  const metrics: Metric[] = [
    ...fromStatus(controller.status()),
    ["cycle_seconds", "The mean over the latest parts.", cycleTime],
    ["order_remaining_seconds", "Working time until the order in force is finished.", remaining],
    ["journal_readable", "1 if the journal could be read for this answer.", journal !== undefined],
    ...(journal ?? []),
    ["stream_clients", "Clients that have the stream open.", stream.clients],
    ["resident_memory_bytes", "The memory of the controller's process.", process.memoryUsage.rss()],
  ];
  return metrics.map(format).join("");
}

function fromStatus({ state, good, order, alarms, floor }: CellStatus): Metric[] {
  return [
    ["state", "1 for the PackML state.", { label: "state", values: STATES.map((one) => [one, one === state]) }],
    ["alarms", "Alarms in force.", alarms.length],
    ["questions", "Questions that wait for the operator.", floor?.questions.length],
    ["orders", "Orders in the queue, with the one in force.", floor?.orders.length],
    ["order_parts", "Parts that the order in force asks for.", order.count],
    ["order_good_parts", "Good parts of the order in force.", good],
    ["planned_cycle_seconds", "The plan's cycle time.", order.plannedCycleTime],
    ["override_ratio", "The speed override.", floor && floor.override / 100],
    [
      "tray_stock",
      "Components left in each tray that is counted.",
      { label: "tray", values: (floor?.stock ?? []).map(({ tray, count }) => [tray, count]) },
    ],
  ];
}

async function fromJournal(reader: JournalReader, now: number): Promise<Metric[]> {
  const counts = await reader.ask("lifetimeCounts");
  const hour = await reader.ask("figuresFor", { from: now - HOUR }, now);
  const factors = ["oee", "availability", "performance", "quality"] as const;
  return [
    ["parts_total", "Parts that have left the cell.", { label: "result", values: Object.entries(counts) }],
    ...factors.map((factor): Metric => [`${factor}_ratio`, "Over the last hour.", hour[factor]]),
    [
      "downtime_seconds",
      "Downtime in the last hour.",
      { label: "cause", values: hour.downtime.map(({ cause, seconds }) => [cause, seconds]) },
    ],
  ];
}

function format([short, help, samples]: Metric): string {
  const name = `cellwright_${short}`;
  const quoted = (text: string): string => `"${text.replace(/[\\"]/g, "\\$&").replaceAll("\n", "\\n")}"`;
  const sample = (labels: string, value: Value): string =>
    value === undefined || value === null ? "" : `${name}${labels} ${Number(value)}\n`;
  const lines =
    samples && typeof samples === "object"
      ? samples.values.map(([text, value]) => sample(`{${samples.label}=${quoted(text)}}`, value)).join("")
      : sample("", samples);
  return `# HELP ${name} ${help}\n# TYPE ${name} ${name.endsWith("_total") ? "counter" : "gauge"}\n${lines}`;
}
