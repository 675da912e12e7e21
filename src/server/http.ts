// The HTTP server that the live panel and the replay share: the page's files, and who may ask for them.
import { fileURLToPath } from "node:url";
import fastifyStatic from "@fastify/static";
import fastify, { type FastifyInstance, type FastifyRequest } from "fastify";
import type { Analysis, CycleFigures } from "./protocol.ts";

export interface Served {
  url: string;
  close(): Promise<void>;
}

/** The port cannot be used. The message says why and what to do, and needs no stack trace. */
export class PortError extends Error {}

const LOOPBACK = "127.0.0.1";
const USUAL_PORT = 4410;
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;
/** Tests run this file from src/, and the binary runs it from dist/src/. */
const PAGE = new URL(import.meta.url.endsWith(".ts") ? "../../dist/panel" : "../../panel", import.meta.url);
const POLICY = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

export function createApp(): FastifyInstance {
  const app = fastify({ bodyLimit: 1024, forceCloseConnections: true });
  app.setErrorHandler((error: Error & { statusCode?: number }, _request, reply) =>
    reply.code(error.statusCode ?? 500).send({ error: error.message }),
  );
  return app;
}

/** Serves the page, and puts every route added after this behind the Host and Origin checks. */
export async function addPage(app: FastifyInstance): Promise<void> {
  app.addHook("onRequest", async (request, reply) => {
    reply.headers({
      "content-security-policy": POLICY,
      "x-content-type-options": "nosniff",
      // The same port serves one cell after another.
      "cache-control": "no-store",
    });
    const error = refusal(request);
    return error ? reply.code(403).send({ error }) : undefined;
  });
  await app.register(fastifyStatic, { root: fileURLToPath(PAGE), cacheControl: false });
}

/** Any site open in the same browser can reach loopback: by a name of its own (Host), or by ours (Origin). */
function refusal({ headers: { host = "", origin } }: FastifyRequest): string | undefined {
  if (!LOCAL_HOST.test(host)) return `This server answers only as ${LOOPBACK} or localhost.`;
  if (origin === undefined || origin.toLowerCase() === `http://${host.toLowerCase()}`) return undefined;
  return "This server answers only its own page.";
}

export async function listen(app: FastifyInstance, port: number | undefined): Promise<Served> {
  const at = (chosen: number): Promise<string> => app.listen({ host: LOOPBACK, port: chosen });
  try {
    const address = await (port === undefined ? at(USUAL_PORT).catch(() => at(0)) : at(port));
    return { url: `${address}/`, close: () => app.close() };
  } catch (error) {
    await app.close();
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "EADDRINUSE" && code !== "EACCES") throw error;
    const cause = code === "EADDRINUSE" ? "is in use by another program" : "needs privileges that this user lacks";
    throw new PortError(`Port ${port} ${cause}. Choose another with --port, or --port 0 for any free one.`);
  }
}

export function figuresOf(analysis: Analysis | undefined): CycleFigures | undefined {
  if (!analysis) return undefined;
  const { cycleTime, lowerBound, bottleneck, utilisation } = analysis;
  return { cycleTime, lowerBound, bottleneck, utilisation };
}
