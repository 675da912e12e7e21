// What differs between two sets of a part's files, line by line.
import { structuredPatch } from "diff";
import type { Difference } from "../api.ts";
import { type Files, sameBytes, textOf } from "./snapshot.ts";

export function compare(before: Files, after: Files): Difference[] {
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((file) => {
    const [was, is] = [before.get(file), after.get(file)];
    if (sameBytes(was, is)) return [];
    if (!/\.ya?ml$/i.test(file)) {
      const sizes = [was && `-A mesh of ${was.length} bytes`, is && `+A mesh of ${is.length} bytes`];
      return [{ file, hunks: [{ line: 1, lines: sizes.filter((line) => line !== undefined) }] }];
    }
    const { hunks } = structuredPatch(file, file, textOf(was), textOf(is), "", "", { context: 2 });
    return [{ file, hunks: hunks.map(({ newStart, lines }) => ({ line: newStart, lines })) }];
  });
}
