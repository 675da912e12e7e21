import { once } from "node:events";
import { describe, expect, it } from "vitest";
import { ServeError } from "../../src/server/http.ts";
import { eventually } from "../support/browser.ts";
import { incident, NO_DEVICES, SCENE, serveStandIn, step } from "./stand-in.ts";

const post = (ask, body, headers = {}) => ask("/api/commands", { as: "operator", body, headers });

describe("the live server", () => {
  it("serves the page under a content policy, and the cell's scene and status", async () => {
    const { url, ask } = await serveStandIn();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=operator-\d+$/);
    const page = await fetch(url);
    expect(await page.text()).toContain("<title>Cellwright</title>");
    expect(page.headers.get("content-security-policy")).toContain("default-src 'self'");
    const setup = await (await ask("/api/setup")).json();
    expect(setup).toMatchObject({ mode: "live", simulated: true, scene: JSON.parse(JSON.stringify(SCENE)) });
    expect(await (await ask("/api/status")).json()).toMatchObject({ state: "Stopped", good: 0, scrapped: 0 });
    expect((await ask("/api/nothing")).status).toBe(404);
  });

  it("passes on a command in any letter case, and says what the state accepts when it refuses one", async () => {
    const { ask, cell } = await serveStandIn();
    expect((await post(ask, '{"command":"Reset"}')).status).toBe(200);
    const refused = await post(ask, '{"command":"start"}');
    expect(refused.status).toBe(409);
    expect((await refused.json()).error).toBe("The cell is Stopped, and refuses start. It accepts: reset, abort.");
    expect(cell.obeyed).toEqual(["reset"]);
  });

  it("answers a bad body with a reason, and commands nothing", async () => {
    const { ask, cell } = await serveStandIn();
    const bodies = ["", "{", "null", "7", '"reset"', "[]", "{}", '{"command":["reset"]}', '{"command":"dance"}'];
    for (const body of bodies) {
      const response = await post(ask, body);
      expect([body, response.status, typeof (await response.json()).error]).toEqual([body, 400, "string"]);
    }
    expect((await post(ask, JSON.stringify({ command: "reset", padding: "x".repeat(2000) }))).status).toBe(413);
    expect((await post(ask, '{"command":"reset"}', { "content-type": "text/plain" })).status).toBe(400);
    expect(cell.obeyed).toEqual([]);
  });

  it("passes on an action, and the reason for refusing one", async () => {
    const { ask, cell } = await serveStandIn();
    const act = async (body) => {
      const response = await ask("/api/actions", { as: "operator", body });
      return [response.status, (await response.json()).error];
    };
    expect(await act({ type: "override", percent: 50 })).toEqual([200, undefined]);
    expect(await act({ type: "override", percent: 500 })).toEqual([400, expect.stringMatching(/^percent: /)]);
    expect(await act({ type: "restock", tray: "covers", cuont: 1 })).toEqual([400, expect.stringContaining("cuont")]);
    expect(await act({ type: "cancel-order", id: 10 })).toEqual([409, "There is no such order."]);
    expect(cell.actions).toEqual([{ type: "override", percent: 50 }]);
  });

  it("reports a device that fails or never answers as unknown, and asks it only once", async () => {
    let asked = 0;
    const machines = new Map([
      ["mute", { read: () => new Promise(() => asked++) }],
      ["broken", { read: () => Promise.reject(new Error("The link is down.")) }],
      ["press", { read: async () => ({ state: "busy" }) }],
    ]);
    const { ask } = await serveStandIn({ devices: { ...NO_DEVICES, machines } });
    await eventually(async () => (await (await ask("/api/devices")).json()).devices).toEqual([
      { name: "mute", kind: "machine", state: "unknown", problem: "It has not answered." },
      { name: "broken", kind: "machine", state: "unknown", problem: "The link is down." },
      { name: "press", kind: "machine", state: "busy" },
    ]);
    await Promise.all([1, 2, 3].map(() => ask("/api/devices")));
    expect(asked).toBe(1);
  });

  it("says that a port is taken, and what to do", async () => {
    const { port } = await serveStandIn();
    const error = await serveStandIn({ port }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ServeError);
    expect(error.message).toContain(`Port ${port} is in use`);
  });
});

describe("the stream", () => {
  it("gives a late page a bounded history, and then frames, steps and incidents as they come", async () => {
    const figures = { cycleTime: 20, lowerBound: 19, bottleneck: "left", utilisation: [] };
    const { watch, cell } = await serveStandIn({ analysis: { ...figures, critical: ({ id }) => id === 600 } });
    for (let id = 0; id < 600; id++) for (const type of ["step-started", "step-done"]) cell.emit(type, step(id));
    const { messages, all } = watch();
    await eventually(() => messages.slice(0, 6).map(({ type }) => type)).toEqual([
      "hello",
      "session",
      "status",
      "incidents",
      "beat",
      expect.stringMatching(/frame|beat/),
    ]);
    expect(messages[0].bars.map(({ label }) => label)).toEqual(
      Array.from({ length: 500 }, (_, i) => `step ${100 + i}`),
    );

    cell.time = 5;
    cell.emit("step-started", step(600));
    cell.time = 7;
    cell.become({ state: "Aborted" });
    cell.incidents.push(...Array.from({ length: 70 }, (_, i) => incident(i)));
    await eventually(() => all("incidents").at(-1).total).toBe(70);
    expect(all("incidents").at(-1).latest).toEqual(cell.incidents.slice(-50));
    expect(all("bar").at(-1).bar).toMatchObject({ start: 5, end: 7, interrupted: true, critical: true });
    expect(all("frame").at(-1)).toMatchObject({ time: 7, frame: { belts: [1.4, 1.4] } });
  });

  it("cuts off a page that does not read, and goes on serving", async () => {
    const { ask, watch, cell } = await serveStandIn();
    const { socket, all } = watch();
    await once(socket, "open");
    socket.pause();
    const closed = once(socket, "close");
    const label = "x".repeat(100_000);
    for (let id = 0; id < 400; id++) cell.emit("step-started", step(id, { label }));
    await eventually(async () => (await ask("/metrics")).text()).toContain("cellwright_stream_clients 0");
    socket.resume();
    expect((await closed)[0]).toBe(1006);
    expect(all("bar").length).toBeLessThan(400);
    expect((await ask("/api/status")).status).toBe(200);
  });

  it("tells its pages when it ends on purpose, and lets go of the controller", async () => {
    const { watch, cell, close } = await serveStandIn();
    const { socket } = watch();
    await once(socket, "open");
    const [[code]] = await Promise.all([once(socket, "close"), close()]);
    expect(code).toBe(1001);
    expect(cell.listeners.size).toBe(0);
  });
});
