// Which files production makes a part to: its released revision, if the pendant has ever saved it.
import { Revisions } from "../teach/files/revisions.ts";
import { listParts, loadFiles, readFiles, sameFiles } from "../teach/files/snapshot.ts";
import { Refused } from "../teach/refused.ts";
import { type CellTask, cellTask, taskOf } from "./cell-task.ts";
import { revisionOf } from "./order.ts";
import { UsageError } from "./output.ts";

export function asUsage<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Refused ? new UsageError(error.message) : error;
  }
}

/**
 * `revision` is what the journal is to say. `begun` is what it says of an unfinished order, which keeps to the
 * revision that it was begun with, whatever has been released since.
 */
export async function releasedTask(
  folder: string,
  partName: string | undefined,
  begun?: string,
): Promise<CellTask & { revision: string; note?: string }> {
  const parts = listParts(folder);
  const name = partName ?? (parts.size === 1 ? [...parts.keys()][0] : "");
  const [file, revisions] = [parts.get(name), new Revisions(folder, name)];
  if (file === undefined || revisions.numbers().length === 0) {
    const task = await cellTask(folder, partName);
    return { ...task, revision: revisionOf(task) };
  }
  const releases = asUsage(() => revisions.releases()).map(({ number }) => number);
  const latest = releases.at(-1);
  if (latest === undefined) {
    throw new UsageError(`${name} has revisions, and none is released. In \`teach\`, dry-run one and release it.`);
  }
  const number = releases.find((one) => `r${one}` === begun) ?? latest;
  const files = asUsage(() => revisions.files(number));
  const stale = !sameFiles(
    files,
    asUsage(() => readFiles(folder, file)),
  );
  const remark =
    number !== latest
      ? ` Its order was begun with that one. Finish or cancel it, and run again for revision ${latest}.`
      : stale && " The files have changed since: but for the wiring, that counts only once it is released.";
  const note = `Using revision ${number} of ${name}.${remark || ""}`;
  return { ...(await taskOf(loadFiles(folder, files), name)), revision: `r${number}`, note };
}
