// The connections file: where a cell's links lead on this computer, in place of what cell.yaml says.
import { z } from "zod";
import { type LinkSettings, linkSettings } from "../../../drivers/transports/settings.ts";
import { formatProblem, hasErrors } from "../../model/problem.ts";
import { named } from "../../model/schema/common.ts";
import { SourceFile } from "../../model/source-file.ts";
import { checkReference, validate, validateAt } from "../../model/validate.ts";
import { readInput } from "../files.ts";
import { UsageError } from "../output.ts";
import type { WiredCell } from "./load.ts";

export const CONNECTIONS_VERSION = 1;
export const SPEEDS = [0.1, 50] as const;

const { path, serialNumber, host, port } = linkSettings.shape;
const connectionsFile = z.strictObject({
  version: z.literal(CONNECTIONS_VERSION),
  emulated: z.strictObject({ speed: z.number().min(SPEEDS[0]).max(SPEEDS[1]), control: z.string() }).optional(),
  links: named(z.strictObject({ path, serialNumber, host, port })),
});
export type Connections = z.infer<typeof connectionsFile>;

export interface ConnectedCell extends WiredCell {
  /** Absent for real hardware. */
  emulated?: Connections["emulated"];
}

const AGAIN = "Use the file that `emulate` wrote for this cell, as it wrote it.";

export function applyConnections(wired: WiredCell, file: string | undefined): ConnectedCell {
  if (file === undefined) return wired;
  try {
    JSON.parse(readInput(file));
  } catch (error) {
    throw error instanceof SyntaxError ? new UsageError(`${file}: this is not valid JSON: ${error.message}`) : error;
  }
  const source = new SourceFile(file);
  const readable = validate(source, connectionsFile, CONNECTIONS_VERSION);
  const connections = readable ? connectionsFile.safeParse(source.data).data : undefined;
  const links = connections && redirect(source, wired.links, connections);
  if (!links || hasErrors(source.problems)) throw new UsageError(source.problems.map(formatProblem).join("\n"));
  return { ...wired, links, emulated: connections.emulated };
}

function redirect(
  source: SourceFile,
  written: ReadonlyMap<string, LinkSettings>,
  { links: places, emulated }: Connections,
): Map<string, LinkSettings> {
  const links = new Map(written);
  for (const [name, place] of Object.entries(places)) {
    const at = ["links", name];
    const link = checkReference(source, at, "link", name, [...written.keys()]) && written.get(name);
    if (!link) continue;
    const { path: _path, serialNumber: _serialNumber, host: _host, port: _port, ...line } = link;
    // An emulator's line has no adapter to echo.
    links.set(name, validateAt(source, at, linkSettings, { ...line, echo: line.echo && !emulated, ...place }) ?? link);
    if (emulated && place.path === undefined && place.host !== "127.0.0.1") {
      source.error(at, `The link "${name}" does not lead to an emulator on this computer.`, AGAIN);
    }
  }
  // Real hardware must never be driven by an emulator's sensors, nor at its speed.
  for (const name of emulated ? written.keys() : []) {
    if (!Object.hasOwn(places, name)) source.error(["links"], `The emulator does not serve the link "${name}".`, AGAIN);
  }
  return links;
}
