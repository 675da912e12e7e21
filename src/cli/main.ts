#!/usr/bin/env node
// The `cellwright` binary: one file a command, and one line here for each.
import { Command, CommanderError } from "commander";
import { check } from "./check.ts";
import { dryRun } from "./dry-run.ts";
import { emulate } from "./emulate.ts";
import { init } from "./init.ts";
import { EXIT, log, UsageError } from "./output.ts";
import { paint } from "./paint.ts";
import { plan } from "./plan.ts";
import { probe } from "./probe.ts";
import { report } from "./report.ts";
import { robot } from "./robot.ts";
import { run } from "./run.ts";
import { solve } from "./solve.ts";
import { teach } from "./teach.ts";

const program = new Command("cellwright")
  .description("Plans, simulates and runs a robot cell.")
  .showSuggestionAfterError()
  .exitOverride();

const commands: Command[] = [init, check, plan, solve, paint, robot, emulate, probe, dryRun, run, teach, report];
for (const command of commands) program.addCommand(command.copyInheritedSettings(program));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  else if (error instanceof UsageError) {
    log(error.message);
    process.exitCode = EXIT.badInput;
  } else throw error;
}
