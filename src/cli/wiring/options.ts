// The options of the commands that open links, and the wire trace that one of them asks for.
import type { Command } from "commander";
import { traceToFile } from "../../../drivers/transports/trace.ts";
import { describeFileError } from "../../model/text-file.ts";
import { log, UsageError } from "../output.ts";

export interface LinkOptions {
  connections?: string;
  trace?: string;
}

export function addLinkOptions(command: Command): Command {
  return command
    .option("--connections <file>", "where the links lead, in place of what cell.yaml says; `emulate` writes one")
    .option("--trace <file>", "append every byte on every link to this file, with its time");
}

export function openTrace(file: string | undefined): ReturnType<typeof traceToFile> | undefined {
  if (file === undefined) return undefined;
  try {
    return traceToFile(file, (error) => log(`${file}: the trace ends here: ${describeFileError(error)}`));
  } catch (error) {
    throw new UsageError(`--trace: ${file} cannot be written: ${describeFileError(error)}`);
  }
}
