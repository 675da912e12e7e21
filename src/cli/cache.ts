// A disk cache keyed by the content of a result's inputs and of the code that makes it. It never fails: at worst it misses.
import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import { deserialize, serialize } from "node:v8";

const MAX_BYTES = 128 * 2 ** 20;
const MAX_ENTRIES = 2000;
const DIGEST_BYTES = 32;
/** The folder may be one that the user keeps other things in, so only such names are ever removed. */
const ENTRY = /^[0-9a-f]{64}\.cellwright(\.[0-9a-f-]{36})?$/;

function cacheFolder(): string {
  const { CELLWRIGHT_CACHE, XDG_CACHE_HOME = "" } = process.env;
  return (
    CELLWRIGHT_CACHE || join(isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(homedir(), ".cache"), "cellwright")
  );
}

const digest = (data: string | Buffer): Buffer => createHash("sha256").update(data).digest();
const entryPath = (key: string): string => join(cacheFolder(), `${key}.cellwright`);

const builds = new Map<string, Promise<string>>();

async function readBuild(folder: string): Promise<string> {
  const root = fileURLToPath(new URL(`../${folder}`, import.meta.url));
  const names = (await readdir(root, { recursive: true })).filter((name) => /(?<!\.d)\.[jt]s$/.test(name)).sort();
  const files = await Promise.all(names.map((name) => readFile(join(root, name))));
  return digest(Buffer.concat(files)).toString("hex");
}

function buildOf(folder: string): Promise<string> {
  // Code that cannot be read gets a key that nothing else has.
  const build = builds.get(folder) ?? readBuild(folder).catch(() => randomUUID());
  builds.set(folder, build);
  return build;
}

function spellOut(_name: string, value: unknown): unknown {
  if (value instanceof Map || value instanceof Set) return [...value];
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}

/** `code` names the folders under src/ that the result depends on. */
export async function cacheKey(code: readonly string[], inputs: unknown): Promise<string> {
  const build = await Promise.all(code.map(buildOf));
  return digest(JSON.stringify([process.version, build, inputs], spellOut)).toString("hex");
}

export async function readCache<Value>(key: string): Promise<Value | undefined> {
  try {
    const path = entryPath(key);
    const bytes = await readFile(path);
    const body = bytes.subarray(DIGEST_BYTES);
    if (!digest(body).equals(bytes.subarray(0, DIGEST_BYTES))) return undefined;
    await utimes(path, new Date(), new Date()).catch(() => {});
    return deserialize(body);
  } catch {
    return undefined;
  }
}

export async function writeCache(key: string, value: unknown): Promise<void> {
  let draft: string | undefined;
  try {
    const body = serialize(value);
    await mkdir(cacheFolder(), { recursive: true });
    draft = `${entryPath(key)}.${randomUUID()}`;
    await writeFile(draft, Buffer.concat([digest(body), body]));
    await rename(draft, entryPath(key));
    await trim();
  } catch {
    if (draft) await rm(draft, { force: true }).catch(() => {});
  }
}

/** Removes the entries that have gone longest without use. */
async function trim(): Promise<void> {
  const folder = cacheFolder();
  const paths = (await readdir(folder)).filter((name) => ENTRY.test(name)).map((name) => join(folder, name));
  const entries = await Promise.all(paths.map(async (path) => ({ path, stats: await stat(path) })));
  let bytes = 0;
  for (const [rank, { path, stats }] of entries.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs).entries()) {
    bytes += stats.size;
    if (bytes > MAX_BYTES || rank >= MAX_ENTRIES) await rm(path, { force: true });
  }
}
