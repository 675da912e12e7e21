// What every make of motor drive is held to.
import { DeviceFault } from "../../src/control/ports.ts";
import type { DriverContext } from "../driver.ts";
import type { ModbusUnit, RequestOptions } from "../transports/link.ts";

/** Stopping twice does no harm. */
export const STOP: RequestOptions = { priority: "stop", repeatable: true };

export async function readRegister(unit: ModbusUnit, address: number, options?: RequestOptions): Promise<number> {
  return (await unit.readRegisters("holding", address, 1, options))[0];
}

/**
 * A drive obeys its last command for ever unless its own watchdog is set. `read` gives its timeout in seconds, or why
 * it is off.
 */
export async function requireWatchdog(
  { name, log }: DriverContext,
  longest: number | "waived",
  read: () => Promise<number | string>,
  howToSet: string,
): Promise<void> {
  if (longest === "waived") return log(`The watchdog of ${name} is waived: it may run on if the controller dies.`);
  const found = await read();
  if (typeof found === "number" && found <= longest) return;
  const why =
    typeof found === "string" ? found : `its link timeout is ${found} s, and at most ${longest} s is accepted`;
  const remedy = `${howToSet} Or give its entry a longer "watchdog", or "watchdog: waived".`;
  throw new DeviceFault(name, "no-watchdog", `${name} would run on if the controller died: ${why}.`, remedy);
}

export function wrongReference(name: string, sent: string, found: string): DeviceFault {
  const message = `${name} was given a reference of ${sent}, but reads back ${found}.`;
  const remedy = "Check that the drive takes its reference from Modbus, and its top and bottom speeds.";
  return new DeviceFault(name, "wrong-reference", message, remedy);
}
