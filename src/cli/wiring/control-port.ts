// The emulator's own HTTP port: to look at its world, spoil its links, and press its buttons.
import { z } from "zod";
import { suggest } from "../../model/problem.ts";
import { createApp, listen, type Served } from "../../server/http.ts";
import type { Emulation } from "./emulation.ts";
import { inspect } from "./world-report.ts";

const link = z.string();
const seconds = z.number().min(0).max(600);
const reply = { link, count: z.int().min(1).optional(), unit: z.int().min(0).max(255).optional() };
const faultRequest = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("delay"), seconds, ...reply }),
  z.strictObject({ type: z.literal("duplicate"), after: seconds.optional(), ...reply }),
  z.strictObject({ type: z.literal("split"), size: z.int().min(1).optional(), ...reply }),
  z.strictObject({ type: z.literal("silence"), ...reply }),
  z.strictObject({ type: z.literal("bad-crc"), ...reply }),
  z.strictObject({ type: z.enum(["heal", "restart", "reset", "unplug", "plug"]), link }),
]);
const wireRequest = z.strictObject({ name: z.string(), value: z.boolean() });
const takeOutRequest = z.strictObject({ where: z.string() });

export function serveControl(emulation: Emulation): Promise<Served> {
  const { host, links, signals } = emulation;
  const app = createApp();
  // It has no page, so a request that names an origin comes from some other site in a browser.
  app.addHook("onRequest", async ({ headers, socket }) => {
    const ours = ["127.0.0.1", "localhost"].map((name) => `${name}:${socket.localPort}`);
    if (headers.origin !== undefined) refuse(403, "This port does not answer web pages.");
    if (!ours.includes(headers.host?.toLowerCase() ?? "")) refuse(403, `This port answers only as ${ours[0]}.`);
    host.sync();
  });
  app.get("/world", () => inspect(emulation));
  app.post("/faults", ({ body }) => {
    const { link: name, ...fault } = parse(faultRequest, body);
    const served =
      links.get(name) ?? refuse(404, `There is no link "${name}". ${suggest(name, [...links.keys()], "")}`);
    served.inject(fault);
    return inspect(emulation);
  });
  app.post("/wires", ({ body }) => {
    const { name, value } = parse(wireRequest, body);
    if (!signals.includes(name)) refuse(404, `There is no signal "${name}". ${suggest(name, signals, "")}`);
    const { world, wires } = host;
    if (world.flags.has(name)) world.flags.set(name, value);
    else if (world.sensor(name) === undefined) wires.set(name, value);
    else refuse(409, `"${name}" is a sensor, and only its beam sets it.`);
    return inspect(emulation);
  });
  app.post("/take-out", ({ body }) => {
    const { where } = parse(takeOutRequest, body);
    const { arms, stations, conveyors } = host.world.scene.cell;
    const places = [...arms, ...stations, ...conveyors].map(({ name }) => name);
    if (!places.includes(where)) refuse(404, `There is no arm or station "${where}". ${suggest(where, places, "")}`);
    host.world.takeOut(where);
    return inspect(emulation);
  });
  return listen(app, { port: 0 });
}

function parse<T>(schema: z.ZodType<T>, body: unknown): T {
  const { data, error } = schema.safeParse(body);
  return error ? refuse(400, z.prettifyError(error)) : data;
}

function refuse(statusCode: number, message: string): never {
  throw Object.assign(new Error(message), { statusCode });
}
