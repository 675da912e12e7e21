// Serves the panel of a running cell: its status, its commands, and the stream behind the picture.
import fastifyWebsocket from "@fastify/websocket";
import type { FastifyInstance } from "fastify";
import { COMMANDS, type Controller } from "../control/api.ts";
import type { Scene } from "../model/scene.ts";
import { addPage, createApp, figuresOf, listen, type Served } from "./http.ts";
import type { LiveSetup } from "./protocol.ts";
import { type Source, Stream } from "./stream.ts";

export interface LiveOptions extends Source {
  scene: Scene;
  simulated: boolean;
  /** Absent, 4410 or else any free port; 0, any free port. One that is taken rejects with a `PortError`. */
  port?: number;
}

export async function serveCell(options: LiveOptions): Promise<Served> {
  const { scene, simulated, controller, analysis, port } = options;
  const app = createApp();
  const stream = new Stream(options);
  const setup: LiveSetup = { mode: "live", run: stream.run, scene, simulated, figures: figuresOf(analysis) };
  // Before the checks, so that the plugin also closes the socket of an upgrade that they refuse.
  await app.register(fastifyWebsocket, { options: { maxPayload: 1024 }, preClose: () => stream.close() });
  await addPage(app);
  app.get("/api/setup", () => setup);
  app.get("/api/status", () => ({ ...controller.status(), simulated }));
  app.get("/api/stream", { websocket: true }, (page) => stream.add(page));
  addCommands(app, controller);
  return listen(app, port);
}

function addCommands(app: FastifyInstance, controller: Controller): void {
  app.post<{ Body: { command?: unknown } | null | undefined }>("/api/commands", (request, reply) => {
    const asked = request.body?.command;
    const command = COMMANDS.find((name) => typeof asked === "string" && name === asked.toLowerCase());
    if (!command) {
      return reply.code(400).send({ error: `Send JSON whose "command" is one of: ${COMMANDS.join(", ")}.` });
    }
    if (controller.command(command)) return controller.status();
    const { state, commands } = controller.status();
    const instead = commands.length > 0 ? `It accepts: ${commands.join(", ")}.` : "Wait for it to finish.";
    return reply.code(409).send({ error: `The cell is ${state}, and refuses ${command}. ${instead}`, state, commands });
  });
}
