// What a user meets while wiring a cell: mistakes in its files, `probe`, `emulate`, and a driver of their own.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { applyConnections } from "../../src/cli/wiring/connections.ts";
import { loadWiredCell } from "../../src/cli/wiring/load.ts";
import { editedCell } from "../support/cells.ts";
import { cellwright, ROOT, scratchFolder } from "../support/cli.ts";
import { patientCell, startEmulator } from "../support/emulated.ts";

const BENCH = join(ROOT, "cells/bench");

describe("a cell's wiring", () => {
  it.for([
    ["driver: relay-belt", "driver: relay-blet", 'Did you mean "relay-belt"'],
    ["link: teensy", "link: field-bus", 'The ar4 driver cannot use "field-bus"'],
    ["/dev/ttyUSB1", "/dev/ttyUSB0", "both lead to /dev/ttyUSB0"],
    ["run: infeed-run", "run: infeed-eye", 'needs the output "infeed-eye", which is one of the inputs'],
    ["run: infeed-run", "run: press-start", 'The output "press-start" is written by both'],
    [/ {2}press: \{ driver.*\n/, "", 'No device serves the machine "press"'],
    [/ {6}guard-closed: .*\n/, "", 'This guard needs the input "guard-closed"'],
    [/ {4}watchdog: .*\n/, "", "Its outputs stay on if the controller dies"],
    ["{ coil: 2 }", "{ coil: 1 }", "is at this address too"],
    ["driver: handshake", "driver: ./absent.mjs", "The driver ./absent.mjs cannot be read"],
  ] as const)("with %s made %j is refused, with its place", async ([from, to, complaint]) => {
    const { message } = await loadWiredCell(editedCell(BENCH, { "cell.yaml": [[from, to]] })).catch((error) => error);
    expect(message).toMatch(/cell\.yaml:\d+:\d+: error: /);
    expect(message).toContain(complaint);
  });

  it("takes from a connections file only where links lead, and never mixes hardware with an emulator", async () => {
    const wired = await loadWiredCell(BENCH);
    const file = join(scratchFolder(), "connections.json");
    const apply = (content: object) => {
      writeFileSync(file, JSON.stringify({ version: 1, ...content }));
      return applyConnections(wired, file).links;
    };
    const links = { "field-bus": { host: "127.0.0.1", port: 4001 } };
    expect(apply({ links }).get("field-bus")).toMatchObject({ type: "modbus-rtu", baud: 115200, port: 4001 });
    expect(apply({ links }).get("teensy")).toEqual(wired.links.get("teensy"));
    expect(() => apply({ links, emulated: { speed: 1, control: "" } })).toThrow('does not serve the link "teensy"');
    expect(() => apply({ links: { tensy: { path: "x" } } })).toThrow('Did you mean "teensy"');
  });
});

function withOwnPress(settings = "timeout: 20") {
  const cell = editedCell(patientCell("bench"), {
    "cell.yaml": [
      [/^links:\n/m, "links:\n  press-port: { type: serial, path: no-such-port, connectTimeout: 20 }\n"],
      [/\{\s*driver: handshake[^}]*\}/, `{ driver: ./press.mjs, link: press-port, ${settings} }`],
    ],
  });
  copyFileSync(join(ROOT, "test/drivers/own/line-press.mjs"), join(cell, "press.mjs"));
  return cell;
}

describe("probe", () => {
  it("reads every device, one of the user's own too, writes to none, and names one that it cannot reach", async () => {
    const emulator = await startEmulator(withOwnPress(), 10);
    const trace = join(scratchFolder(), "trace.txt");
    const probe = (...more: string[]) =>
      cellwright("probe", emulator.cell, "--connections", emulator.connections, ...more);
    await emulator.ask("wires", { name: "guard-closed", value: false });
    await emulator.ask("faults", { link: "field-bus", type: "split", count: 5 });
    const { status, stdout, stderr } = await probe("--json", "--trace", trace);
    expect(status, stderr + stdout).toBe(0);
    expect(JSON.parse(stdout).devices).toMatchObject([
      { name: "arm", readings: { model: "mk3", homed: "no" } },
      { name: "gripper", readings: { firmware: "0.1.0" } },
      { name: "infeed", readings: { output: false } },
      { name: "press", driver: "./press.mjs", readings: { state: "ready" } },
      { name: "io", readings: { "e-stop-ok": true, "guard-closed": false } },
    ]);
    const traced = readFileSync(trace, "utf8");
    expect(new Set(traced.match(/(?<=field-bus > 01 )../g))).toEqual(new Set(["01", "02"]));
    expect(traced.match(/(?<=(teensy|nano) > .*\|\.?)[A-Z]{2}/g)?.sort()).toEqual(["JF", "JP", "SP", "ST", "ST"]);

    const connections = JSON.parse(readFileSync(emulator.connections, "utf8"));
    connections.links["press-port"] = { path: join(emulator.cell, "no-such-port") };
    writeFileSync(emulator.connections, JSON.stringify(connections));
    const missing = await probe();
    expect([missing.status, missing.stdout]).toEqual([1, expect.stringMatching(/press .* FAULT +port-missing: /)]);
    expect(missing.stdout).toContain("1 of 5 devices failed.");
    await expect(emulator.ask("faults", { link: "teensie", type: "unplug" })).rejects.toThrow(/^404.*"teensy"/);
    await expect(emulator.ask("faults", { link: "teensy", type: "delay" })).rejects.toThrow(/^400/);
    await expect(emulator.ask("wires", { name: "infeed-eye", value: true })).rejects.toThrow(/^409/);
  });

  it("holds a user's driver to its own schema, and names a module that does not load", async () => {
    const [misspelt, broken] = [withOwnPress("timout: 1"), withOwnPress()];
    writeFileSync(join(broken, "press.mjs"), "export default {");
    const results = await Promise.all([cellwright("probe", misspelt), cellwright("probe", broken)]);
    expect(results).toMatchObject([
      { status: 2, stderr: expect.stringMatching(/cell\.yaml:\d+:\d+: error: .*timout/) },
      { status: 2, stderr: expect.stringContaining("./press.mjs cannot be loaded: SyntaxError") },
    ]);
    for (const { stderr } of results) expect(stderr).not.toMatch(/^\s+at /m);
  });
});
