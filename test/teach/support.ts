// A teaching session on a copy of a cell, with a pendant that echoes pulses and can be cut off.
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { SimulatedTeachPlant } from "../../src/cli/teach-plant.ts";
import { realClock } from "../../src/control/real-clock.ts";
import { perform } from "../../src/teach/commands.ts";
import { Draft } from "../../src/teach/files/draft.ts";
import { listParts } from "../../src/teach/files/snapshot.ts";
import { PULSE_MILLISECONDS } from "../../src/teach/jog/lease.ts";
import type { Planning, TeachPlant } from "../../src/teach/ports.ts";
import { COMMAND, MESSAGE, type SentCommand, type SentHold } from "../../src/teach/requests.ts";
import { Session } from "../../src/teach/session.ts";
import { load } from "../support/cells.ts";
import { ROOT } from "../support/cli.ts";

export const BENCH = join(ROOT, "cells/bench");

const unplanned = () => Promise.reject(new Error("These tests plan nothing."));
const NO_PLANNING: Planning = { analyse: unplanned, dryRun: unplanned, steps: unplanned };

export function sessionOn(folder: string, given?: TeachPlant, speed = 1) {
  const { cell } = load(folder);
  const plant = given ?? new SimulatedTeachPlant(cell, realClock(speed));
  const [part] = listParts(folder).keys();
  const session = new Session(Draft.open(folder, part), cell, plant, NO_PLANNING);
  const { manual } = session.jogger;
  /** `delay` is how long an echo takes, in milliseconds. */
  const link = { up: true, delay: 0 };
  let id = 0;
  const pulses = setInterval(() => {
    const pulse = performance.now();
    if (link.up) setTimeout(() => link.up && manual.renew(id, pulse), link.delay);
  }, PULSE_MILLISECONDS);
  onTestFinished(async () => {
    clearInterval(pulses);
    await session.close();
  });
  /** Resolves with how it ended. */
  async function hold(action: SentHold) {
    const message = MESSAGE.parse({ type: "hold", id: ++id, action });
    if (message.type === "hold") await session.jogger.hold(id, message.action);
    return manual.status.last;
  }
  const command = (sent: SentCommand) => perform(session, COMMAND.parse(sent), "a test");
  return { session, manual, plant, link, hold, command };
}
