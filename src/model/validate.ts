// Checks a file against its schema, in words for the person who wrote it, and keeps whatever entries are sound
// so that the checks between entries can run in the same pass.
import { z } from "zod";
import { suggest } from "./problem.ts";
import type { Path, SourceFile } from "./source-file.ts";

const KINDS: Record<string, string> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list, such as [a, b]",
  tuple: "a list, such as [0, 0, 0]",
  object: "a set of keys and values",
  record: "a set of names, each with its settings",
};

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Reports every departure from `schema`. False if the file is not worth reading further. */
export function validate(source: SourceFile, schema: z.ZodType, version: number): boolean {
  const { data } = source;
  if (data === undefined) return false;
  if (!isRecord(data)) {
    source.error([], "The file is empty, or is not a set of keys and values.", `Begin it with "version: ${version}".`);
    return false;
  }
  if (typeof data.version === "number" && data.version > version) {
    const message = `This file has version ${data.version}, and this Cellwright reads up to ${version}.`;
    source.error(["version"], message, "Upgrade Cellwright.");
    return false;
  }
  validateAt(source, [], schema);
  return true;
}

/** Reports every departure from `schema` of the value at `base`, and returns the value if it can be used all the same. */
export function validateAt<T>(
  source: SourceFile,
  base: Path,
  schema: z.ZodType<T>,
  value: unknown = valueAt(source.data, base),
): T | undefined {
  const parsed = schema.safeParse(value);
  for (const issue of parsed.error?.issues ?? []) report(source, schema, base, issue);
  return parsed.success ? parsed.data : salvage(schema, value);
}

/** The entries of a named section that pass `schema`, and the names of all of them. */
export function section<T>(
  source: SourceFile,
  key: string,
  schema: z.ZodType<T>,
): { names: string[]; entries: [string, T][] } {
  const raw = valueAt(source.data, [key]);
  const all = isRecord(raw) ? Object.entries(raw) : [];
  const entries = all.flatMap(([name, value]): [string, T][] => {
    const parsed = salvage(schema, value);
    return parsed === undefined ? [] : [[name, parsed]];
  });
  return { names: all.map(([name]) => name), entries };
}

/** One top-level value, if it passes `schema`. */
export function field<T>(source: SourceFile, key: string, schema: z.ZodType<T>): T | undefined {
  return salvage(schema, valueAt(source.data, [key]));
}

/** Reports `name` unless it is among `known`. */
export function checkReference(source: SourceFile, path: Path, what: string, name: string, known: string[]): boolean {
  if (known.includes(name)) return true;
  source.error(path, `There is no ${what} "${name}".`, suggest(name, known, `Define the ${what} first.`));
  return false;
}

/** Parses a value without its unknown keys, which have been reported and need not hide its other faults. */
function salvage<T>(schema: z.ZodType<T>, value: unknown): T | undefined {
  const first = schema.safeParse(value);
  if (first.success) return first.data;
  const copy = structuredClone(value);
  for (const issue of first.error.issues) {
    const owner = valueAt(copy, issue.path);
    if (issue.code === "unrecognized_keys" && isRecord(owner)) for (const key of issue.keys) delete owner[key];
  }
  return schema.safeParse(copy).data;
}

function valueAt(data: unknown, path: Path): unknown {
  return path.reduce((value, key) => (typeof value === "object" && value ? Reflect.get(value, key) : undefined), data);
}

function report(source: SourceFile, schema: z.ZodType, base: Path, issue: z.core.$ZodIssue): void {
  const path = [...base, ...issue.path];
  const value = valueAt(source.data, path);
  const where = path.map((key, i) => (typeof key === "number" ? `[${key}]` : `${i ? "." : ""}${String(key)}`)).join("");
  const shown =
    typeof value === "number" ? String(value) : value === null ? "empty" : JSON.stringify(value)?.slice(0, 60);
  const choices = issue.code === "invalid_value" ? issue.values : "options" in issue ? issue.options : undefined;
  const names = Array.isArray(choices) ? choices.map(String) : undefined;
  if (issue.code === "unrecognized_keys") {
    const known = keysAt(schema, valueAt(source.data, base), issue.path);
    for (const key of issue.keys) {
      source.error(
        [...path, key],
        `"${key}" is not a setting of ${where || "this file"}.`,
        suggest(key, known, "Remove it."),
      );
    }
  } else if (issue.code === "invalid_key") {
    source.error(path, `"${String(path.at(-1))}" cannot be a name.`, "Use 1 to 64 characters on one line.");
  } else if (value === undefined) {
    source.error(path, `${where} is missing.`, names ? `Add it, as ${names.join(" or ")}.` : "Add it.");
  } else if (names) {
    source.error(path, `${where} cannot be ${shown}.`, suggest(String(value), names, ""));
  } else if (issue.code === "invalid_type") {
    const hint = issue.expected === "number" ? ", with a decimal point and no unit or quotes" : "";
    source.error(path, `${where} cannot be ${shown}.`, `Write ${KINDS[issue.expected] ?? issue.expected}${hint}.`);
  } else if (issue.code === "too_small" || issue.code === "too_big") {
    source.error(path, `${where} cannot be ${shown}.`, describeLimit(issue));
  } else source.error(path, `${where} cannot be ${shown}.`, issue.message);
}

function describeLimit(issue: z.core.$ZodIssueTooSmall | z.core.$ZodIssueTooBig): string {
  const strict = issue.inclusive === false;
  const limit =
    issue.code === "too_small"
      ? `${strict ? "more than" : "at least"} ${issue.minimum}`
      : `${strict ? "less than" : "at most"} ${issue.maximum}`;
  if (issue.origin === "array") return `List ${limit}.`;
  return issue.origin === "string" ? `Write ${limit} characters.` : `Give ${limit}.`;
}

/** The keys that the schema allows in the mapping at `path`. */
function keysAt(schema: z.core.$ZodType, data: unknown, path: Path): string[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
    return keysAt(schema.unwrap(), data, path);
  }
  if (schema instanceof z.ZodDiscriminatedUnion) {
    const tag = schema.def.discriminator;
    const matches = (option: unknown): boolean =>
      option instanceof z.ZodObject && z.safeParse(option.shape[tag], valueAt(data, [tag])).success;
    const chosen = schema.options.find(matches);
    return chosen ? keysAt(chosen, data, path) : [];
  }
  if (path.length === 0) return schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
  const descend = (child: z.core.$ZodType): string[] => keysAt(child, valueAt(data, [path[0]]), path.slice(1));
  if (schema instanceof z.ZodObject) return descend(schema.shape[String(path[0])]);
  if (schema instanceof z.ZodRecord) return descend(schema.valueType);
  return schema instanceof z.ZodArray ? descend(schema.element) : [];
}
