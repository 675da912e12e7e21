// Keeps the results of a search's stages, in memory and on disk, so that another count of the same task costs little.
import { cacheKey, readCache, writeCache } from "../cache.ts";

const MAX_REMEMBERED = 200;
const remembered = new Map<string, unknown>();

export type Memo = <Value>(stage: string, find: () => Promise<Value>) => Promise<Value>;

/** Memory is used even without the disk: a stage that runs again in the same process would find the same. */
export function memoFor(task: string, disk: boolean): Memo {
  return async <Value>(stage: string, find: () => Promise<Value>): Promise<Value> => {
    const key = await cacheKey([], [task, stage]);
    let entry =
      (remembered.get(key) as { value: Value } | undefined) ??
      (disk ? await readCache<{ value: Value }>(key) : undefined);
    if (!entry) {
      entry = { value: await find() };
      if (disk) await writeCache(key, entry);
    }
    remembered.delete(key);
    remembered.set(key, entry);
    if (remembered.size > MAX_REMEMBERED) remembered.delete([...remembered.keys()][0]);
    return entry.value;
  };
}
