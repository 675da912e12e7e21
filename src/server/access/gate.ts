// Finds out who sends each request, and turns away those that may not ask, or that ask too often.
import { setTimeout as sleep } from "node:timers/promises";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { HttpError, isLoopback, nameIn, statusOf } from "../http.ts";
import type { Log } from "../log.ts";
import { CREDENTIALS, parsed } from "../requests.ts";
import { ROLES, type Role } from "../routes.ts";
import { type Client, Ownership, type SignedIn, signature } from "./ownership.ts";
import { RateLimit } from "./rate.ts";
import { roleOf, type Tokens } from "./tokens.ts";

/** A read that is too early waits for its turn, so a script that polls in a loop is slowed and never refused. */
const READ_PATIENCE = 1;
const NO_TOKEN = "This needs a token. Open the address that `run` printed, or send its token as a Bearer token.";
const TOO_OFTEN = "Too many requests. Wait a second.";

const seconds = (): number => performance.now() / 1000;

export class Gate {
  readonly ownership: Ownership;
  private readonly tokens: Tokens;
  private readonly log: Log;
  private readonly clients = new WeakMap<FastifyRequest, Client>();
  private readonly reads = new RateLimit(200, 600);
  /** A command never waits: one that came late could undo a stop. */
  private readonly writes = new RateLimit(20, 60);
  private readonly complaints = new RateLimit(1, 20);

  constructor(tokens: Tokens, log: Log) {
    this.tokens = tokens;
    this.log = log;
    this.ownership = new Ownership(seconds, (owner) =>
      log({ event: "control", message: `${owner ? signature(owner) : "Nobody"} has control.` }),
    );
  }

  guard(app: FastifyInstance): void {
    app.addHook("onRequest", async (request) => {
      const reading = request.method === "GET" || request.method === "HEAD";
      if (reading) {
        const wait = this.reads.book(request.ip, seconds(), READ_PATIENCE);
        if (wait === undefined) throw new HttpError(429, TOO_OFTEN);
        if (wait > 0) await sleep(wait * 1000);
      }
      // The page's own files hold nothing about the cell, and it takes them to sign in.
      if (!/^\/(api\/|metrics)/.test(request.routeOptions.url ?? "")) return;
      const client = this.clientOf(request);
      if (client.role === null && !(reading && isLocal(request))) throw new HttpError(401, NO_TOKEN);
      this.ownership.heardFrom(client);
    });
    app.addHook("onError", async ({ ip, method, routeOptions }, reply, error) => {
      const [status, { message }] = [statusOf(error), error];
      if (status === 401) reply.header("www-authenticate", "Bearer");
      if (status === 429) reply.header("retry-after", "1");
      if (this.complaints.book("", seconds()) === undefined) return;
      // The route's pattern and not the address, which may hold a token.
      const route = `${method} ${routeOptions.url ?? ""}`;
      this.log({ level: status < 500 ? "warn" : "error", event: "refusal", message, status, route, address: ip });
    });
  }

  clientOf(request: FastifyRequest): Client {
    const client = this.clients.get(request) ?? this.identify(request);
    this.clients.set(request, client);
    return client;
  }

  /** Throws unless the client has at least this role. */
  signedIn(request: FastifyRequest, least: Role): SignedIn {
    const { role, ...client } = this.clientOf(request);
    if (role === null) throw new HttpError(401, NO_TOKEN);
    if (ROLES.indexOf(role) >= ROLES.indexOf(least)) return { ...client, role };
    throw new HttpError(403, `A ${role} may not do that. Sign in with the ${least}'s token.`);
  }

  /** Counts a request that changes something, and throws if there have been too many. */
  count(request: FastifyRequest): void {
    const key = `${request.ip} ${this.clientOf(request).role}`;
    if (this.writes.book(key, seconds()) === undefined) throw new HttpError(429, TOO_OFTEN);
  }

  private identify({ query, headers, ip }: FastifyRequest): Client {
    const given = parsed(CREDENTIALS, query);
    const token = /^Bearer +(.*)$/i.exec(headers.authorization ?? "")?.[1] ?? given.token;
    const role = token ? roleOf(this.tokens, token) : null;
    if (role === undefined) throw new HttpError(401, "That is not one of this cell's tokens.");
    const name = given.name || `${given.client ? "Panel" : "Script"} at ${ip}`;
    return { key: `${role} ${given.client ?? ""}`, name, role, nameless: !given.client };
  }
}

/** What a proxy on this computer passes on may have come from anywhere. */
function isLocal({ ip, headers }: FastifyRequest): boolean {
  const proxied = ["forwarded", "x-forwarded-for", "x-real-ip", "via"].some((name) => name in headers);
  return isLoopback(ip) && isLoopback(nameIn(headers.host)) && !proxied;
}
