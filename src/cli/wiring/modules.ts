// Drivers that users write themselves. Loading one runs its code, so only the commands that use devices do it.
import { statSync } from "node:fs";
import { register } from "node:module";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { z } from "zod";
import type { Driver } from "../../../drivers/driver.ts";
import type { Emulator, EmulatorContext } from "../../../sim/emulators/emulator.ts";
import type { SourceFile } from "../../model/source-file.ts";
import { describeFileError } from "../../model/text-file.ts";
import { section } from "../../model/validate.ts";

export interface DriverModule {
  default: Driver;
  emulator?: (settings: unknown, context: Omit<EmulatorContext, "world">) => Emulator;
}

export const MODULE_PATH = /^\.\.?\/.*\.m?js$/;

const CONTRACT = "Export, as its default, an object with `settings` (a zod schema), `wiring` and `create`.";

/** The module's file. That there is none is reported. */
export function findModule(source: SourceFile, device: string, path: string): string | undefined {
  const file = resolve(dirname(source.file), path);
  try {
    if (statSync(file).isFile()) return file;
    throw new Error("it is not a file");
  } catch (error) {
    const message = `The driver ${path} cannot be read: ${describeFileError(error)}.`;
    source.error(["devices", device, "driver"], message, "Give its path from the cell's folder.");
    return undefined;
  }
}

/** By path as written. Those that fail to load are reported, and left out. */
export async function loadModules(source: SourceFile): Promise<Map<string, DriverModule>> {
  const modules = new Map<string, DriverModule>();
  const { entries } = section(source, "devices", z.object({ driver: z.string().regex(MODULE_PATH) }));
  for (const [name, { driver: path }] of entries) {
    const file = findModule(source, name, path);
    if (!file) continue;
    if (modules.size === 0) register("./resolve-hook.js", import.meta.url);
    const at = ["devices", name, "driver"];
    try {
      const module: Partial<DriverModule> = await import(pathToFileURL(file).href);
      const { default: driver, emulator } = module;
      const calls: unknown[] = [driver?.settings?.safeParse, driver?.wiring, driver?.create];
      if (driver && calls.every((call) => typeof call === "function")) modules.set(path, { default: driver, emulator });
      else source.error(at, `${path} does not export a driver.`, CONTRACT);
    } catch (error) {
      source.error(at, `The driver ${path} cannot be loaded: ${String(error)}`, "Mend the module.");
    }
  }
  return modules;
}
