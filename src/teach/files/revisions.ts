// A part's revisions, in CELL/revisions: a record for each that never changes, and file contents kept by their hash.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { refuse } from "../refused.ts";
import { readIfThere, writeInside } from "./disk.ts";
import { digestOf, type Files } from "./snapshot.ts";

const VERSION = 1;
const stamp = { version: z.literal(VERSION), time: z.number(), who: z.string() };
const number = z.int().min(1);

const revision = z.object({
  ...stamp,
  note: z.string(),
  files: z.record(z.string(), z.string().regex(/^[\da-f]{64}$/)),
});
const dryRun = z.object({ ...stamp, clean: z.boolean(), report: z.string() });
const releases = z.object({
  version: stamp.version,
  releases: z.array(z.object({ ...stamp, number }).omit({ version: true })),
});

export type Revision = z.infer<typeof revision> & { number: number; dryRun?: z.infer<typeof dryRun> };

const now = (): number => Math.round(Date.now() / 1000);

export class Revisions {
  private readonly folder: string;
  private readonly own: string;

  /** `part` is the name of a part file, so it holds no separator. */
  constructor(folder: string, part: string) {
    this.folder = folder;
    this.own = join("revisions", "parts", part);
  }

  /** Oldest first. */
  numbers(): number[] {
    const path = join(this.folder, this.own);
    const names = existsSync(path) ? readdirSync(path) : [];
    return names.flatMap((name) => /^([1-9]\d*)\.json$/.exec(name)?.slice(1).map(Number) ?? []).sort((a, b) => a - b);
  }

  get(number: number): Revision {
    const record = this.read(`${number}.json`, revision) ?? refuse(`There is no revision ${number}.`);
    return { ...record, number, dryRun: this.read(`${number}.dry-run.json`, dryRun) };
  }

  files(number: number): Files {
    return new Map(
      Object.entries(this.get(number).files).map(([file, digest]) => {
        const path = join(this.folder, "revisions", "contents", digest);
        const bytes = readIfThere(path);
        if (bytes && digestOf(bytes) === digest) return [file, bytes];
        return refuse(`${path}, the ${file} of revision ${number}, is missing or damaged. Restore it from a backup.`);
      }),
    );
  }

  /** Returns its number. The record goes last, so that a kill leaves no revision without its contents. */
  add(files: Files, who: string, note: string): number {
    const digests = [...files].map(([file, bytes]) => {
      const digest = digestOf(bytes);
      const path = join("revisions", "contents", digest);
      const known = readIfThere(join(this.folder, path));
      if (!known || digestOf(known) !== digest) writeInside(this.folder, path, bytes);
      return [file, digest];
    });
    const record = { time: now(), who, note, files: Object.fromEntries(digests) };
    let next = (this.numbers().at(-1) ?? 0) + 1;
    while (!this.write(`${next}.json`, record, true)) next++;
    return next;
  }

  noteDryRun(number: number, who: string, outcome: { clean: boolean; report: string }): void {
    this.write(`${number}.dry-run.json`, { time: now(), who, ...outcome });
  }

  /** Every release so far. The last is in force. */
  releases(): z.infer<typeof releases>["releases"] {
    return this.read("releases.json", releases)?.releases ?? [];
  }

  release(number: number, who: string): void {
    const outcome = this.get(number).dryRun;
    if (!outcome) refuse(`Revision ${number} has had no dry run, and only a clean one lets it into production.`);
    if (!outcome.clean) refuse(`The dry run of revision ${number} was not clean. Mend it, save, and dry-run that.`);
    this.files(number);
    this.write("releases.json", { releases: [...this.releases(), { number, time: now(), who }] });
  }

  private read<T>(name: string, schema: z.ZodType<T>): T | undefined {
    const path = join(this.folder, this.own, name);
    const bytes = readIfThere(path);
    if (!bytes) return undefined;
    let data: { version?: unknown } | undefined;
    try {
      data = JSON.parse(bytes.toString());
      return schema.parse(data);
    } catch {
      const newer = typeof data?.version === "number" && data.version > VERSION;
      return refuse(
        `${path} ${newer ? "is of a newer version. Upgrade Cellwright" : "is damaged. Restore it from a backup"}.`,
      );
    }
  }

  private write(name: string, record: object, fresh = false): boolean {
    const text = `${JSON.stringify({ version: VERSION, ...record }, null, 2)}\n`;
    return writeInside(this.folder, join(this.own, name), text, fresh);
  }
}
