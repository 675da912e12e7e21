// Any Modbus I/O module, as named signals. A signal is only ever answered from a scan made after it was asked for.
import { DeviceFault } from "../../src/control/ports.ts";
import type { Device, Driver, DriverContext, SignalBoard } from "../driver.ts";
import { readRegister } from "../field/drive.ts";
import { Watch } from "../field/watch.ts";
import { deadline } from "../transports/deadline.ts";
import type { ModbusUnit } from "../transports/link.ts";
import { type Block, blocksOf, holdsBits } from "./blocks.ts";
import { outputWriter } from "./outputs.ts";
import { type ModbusIoSettings, pointOf, settings } from "./settings.ts";

export type { ModbusIoSettings };

/** Between scans that nobody waits for, in real seconds. */
const IDLE = 0.1;

export const modbusIo: Driver<ModbusIoSettings> = {
  settings,
  wiring: ({ link, inputs, outputs }) => ({
    link: { name: link, protocol: "modbus" },
    serves: {},
    offers: { inputs: Object.keys(inputs), outputs: Object.keys(outputs) },
  }),
  create,
};

async function readBlock(unit: ModbusUnit, { table, address, count, points }: Block): Promise<[string, boolean][]> {
  const values = await (holdsBits(table)
    ? unit.readBits(table, address, count)
    : unit.readRegisters(table, address, count));
  return points.map(([name, point]) => {
    const level = ((Number(values[point.address - address]) >> point.bit) & 1) === 1;
    return [name, level !== point.invert];
  });
}

function create(given: ModbusIoSettings, context: DriverContext): Device {
  const { name } = context;
  const bus = context.bus(given.link);
  const unit = bus.unit(name, given.unit, { independent: true });
  const written = Object.entries({ ...given.inputs, ...given.outputs });
  const points = new Map(written.map(([signal, point]) => [signal, pointOf(point)]));
  const blocks = blocksOf(points, given.bridge);
  const write = outputWriter(name, unit);

  const scan = (): Promise<Map<string, boolean>> =>
    new Promise((resolve, reject) => {
      const cancel = deadline(given.maxAge, () => {
        const message = `${name} has given no reading for ${given.maxAge} s.`;
        reject(new DeviceFault(name, "stale-input", message, "Check it, its link, and the other devices on the link."));
      });
      Promise.all(blocks.map((block) => readBlock(unit, block)))
        .then((levels) => resolve(new Map(levels.flat())), reject)
        .finally(cancel);
    });
  const idle = Math.min(IDLE, typeof given.watchdog === "object" ? given.watchdog.time / 4 : IDLE);
  const watch = new Watch(context, { scan, idle, busy: given.poll, link: bus.link });

  const lacks = (kind: string, signal: string): DeviceFault =>
    new DeviceFault(name, "no-such-signal", `${name} has no ${kind} "${signal}".`, "Add it to the module's entry.");
  const signals: SignalBoard = {
    async read(signal) {
      if (!points.has(signal)) throw lacks("signal", signal);
      return (await watch.fresh()).get(signal) === true;
    },
    async write(signal, value, options) {
      if (!Object.hasOwn(given.outputs, signal)) throw lacks("output", signal);
      // After a fault only a stop gets through, until Clear.
      if (options?.priority !== "stop") watch.check();
      await write(given.outputs[signal], value, options);
    },
    async waitFor(signal, value, abort) {
      if (!points.has(signal)) throw lacks("signal", signal);
      await watch.until((levels) => levels.get(signal) === value, abort);
    },
  };

  const connect = async (): Promise<void> => {
    const { watchdog } = given;
    if (watchdog === "waived")
      context.log(`The watchdog of ${name} is waived: its outputs may stay on if the controller dies.`);
    for (const { holding, value } of typeof watchdog === "object" ? watchdog.expect : []) {
      const found = await readRegister(unit, holding);
      if (found === value) continue;
      const message = `The watchdog of ${name} is not set: register ${holding} reads ${found}, and not ${value}.`;
      throw new DeviceFault(name, "no-watchdog", message, 'Set it as its manual says, or write "watchdog: waived".');
    }
    await watch.fresh();
    watch.start();
  };
  return {
    signals,
    probe: async () => Object.fromEntries(await scan()),
    connect,
    async clear() {
      await bus.link.open();
      await connect();
      watch.forget();
    },
    prepare: async () => watch.check(),
    close: async () => watch.stop(),
  };
}
