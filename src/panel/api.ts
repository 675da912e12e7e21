// Every request that the page makes of the server.
import type { CellCommand } from "../control/api.ts";

const TIMEOUT_MILLISECONDS = 10_000;

/** Rejects with a message fit to show. */
async function request<T>(path: string, options: RequestInit = {}): Promise<T> {
  const response = await fetch(`/api/${path}`, { ...options, signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS) }).catch(
    () => Promise.reject(new Error("Cellwright did not answer.")),
  );
  const body = await response.json();
  if (!response.ok) throw new Error(body.error);
  return body;
}

export function get<T>(path: string): Promise<T> {
  return request(path);
}

export function sendCommand(command: CellCommand): Promise<unknown> {
  const headers = { "content-type": "application/json" };
  return request("commands", { method: "POST", headers, body: JSON.stringify({ command }) });
}

export function openStream(): WebSocket {
  return new WebSocket(`${location.origin.replace(/^http/, "ws")}/api/stream`);
}
