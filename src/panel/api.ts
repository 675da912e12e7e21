// Every request that the page makes of the server.
import type { Routes } from "../server/routes.ts";
import { credentials } from "./credentials.ts";

type Query = Record<string, string | number | undefined>;
type Changing = Exclude<keyof Routes, `GET ${string}`>;

const TIMEOUT_MILLISECONDS = 10_000;

/** The server answered, and the answer was no. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export const isUnknownToken = (error: unknown): boolean => error instanceof Refusal && error.status === 401;

/** With the credentials in it, which is the only way that a link or a WebSocket can carry them. */
export function addressOf(path: string, query: Query = {}): string {
  const given = Object.entries({ ...credentials(), ...query }).filter(([, value]) => (value ?? "") !== "");
  return `/api/${path}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

/** Rejects with a message fit to show. */
async function request<T>(address: string, options: RequestInit = {}): Promise<T> {
  const silent = (): Promise<never> => Promise.reject(new Error("Cellwright did not answer."));
  const response = await fetch(address, { ...options, signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS) }).catch(
    silent,
  );
  const body = await response.json().catch(silent);
  if (!response.ok) throw new Refusal(response.status, body.error);
  return body;
}

export function get<T>(path: string, query?: Query): Promise<T> {
  return request(addressOf(path, query));
}

export function send<Route extends Changing>(
  route: Route,
  body?: Routes[Route] extends { body: infer Body } ? Body : never,
): Promise<Routes[Route]["answer"]> {
  const [method, path] = route.split(" /api/");
  const content = body && { headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  return request(addressOf(path), { method, ...content });
}

export function openStream(): WebSocket {
  return new WebSocket(location.origin.replace(/^http/, "ws") + addressOf("stream"));
}
