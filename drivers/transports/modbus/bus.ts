// A Modbus master on a link: the calls that drivers make, as jobs for the one queue.
import type { Link, ModbusBus, ModbusUnit, RequestOptions } from "../link.ts";
import type { LinkSettings } from "../settings.ts";
import { Master } from "./master.ts";
import { isRead, type Request } from "./request.ts";

/** A read that is still in doubt after this many fences fails. */
const MOST_FENCES = 6;

export function createBus(link: Link, settings: LinkSettings): ModbusBus {
  const master = new Master(link, settings);
  return {
    link,
    unit(device, unit, { gap = 0, independent = false } = {}): ModbusUnit {
      const peer = master.peer(unit);
      const submit = (request: Request, options: RequestOptions = {}): Promise<number[]> =>
        new Promise((resolve, reject) => {
          const { priority = isRead(request) ? "poll" : "command", repeatable = isRead(request) } = options;
          const retries = repeatable ? 1 : 0;
          const queuedAt = performance.now() / 1000;
          const job = { device, peer, request, priority, gap, retries, fences: MOST_FENCES, queuedAt, resolve, reject };
          master.submit(job, independent);
        });
      const write = async (code: 5 | 6 | 16, address: number, values: readonly number[], options?: RequestOptions) => {
        await submit({ unit, code, address, count: values.length, values: values.map(Math.round) }, options);
      };
      return {
        readBits: async (table, address, count, options) =>
          (await submit({ unit, code: table === "coil" ? 1 : 2, address, count }, options)).map(Boolean),
        readRegisters: (table, address, count, options) =>
          submit({ unit, code: table === "holding" ? 3 : 4, address, count }, options),
        writeCoil: (address, value, options) => write(5, address, [Number(value)], options),
        writeRegister: (address, value, options) => write(6, address, [value], options),
        writeRegisters: (address, values, options) => write(16, address, values, options),
      };
    },
  };
}
