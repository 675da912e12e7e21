// `probe`: reads every device, and moves nothing.
import { Command } from "commander";
import type { Readings } from "../../drivers/driver.ts";
import { DeviceFault } from "../control/ports.ts";
import { realClock } from "../control/real-clock.ts";
import { EXIT, plural, printResult } from "./output.ts";
import { addLinkOptions, type LinkOptions, openTrace } from "./wiring/options.ts";

interface Probed {
  name: string;
  driver: string;
  link: string | null;
  ok: boolean;
  readings?: Readings;
  fault?: { code: string; message: string; remedy: string };
}

export const probe = addLinkOptions(new Command("probe"))
  .description("read every device, and move nothing")
  .argument("<cell>", "a folder with cell.yaml and parts/")
  .option("--json", "print the result as one JSON object")
  .action(async (folder: string, options: LinkOptions & { json?: boolean }) => {
    const { loadWiredCell } = await import("./wiring/load.ts");
    const { applyConnections } = await import("./wiring/connections.ts");
    const { Hardware } = await import("./wiring/hardware.ts");
    const connected = applyConnections(await loadWiredCell(folder), options.connections);
    const trace = openTrace(options.trace);
    const hardware = new Hardware(connected, realClock(connected.emulated?.speed), trace?.trace);
    const results = await hardware.probe();
    await hardware.close();
    trace?.close();

    const devices = connected.devices.map(({ name, driverName, wiring }): Probed => {
      const result = results.get(name);
      const common = { name, driver: driverName, link: wiring.link?.name ?? null };
      if (!(result instanceof DeviceFault)) return { ...common, ok: true, readings: result ?? {} };
      return { ...common, ok: false, fault: { code: result.code, message: result.message, remedy: result.remedy } };
    });
    printResult(options.json, { devices, emulated: connected.emulated !== undefined }, table(devices));
    process.exitCode = devices.every(({ ok }) => ok) ? EXIT.done : EXIT.no;
  });

/** The readings of one device are wrapped at this many characters. */
const READINGS_WIDTH = 70;

function table(devices: Probed[]): string {
  const rows = [
    ["Device", "Driver", "Link", "", "Readings"],
    ...devices.flatMap(({ name, driver, link, ok, readings = {}, fault }) => {
      const [first = "", ...rest] = fault ? [`${fault.code}: ${fault.message}`, fault.remedy] : wrap(readings);
      return [[name, driver, link ?? "-", ok ? "ok" : "FAULT", first], ...rest.map((line) => ["", "", "", "", line])];
    }),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row) => row.map((text, column) => text.padEnd(widths[column])).join("  "));
  const failed = devices.filter(({ ok }) => !ok).length;
  const total = plural(devices.length, "device");
  // What a device sends never reaches the terminal as control characters.
  const plain = lines.map((line) => line.replace(/\p{Cc}/gu, ".").trimEnd());
  return [...plain, failed > 0 ? `${failed} of ${total} failed.` : `Read ${total}.`].join("\n");
}

function wrap(readings: Readings): string[] {
  const lines: string[] = [];
  for (const [key, value] of Object.entries(readings)) {
    const text = `${key}: ${Array.isArray(value) ? value.join(" ") : value}`;
    const joined = `${lines.at(-1)}; ${text}`;
    if (lines.length > 0 && joined.length <= READINGS_WIDTH) lines[lines.length - 1] = joined;
    else lines.push(text);
  }
  return lines;
}
