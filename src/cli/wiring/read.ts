// Reads `links`, `devices` and `interlocks` from cell.yaml, each device by its driver's own schema.
import { z } from "zod";
import type { Driver, Wiring } from "../../../drivers/driver.ts";
import { DRIVERS } from "../../../drivers/index.ts";
import { type LinkSettings, linkSettings } from "../../../drivers/transports/settings.ts";
import type { Devices } from "../../control/ports.ts";
import type { Cell } from "../../model/cell.ts";
import type { LoadedCell } from "../../model/load.ts";
import { suggest } from "../../model/problem.ts";
import type { SourceFile } from "../../model/source-file.ts";
import { isRecord, section, validateAt } from "../../model/validate.ts";
import { checkCoverage } from "./coverage.ts";
import { checkLinks } from "./links.ts";
import { type DriverModule, findModule, MODULE_PATH } from "./modules.ts";

export interface WiredDevice {
  name: string;
  /** As written: a built-in driver's name, or the path of a module. */
  driverName: string;
  driver: Driver;
  settings: unknown;
  wiring: Wiring;
}

/** Only the entries that are sound. It is whole only if cell.yaml has no errors and nothing is `unchecked`. */
export interface CellWiring {
  links: Map<string, LinkSettings>;
  devices: WiredDevice[];
  interlocks: Devices["interlocks"];
  /** The devices whose drivers are modules that have not been loaded. */
  unchecked: string[];
}

export const interlockKind = z.enum(["e-stop", "guard"]);
const deviceEntry = z.looseObject({ driver: z.string() });

/** Adds every fault to the file's problems. Runs no code of the user's but what is in `modules`, by path as written. */
export function readWiring(loaded: LoadedCell, modules: ReadonlyMap<string, DriverModule> = new Map()): CellWiring {
  const { source, cell } = loaded;
  const links = new Map(sound(source, "links", linkSettings));
  const interlocks = sound(source, "interlocks", interlockKind).map(([signal, kind]) => ({ signal, kind }));
  const wiring: CellWiring = { links, devices: [], interlocks, unchecked: [] };
  for (const [name, { driver: driverName, ...entry }] of sound(source, "devices", deviceEntry)) {
    const driver = Object.hasOwn(DRIVERS, driverName) ? DRIVERS[driverName] : modules.get(driverName)?.default;
    if (driver) {
      const settings = validateAt(source, ["devices", name], driver.settings, entry);
      const own = cell && settings !== undefined && wiringOf(source, name, driver, settings, cell);
      if (own) wiring.devices.push({ name, driverName, driver, settings, wiring: own });
    } else if (!MODULE_PATH.test(driverName)) reportUnknown(source, name, driverName);
    else if (findModule(source, name, driverName)) wiring.unchecked.push(name);
  }
  const wired = wiring.devices.map(({ name }) => name);
  const { entries } = section(source, "devices", z.unknown());
  const doubtful = new Map(entries.filter(([name]) => !wired.includes(name)));
  checkLinks(source, wiring, doubtful.size === 0 && entries.length > 0);
  if (cell && entries.length > 0) checkCoverage(loaded, cell, wiring, doubtful);
  return wiring;
}

function sound<T>(source: SourceFile, key: string, schema: z.ZodType<T>): [string, T][] {
  return section(source, key, z.unknown()).names.flatMap((name): [string, T][] => {
    const entry = validateAt(source, [key, name], schema);
    return entry === undefined ? [] : [[name, entry]];
  });
}

function wiringOf(source: SourceFile, name: string, driver: Driver, settings: unknown, cell: Cell): Wiring | undefined {
  try {
    const wiring = driver.wiring(settings, name, cell);
    if (!isRecord(wiring?.serves)) throw new Error("its wiring() returned no `serves`");
    for (const { message, remedy } of wiring.problems ?? []) source.error(["devices", name], message, remedy);
    return wiring;
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    source.error(["devices", name, "driver"], `The driver of "${name}" failed: ${cause}`, "Mend the driver.");
    return undefined;
  }
}

function reportUnknown(source: SourceFile, name: string, driver: string): void {
  const remedy = /[./\\]/.test(driver)
    ? "Give a module's path from the cell's folder, as in \"./my-driver.mjs\"."
    : suggest(driver, Object.keys(DRIVERS), "");
  source.error(["devices", name, "driver"], `There is no driver "${driver}".`, remedy);
}
