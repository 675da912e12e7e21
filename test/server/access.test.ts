// Who may do what. Every request goes to the test's own server on loopback, whatever its headers say.
import { once } from "node:events";
import { chmodSync, statSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Ownership } from "../../src/server/access/ownership.ts";
import { RateLimit } from "../../src/server/access/rate.ts";
import { loadTokens } from "../../src/server/access/tokens.ts";
import { eventually } from "../support/browser.ts";
import { scratchFolder } from "../support/cli.ts";
import { serveStandIn, TOKENS } from "./stand-in.ts";

const RESET = { command: "reset" };
const statusOf = async (response) => (await response).status;
const refusalOf = async ({ socket }) => (await once(socket, "error"))[0].message.slice(-3);

/** `fetch` will not send a Host of the caller's choosing. */
async function statusAs(origin, host, path = "/api/status") {
  const [response] = await once(get(origin + path, { headers: { host } }), "response");
  return response.resume().statusCode;
}

describe("access", () => {
  it("refuses every change without a token or with a wrong one, and logs no token", async () => {
    const entries = [];
    const { ask, watch, cell } = await serveStandIn({ log: (entry) => entries.push(entry) });
    const changes = [
      ["/api/commands", { body: RESET }],
      ["/api/commands", { body: { command: "abort" } }],
      ["/api/actions", { body: { type: "finish-and-empty" } }],
      ["/api/control", { body: {} }],
      ["/api/control", { method: "DELETE" }],
    ];
    for (const [path, request] of changes) {
      for (const as of [undefined, `${TOKENS.operator}0`])
        expect(await statusOf(ask(path, { ...request, as }))).toBe(401);
    }
    expect(await refusalOf(watch(`token=${TOKENS.operator}0`))).toBe("401");
    expect(cell.signatures).toEqual([]);
    expect(entries.filter(({ event }) => event === "refusal")).toHaveLength(11);
    expect(JSON.stringify(entries)).not.toContain(TOKENS.operator);
  });

  it("lets only the cell's own computer look without a token", async () => {
    const { ask, watch } = await serveStandIn();
    const headers = { "x-forwarded-for": "127.0.0.2" };
    for (const path of ["/api/status", "/api/setup", "/api/csv/parts", "/metrics"]) {
      const answers = [ask(path), ask(path, { headers }), ask(path, { headers, as: "viewer" })];
      expect(await Promise.all(answers.map(statusOf)), path).toEqual([200, 401, 200]);
    }
    expect(await refusalOf(watch("", { headers }))).toBe("401");
    expect(await statusOf(ask("/", { headers }))).toBe(200);
  });

  it("answers only to its own names", async () => {
    const { origin, port, watch } = await serveStandIn({ names: ["cell.test"] });
    expect(await statusAs(origin, `localhost:${port}`)).toBe(200);
    expect(await statusAs(origin, "cell.test")).toBe(401);
    expect(await statusAs(origin, "cell.test", `/api/status?token=${TOKENS.viewer}`)).toBe(200);
    for (const host of [`other.test:${port}`, "localhost.test", `127.0.0.1.test:${port}`]) {
      expect(await statusAs(origin, host, `/api/status?token=${TOKENS.operator}`)).toBe(403);
      expect(await refusalOf(watch("", { headers: { host } }))).toBe("403");
    }
  });

  it("takes commands and stream connections from its own page only, even with a token", async () => {
    const { ask, watch, origin: own, port, cell } = await serveStandIn();
    const reset = (origin) => statusOf(ask("/api/commands", { as: "operator", body: RESET, headers: { origin } }));
    for (const origin of ["http://other.test", "null", `https://127.0.0.1:${port}`, "http://127.0.0.1"]) {
      expect(await reset(origin)).toBe(403);
      expect(await refusalOf(watch(`token=${TOKENS.operator}`, { origin }))).toBe("403");
    }
    expect(cell.obeyed).toEqual([]);
    expect(await reset(own)).toBe(200);
    await once(watch("", { origin: own }).socket, "open");
  });

  it("has one owner of control, whom only an equal or higher role displaces, and lets any role stop", async () => {
    const { ask, watch, cell } = await serveStandIn();
    cell.become({ commands: ["reset", "stop", "abort"] });
    const post = (as, name, path, body) => statusOf(ask(`/api/${path}?client=${name}&name=${name}`, { as, body }));
    // With the stream open, control does not lapse however slow this machine is.
    const { all } = watch(`token=${TOKENS.operator}&client=ann`);
    watch(`token=${TOKENS.programmer}&client=pat`);
    expect(await post("viewer", "vi", "commands", RESET)).toBe(403);
    expect(await post("viewer", "vi", "actions", { type: "finish-and-empty" })).toBe(403);
    expect(await post("viewer", "vi", "control", { force: true })).toBe(403);
    expect(await post("operator", "ann", "commands", RESET)).toBe(200);
    expect(await post("operator", "bob", "commands", RESET)).toBe(423);
    expect(await post("programmer", "pat", "actions", { type: "finish-and-empty" })).toBe(423);
    expect(await statusOf(ask("/api/commands", { as: "operator", body: RESET }))).toBe(423);
    expect(await post("operator", "bob", "commands", { command: "stop" })).toBe(200);
    expect(await post("viewer", "vi", "commands", { command: "abort" })).toBe(200);
    expect(cell.signatures).toEqual(["ann (operator)", "bob (operator)", "vi (viewer)"]);

    expect(await post("programmer", "pat", "control", {})).toBe(423);
    expect(await post("programmer", "pat", "control", { force: true })).toBe(200);
    expect(await post("operator", "ann", "control", { force: true })).toBe(423);
    await eventually(() => all("session").at(-1)?.session.owner).toEqual({
      name: "pat",
      role: "programmer",
      you: false,
    });
    await ask("/api/control?client=pat", { as: "programmer", method: "DELETE" });
    expect(await post("operator", "bob", "commands", RESET)).toBe(200);
  });

  it("lets control lapse when its owner falls silent", () => {
    let now = 0;
    const ownership = new Ownership(
      () => now,
      () => {},
    );
    const [ann, bob] = ["ann", "bob"].map((key) => ({ key, name: key, role: "operator", nameless: false }));
    ownership.admit(ann);
    now = 9;
    ownership.heardFrom(ann);
    now = 18;
    expect(() => ownership.admit(bob)).toThrow("ann (operator) has control");
    now = 20;
    ownership.admit(bob);
    expect(ownership.sessionOf(bob).owner.you).toBe(true);
  });

  it("refuses a burst of commands past the limit, but never a stop", async () => {
    const { ask, cell } = await serveStandIn();
    const frozen = vi.spyOn(performance, "now").mockReturnValue(performance.now());
    onTestFinished(() => frozen.mockRestore());
    const statuses = [];
    for (let i = 0; i < 62; i++) statuses.push(await statusOf(ask("/api/commands", { as: "operator", body: RESET })));
    expect(statuses).toEqual([...Array(60).fill(200), 429, 429]);
    expect(await statusOf(ask("/api/commands", { as: "operator", body: { command: "abort" } }))).toBe(200);
    expect(cell.obeyed).toHaveLength(61);
  });

  it("counts each client's rate apart, and forgets it with time", () => {
    const limit = new RateLimit(1, 2);
    const bookings = [
      ["a", 0],
      ["a", 0],
      ["a", 0],
      ["b", 0],
      ["a", 1],
      ["a", 1],
      ["a", 1, 1],
    ];
    expect(bookings.map((booking) => limit.book(...booking))).toEqual([0, 0, undefined, 0, 0, undefined, 0.5]);
  });
});

describe("tokens", () => {
  it("are made once, for the owner's eyes only, and the environment overrides them", () => {
    const state = scratchFolder();
    const made = loadTokens(state);
    expect(new Set(Object.values(made)).size).toBe(3);
    expect(statSync(join(state, "tokens.json")).mode & 0o777).toBe(0o600);
    const again = loadTokens(state, undefined, { CELLWRIGHT_VIEWER_TOKEN: TOKENS.viewer });
    expect(again).toEqual({ ...made, viewer: TOKENS.viewer });
  });

  it.each([
    [JSON.stringify(TOKENS), 0o644, "chmod 600"],
    ['{"operator": "short"}', 0o600, "operator: a token is 16"],
    [JSON.stringify({ ...TOKENS, viewer: TOKENS.operator }), 0o600, "the same token"],
    [JSON.stringify({ viewer: TOKENS.viewer }), 0o600, 'no "operator"'],
    ["null", 0o600, "write it as"],
  ])("are refused from a file of %s", (text, mode, cause) => {
    const file = join(scratchFolder(), "mine.json");
    writeFileSync(file, text);
    chmodSync(file, mode);
    expect(() => loadTokens(scratchFolder(), file)).toThrow(cause);
  });
});
