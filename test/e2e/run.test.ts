import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { openForReading } from "../../src/control/journal/database.ts";
import { GEARBOX } from "../support/cells.ts";
import { BINARY, cellwright, scratchFolder } from "../support/cli.ts";

const run = (state: string, speed: number) => [
  "run",
  GEARBOX,
  "--sim",
  "--speed",
  `${speed}`,
  "--port",
  "0",
  "--state",
  state,
  "--json",
];

function launch(args: string[]) {
  const child = spawn(process.execPath, [BINARY, ...args]);
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (text) => (output[stream] += text));
  onTestFinished(() => child.kill("SIGKILL"));
  const says = (text: string) => vi.waitFor(() => expect(output.stderr).toContain(text), { timeout: 100_000 });
  return { child, output, says, ended: once(child, "close") };
}

function query(state: string, sql: string) {
  const database = openForReading(state);
  const rows = database.prepare(sql).all().map(Object.values);
  database.close();
  return rows;
}

describe("run --sim", () => {
  it("makes a controlled stop on SIGTERM, and the next run finishes the order", () => stopsOn("SIGTERM"));
  it("does the same on SIGINT", { tags: ["long"] }, () => stopsOn("SIGINT"));

  async function stopsOn(signal: NodeJS.Signals) {
    const state = scratchFolder();
    const first = launch([...run(state, 50), "--count", "5", "--start"]);
    await first.says("Execute: 1 of 5");
    first.child.kill(signal);
    expect(await first.ended).toEqual([1, null]);
    expect(JSON.parse(first.output.stdout)).toMatchObject({ state: "Stopped", alarms: [] });
    expect(query(state, "SELECT state FROM states ORDER BY id DESC LIMIT 2")).toEqual([["Stopped"], ["Stopping"]]);

    const { status, stdout, stderr } = await cellwright(...run(state, 200), "--count", "5", "--start");
    expect(stderr).toContain("Going on with order 1");
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { completed: 5, state: "Complete" }]);
    expect(query(state, "SELECT count(*) FROM parts WHERE status = 'good'")).toEqual([[5]]);
  }

  it("moves nothing without Start, and keeps a second controller off its journal", async () => {
    const state = scratchFolder();
    const first = launch(run(state, 200));
    await first.says("The panel is at");
    expect(await cellwright(...run(state, 1))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("another controller"),
    });
    first.child.kill("SIGTERM");
    expect(await first.ended).toEqual([0, null]);
    expect(query(state, "SELECT count(*) FROM steps")).toEqual([[0]]);
    const real = await cellwright("run", GEARBOX, "--state", state);
    expect(real).toMatchObject({ status: 2, stderr: expect.stringContaining("the journal of a simulation") });
  });

  it("ends with status 1 when a collision aborts it", async () => {
    const { status, stdout } = await cellwright(...run(scratchFolder(), 200), "--start", "--fault", "occupied:press");
    expect([status, JSON.parse(stdout)]).toMatchObject([1, { state: "Aborted", completed: 0 }]);
  });
});
