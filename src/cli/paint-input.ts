// The gun and the job that `paint` is given, from its files and its options.
import { InvalidArgumentError } from "commander";
import type { z } from "zod";
import { formatProblem, hasErrors } from "../model/problem.ts";
import {
  faceChoice,
  gunFile,
  gunProfile,
  jobFile,
  PAINT_VERSION,
  paintSettings,
  priority,
  RULES,
  SIDES,
  type WrittenGun,
  type WrittenJob,
} from "../model/schema/paint.ts";
import { SourceFile } from "../model/source-file.ts";
import { validate } from "../model/validate.ts";
import { UsageError } from "./output.ts";

const SETTINGS = [
  "units",
  "target",
  "tolerance",
  "faces",
  "mask",
  "flip",
  "coats",
  "pitch",
  "speed",
  "priority",
] as const;

export interface PaintInput extends Partial<Pick<WrittenJob, (typeof SETTINGS)[number]>> {
  gun?: string;
  job?: string;
}

function writtenChoice(text: string): object {
  if (text.startsWith("group:")) return { group: text.slice("group:".length) };
  if (!text.startsWith("box:")) return { facing: text };
  const parts = text.slice("box:".length).split(",");
  const numbers = parts.map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  return { box: [numbers.slice(0, 3), numbers.slice(3)] };
}

export function parseFaces(text: string, earlier: WrittenJob["faces"] = []): WrittenJob["faces"] {
  const { data } = faceChoice.safeParse(writtenChoice(text));
  if (data) return [...earlier, data];
  throw new InvalidArgumentError(`Give one of ${SIDES.join(", ")}, group:NAME, or box:X,Y,Z,X,Y,Z in mm.`);
}

export function parsePriority(text: string): WrittenJob["priority"] {
  const ranks = text === "none" ? [] : text.split(",").map((rank) => rank.split("+").map((rule) => rule.trim()));
  const { data } = priority.safeParse(ranks);
  if (data) return data;
  throw new InvalidArgumentError(`Name each of ${RULES.join(", ")} at most once, as in shape,position+length.`);
}

function readFile<T>(path: string, schema: z.ZodType<T>): T {
  const source = new SourceFile(path);
  validate(source, schema, PAINT_VERSION);
  if (hasErrors(source.problems)) throw new UsageError(source.problems.map(formatProblem).join("\n"));
  return schema.parse(source.data);
}

export function readGun({ gun }: PaintInput): WrittenGun {
  return gun === undefined ? gunProfile.parse({}) : readFile(gun, gunFile);
}

export function readJob(input: PaintInput): WrittenJob {
  const written = input.job === undefined ? paintSettings.parse({}) : readFile(input.job, jobFile);
  const given = SETTINGS.filter((key) => input[key] !== undefined).map((key) => [key, input[key]]);
  return { ...written, ...Object.fromEntries(given) };
}
