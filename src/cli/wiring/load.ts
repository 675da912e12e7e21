// From a cell's folder to its whole wiring, for the commands that use devices.
import type { Cell } from "../../model/cell.ts";
import { type LoadedCell, loadCell } from "../../model/load.ts";
import { formatProblem, hasErrors } from "../../model/problem.ts";
import { UsageError } from "../output.ts";
import { type DriverModule, loadModules } from "./modules.ts";
import { type CellWiring, readWiring } from "./read.ts";

export interface WiredCell extends Omit<CellWiring, "unchecked"> {
  cell: Cell;
  modules: ReadonlyMap<string, DriverModule>;
}

/**
 * Loads the user's own drivers, and leaves out the links that nothing is on. Of the faults in part files, only a
 * signal that no device offers matters.
 */
export async function loadWiredCell(folder: string, loaded: LoadedCell = loadCell(folder)): Promise<WiredCell> {
  const { source, cell } = loaded;
  const earlier = new Set(loaded.parts.flatMap((part) => part.source.problems));
  const modules = await loadModules(source);
  const { links, devices, interlocks } = readWiring(loaded, modules);
  if (!hasErrors(source.problems) && devices.length === 0) {
    const remedy = "Add `links` and `devices`, as the example cells have them. Only `run --sim` needs none.";
    source.error(["devices"], "The cell file names no devices.", remedy);
  }
  const problems = loaded.problems().filter((problem) => !earlier.has(problem));
  if (!cell || hasErrors(problems)) throw new UsageError(problems.map(formatProblem).join("\n"));
  const used = [...links].filter(([name]) => devices.some(({ wiring }) => wiring.link?.name === name));
  return { cell, links: new Map(used), devices, interlocks, modules };
}
