// Serves the teach pendant, behind the same checks as the panel. All but looking and stopping is the programmer's.
import fastifyWebsocket from "@fastify/websocket";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { perform, upload } from "../../teach/commands.ts";
import { Refused } from "../../teach/refused.ts";
import { COMMAND } from "../../teach/requests.ts";
import type { Session } from "../../teach/session.ts";
import { Gate } from "../access/gate.ts";
import { signature } from "../access/ownership.ts";
import type { Tokens } from "../access/tokens.ts";
import { addControl } from "../commands.ts";
import { addPage, createApp, HttpError, listen, type Served, ServeError, type Site } from "../http.ts";
import type { Log } from "../log.ts";
import { parsed } from "../requests.ts";
import type { TeachSetup } from "./protocol.ts";
import { TeachStream } from "./stream.ts";

export interface PendantOptions extends Site {
  session: Session;
  simulated: boolean;
  tokens: Tokens;
  log?: Log;
}

const COMMAND_BYTES = 2 ** 20;
const MESH_BYTES = 64 * 2 ** 20;
const UPLOAD = z.object({ operation: z.string(), file: z.string() });

/** The address carries the programmer's token. */
export async function servePendant(options: PendantOptions): Promise<Served> {
  const { session, simulated, tokens, log = () => {} } = options;
  if (!tokens.programmer) throw new ServeError('There is no "programmer" token, and teaching needs one.');
  const app = createApp(options);
  const gate = new Gate(tokens, log);
  const stream = new TeachStream(session, gate.ownership, log);
  const setup: TeachSetup = { mode: "teach", simulated };
  await app.register(fastifyWebsocket, { options: { maxPayload: 4096 }, preClose: () => stream.close() });
  await addPage(app, options);
  gate.guard(app);
  app.addContentTypeParser("application/octet-stream", { parseAs: "buffer" }, (_request, body, done) =>
    done(null, body),
  );

  /** Before the body is read. */
  async function onRequest(request: FastifyRequest): Promise<void> {
    gate.count(request);
    gate.ownership.admit(gate.signedIn(request, "programmer"));
  }

  async function logged<T>(request: FastifyRequest, what: string, work: (who: string) => T | Promise<T>): Promise<T> {
    const who = signature(gate.signedIn(request, "programmer"));
    try {
      const answer = await work(who);
      log({ event: "action", message: `${who}: ${what}.`, who });
      return answer;
    } catch (error) {
      throw error instanceof Refused ? new HttpError(409, error.message) : error;
    }
  }

  app.get("/api/setup", () => setup);
  app.get("/api/stream", { websocket: true }, (socket, request) => stream.add(socket, gate.clientOf(request)));
  app.post("/api/teach/commands", { onRequest, bodyLimit: COMMAND_BYTES }, (request) => {
    const command = parsed(COMMAND, request.body);
    return logged(request, command.type, async (who) => ({
      ...(await perform(session, command, who)),
      edition: session.edition,
    }));
  });
  app.put("/api/teach/mesh", { onRequest, bodyLimit: MESH_BYTES }, async (request) => {
    const [{ operation, file }, { body }] = [parsed(UPLOAD, request.query), request];
    if (!Buffer.isBuffer(body)) throw new HttpError(400, "Send the mesh's bytes as application/octet-stream.");
    await logged(request, "upload", () => upload(session, operation, file, body));
    return {};
  });
  addControl(app, gate);
  const { url, close } = await listen(app, options);
  return { url: `${url}?token=${tokens.programmer}`, close };
}
