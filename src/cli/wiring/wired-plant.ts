// The plant of `run` without --sim: the cell's own drivers, on real links or an emulator's.
import { realClock } from "../../control/real-clock.ts";
import type { LoadedCell } from "../../model/load.ts";
import { EXIT, log, UsageError } from "../output.ts";
import type { Plant } from "../plant.ts";
import { applyConnections, type ConnectedCell } from "./connections.ts";
import { Hardware } from "./hardware.ts";
import { loadWiredCell } from "./load.ts";
import { openMemory } from "./memory.ts";
import { type LinkOptions, openTrace } from "./options.ts";
import { picture } from "./picture.ts";

/** In milliseconds. After that, the devices' own watchdogs are all that is left. */
const LAST_STOP = 10_000;

/** Finds what is wrong with the files and the options at once. No link is opened before `connect`. */
export async function wirePlant(
  folder: string,
  options: LinkOptions & { speed?: number },
  loaded?: LoadedCell,
): Promise<{ simulated: boolean; wiring: ConnectedCell; connect(stateFolder: string): Promise<Plant> }> {
  // `loaded` stands in for the files. If it no longer suits the wiring, they are what must.
  const wired = await loadWiredCell(folder, loaded).catch((error) =>
    loaded ? loadWiredCell(folder) : Promise.reject(error),
  );
  const connected = applyConnections(wired, options.connections);
  const speed = connected.emulated?.speed ?? 1;
  if ((options.speed ?? speed) !== speed) {
    throw new UsageError(
      connected.emulated
        ? `--speed: the emulator runs at ${speed}. Leave --speed out, or give the same to \`emulate\`.`
        : "--speed: real hardware runs in real time. Leave --speed out, or add --sim.",
    );
  }
  const trace = openTrace(options.trace);
  return {
    simulated: connected.emulated !== undefined,
    wiring: connected,
    connect: (stateFolder) => connect(connected, speed, trace, stateFolder),
  };
}

async function connect(
  connected: ConnectedCell,
  speed: number,
  trace: ReturnType<typeof openTrace>,
  stateFolder: string,
): Promise<Plant> {
  const { cell, emulated } = connected;
  const clock = realClock(speed);
  const hardware = new Hardware(connected, clock, trace?.trace, openMemory(stateFolder));
  const release = closeOnCrash(hardware);
  await hardware.connect();
  return {
    simulated: emulated !== undefined,
    clock,
    devices: hardware.devices,
    scene: { cell, kinds: {} },
    frame: picture(cell, hardware.devices, clock),
    incidents: () => [],
    async close() {
      await hardware.close();
      trace?.close();
      release();
    },
  };
}

/** A bug, or a terminal that goes away, would otherwise end the process with the cell in motion. */
function closeOnCrash(hardware: Hardware): () => void {
  let ending = false;
  const end = (cause: unknown): void => {
    if (ending) return;
    ending = true;
    setTimeout(() => process.exit(EXIT.no), LAST_STOP);
    void hardware.close().finally(() => process.exit(EXIT.no));
    log(`Stopping the devices and ending, after ${cause instanceof Error ? cause.stack : cause}`);
  };
  process.on("uncaughtException", end).on("SIGHUP", end);
  return () => process.off("uncaughtException", end).off("SIGHUP", end);
}
