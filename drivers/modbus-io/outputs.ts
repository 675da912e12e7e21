// Writes one output and leaves the others as they are.
import { DeviceFault } from "../../src/control/ports.ts";
import { readRegister } from "../field/drive.ts";
import type { ModbusUnit, RequestOptions } from "../transports/link.ts";
import type { PointSettings } from "./settings.ts";

type Writer = (output: PointSettings, value: boolean, options?: RequestOptions) => Promise<void>;

/**
 * A register's bit is set by reading the register and writing it back, one change at a time. A remembered copy would
 * turn the other bits on again after the module had restarted.
 */
export function outputWriter(device: string, unit: ModbusUnit): Writer {
  const registers = new Map<number, { last: Promise<void>; stopsWaiting: number }>();
  const stops = new Map<PointSettings, number>();
  return async (output, value, options = {}) => {
    const level = value !== output.invert;
    if (output.coil !== undefined) return unit.writeCoil(output.coil, level, options);

    const address = Number(output.holding);
    const mask = 1 << Number(output.bit);
    const isStop = options.priority === "stop";
    const register = registers.get(address) ?? { last: Promise.resolve(), stopsWaiting: 0 };
    registers.set(address, register);
    if (isStop) stops.set(output, (stops.get(output) ?? 0) + 1);
    const stopsBefore = stops.get(output);
    const change = async (): Promise<void> => {
      // With a stop waiting behind it, it is as urgent as the stop.
      const priority = (): RequestOptions["priority"] => (register.stopsWaiting > 0 ? "stop" : "command");
      const word = await readRegister(unit, output.readAt ?? address, { priority: priority() });
      if (!isStop && stops.get(output) !== stopsBefore) {
        throw new DeviceFault(device, "superseded", `A stop overtook a write to ${device}.`, "The stop stands.");
      }
      const repeatable = isStop && options.repeatable;
      await unit.writeRegister(address, level ? word | mask : word & ~mask, { priority: priority(), repeatable });
    };
    register.stopsWaiting += Number(isStop);
    register.last = register.last.then(change, change).finally(() => {
      register.stopsWaiting -= Number(isStop);
    });
    return register.last;
  };
}
