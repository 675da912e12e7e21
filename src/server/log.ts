// The structured log: what an entry is, and the entries that a running cell makes.
import type { Alarm, CellStatus, Controller } from "../control/api.ts";

export interface LogEntry {
  /** `info` unless given. */
  level?: "info" | "warn" | "error";
  event: string;
  message: string;
  [field: string]: unknown;
}

export type Log = (entry: LogEntry) => void;

/** Logs each state, count and alarm once. Returns a function that ends that. */
export function logCell(controller: Controller, log: Log): () => void {
  const logged = new WeakSet<Alarm>();
  let before: CellStatus | undefined;
  const follow = (status: CellStatus): void => {
    const { state, good, scrapped, order, alarms, floor } = status;
    for (const alarm of [...(floor?.notices ?? []), ...alarms].filter((one) => !logged.has(one))) {
      logged.add(alarm);
      const { code, device, message, remedy } = alarm;
      log({ level: alarms.includes(alarm) ? "error" : "warn", event: "alarm", message, code, device, remedy });
    }
    if (state !== before?.state) log({ event: "state", message: `The cell is ${state}.`, state });
    if (good !== before?.good || scrapped !== before.scrapped) {
      const { part, count } = order;
      log({ event: "count", message: `${good} of ${count} good, ${scrapped} scrapped.`, part, count, good, scrapped });
    }
    before = status;
  };
  follow(controller.status());
  return controller.subscribe((event) => event.type === "status" && follow(event.status));
}
