// The HTTP server that the live panel and the replay share: the page's files, and who may ask for them.
import { type AddressInfo, isIP } from "node:net";
import { fileURLToPath } from "node:url";
import fastifyStatic from "@fastify/static";
import fastify, { type FastifyInstance, type FastifyRequest } from "fastify";
import { Unreadable } from "../control/figures/reader.ts";
import type { Analysis, CycleFigures } from "./protocol.ts";

export interface Served {
  url: string;
  close(): Promise<void>;
}

/** Where a server listens, and how it may be reached. */
export interface Site {
  /** Absent, 4410 or else any free port; 0, any free port. */
  port?: number;
  /** The address to listen on. 127.0.0.1 unless given. */
  host?: string;
  /** Other names that it answers to, such as that of a proxy in front of it. */
  names?: readonly string[];
  /** In PEM. */
  tls?: { cert: string; key: string };
}

/** The server cannot start as it was asked to. The message says why and what to do, and needs no stack trace. */
export class ServeError extends Error {}

/** Ends a request with this status, and the message as its `error`. */
export class HttpError extends Error {
  readonly statusCode: number;

  constructor(statusCode: number, message: string) {
    super(message);
    this.statusCode = statusCode;
  }
}

const LOOPBACK = "127.0.0.1";
const EVERY_ADDRESS = ["0.0.0.0", "::"];
const USUAL_PORT = 4410;
const BODY_BYTES = 1024;
const REQUEST_MILLISECONDS = 10_000;
const PAGE = new URL("../../panel", import.meta.url);
const POLICY = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

export function createApp({ tls }: Site = {}): FastifyInstance {
  const options = { bodyLimit: BODY_BYTES, requestTimeout: REQUEST_MILLISECONDS, forceCloseConnections: true };
  const app = tls ? (fastify({ ...options, https: tls }) as unknown as FastifyInstance) : fastify(options);
  app.setErrorHandler((error: Error, _request, reply) => reply.code(statusOf(error)).send({ error: error.message }));
  app.setNotFoundHandler((_request, reply) => reply.code(404).send({ error: "There is nothing at this address." }));
  return app;
}

export function statusOf(error: Error & { statusCode?: number }): number {
  return error instanceof Unreadable ? 503 : (error.statusCode ?? 500);
}

/** Serves the page, and puts every route behind the Host and Origin checks. */
export async function addPage(app: FastifyInstance, site: Site = {}): Promise<void> {
  app.addHook("onRequest", async (request, reply) => {
    reply.headers({
      "content-security-policy": POLICY,
      "x-content-type-options": "nosniff",
      "referrer-policy": "same-origin",
      // The same port serves one cell after another.
      "cache-control": "no-store",
    });
    const error = refusal(request.headers, site);
    if (error) throw new HttpError(403, error);
  });
  await app.register(fastifyStatic, { root: fileURLToPath(PAGE), cacheControl: false });
}

/** Takes a name or an address. */
export function isLoopback(host: string): boolean {
  return host === "localhost" || host === "::1" || (isIP(host) !== 0 && /^(::ffff:)?127\./.test(host));
}

/** A Host header without its port and brackets, or "" if it is malformed. */
export function nameIn(header = ""): string {
  const [, address, name] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d{1,5})?$/.exec(header.toLowerCase()) ?? [];
  return address ?? name ?? "";
}

/** Any site open in the same browser can reach this server: by a name of its own (Host), or by ours (Origin). */
export function refusal({ host = "", origin }: FastifyRequest["headers"], site: Site): string | undefined {
  const { host: own = LOOPBACK, names = [], tls } = site;
  const name = nameIn(host);
  const listed = names.some((one) => one.toLowerCase() === name);
  // Another site can point its name at this server, but has no way to make an address its own.
  const known = listed || isLoopback(name) || name === own.toLowerCase() || (!isLoopback(own) && isIP(name) !== 0);
  if (!known) return "This server does not answer to that name. `run` takes others with --allow-host.";
  // A proxy may add the TLS.
  const schemes = tls ? ["https"] : listed ? ["http", "https"] : ["http"];
  const ours = schemes.some((scheme) => origin?.toLowerCase() === `${scheme}://${host.toLowerCase()}`);
  return origin === undefined || ours ? undefined : "This server answers only its own page.";
}

export async function listen(app: FastifyInstance, { port, host = LOOPBACK, names, tls }: Site): Promise<Served> {
  const at = (chosen: number): Promise<string> => app.listen({ host, port: chosen });
  try {
    await (port === undefined ? at(USUAL_PORT).catch(() => at(0)) : at(port));
  } catch (error) {
    await app.close();
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    if (code !== "EADDRINUSE" && code !== "EACCES") {
      throw new ServeError(`--host: this computer cannot listen on ${host} (${code}). Give one of its own addresses.`);
    }
    const cause = code === "EADDRINUSE" ? "is in use by another program" : "needs privileges that this user lacks";
    throw new ServeError(`Port ${port} ${cause}. Choose another with --port, or --port 0 for any free one.`);
  }
  const name = EVERY_ADDRESS.includes(host) ? (names?.[0] ?? LOOPBACK) : host;
  const url = `${tls ? "https" : "http"}://${isIP(name) === 6 ? `[${name}]` : name}:${(app.server.address() as AddressInfo).port}/`;
  return { url, close: () => app.close() };
}

export function figuresOf(analysis: Analysis | undefined): CycleFigures | undefined {
  if (!analysis) return undefined;
  const { cycleTime, lowerBound, bottleneck, utilisation } = analysis;
  return { cycleTime, lowerBound, bottleneck, utilisation };
}
