// A timestamped record of everything on the wires, in hex and as text.
import { closeSync, openSync, writeFileSync } from "node:fs";

export type TraceEvent =
  { link: string; type: "sent" | "received"; bytes: Uint8Array } | { link: string; type: "note"; message: string };

export type Trace = (event: TraceEvent) => void;

export const hex = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0").toUpperCase()).join(" ");

/** A device's bytes never reach a terminal as control characters. */
const printable = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : ".")).join("");

/** One line, such as `2026-01-05T08:00:00.000Z arm > 3F 0A |?.|`. */
export function formatTrace(event: TraceEvent, time: Date = new Date()): string {
  const head = `${time.toISOString()} ${event.link}`;
  if (event.type === "note") return `${head} # ${event.message}`;
  return `${head} ${event.type === "sent" ? ">" : "<"} ${hex(event.bytes)} |${printable(event.bytes)}|`;
}

/**
 * Appends to a file, unbuffered, so that the last bytes before a crash are in it. Throws if it cannot be opened.
 * A write that fails ends the trace and calls `onError`: a full disk must not keep a stop off the wire.
 */
export function traceToFile(path: string, onError?: (error: Error) => void): { trace: Trace; close(): void } {
  let file: number | undefined = openSync(path, "a");
  const close = (): void => {
    if (file !== undefined) closeSync(file);
    file = undefined;
  };
  const trace: Trace = (event) => {
    try {
      if (file !== undefined) writeFileSync(file, `${formatTrace(event)}\n`);
    } catch (error) {
      close();
      onError?.(error as Error);
    }
  };
  return { trace, close };
}
