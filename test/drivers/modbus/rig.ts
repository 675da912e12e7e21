// A Modbus master, and a unit that is nothing but memory or a script.
import type { TestContext } from "vitest";
import type { ChannelEvents, Dial } from "../../../drivers/transports/channel.ts";
import { createBus, createLink, linkSettings } from "../../../drivers/transports/index.ts";
import { hex } from "../../../drivers/transports/trace.ts";
import type { Emulator } from "../../../sim/emulators/emulator.ts";
import { serveLink } from "../../../sim/emulators/serve.ts";
import { now, serveInMemory, virtualTime } from "../../support/virtual.ts";
import { bytes } from "../../support/wire.ts";

export type Protocol = "modbus-rtu" | "modbus-tcp";
type Context = Pick<TestContext, "onTestFinished">;

/** Register n holds 1000 + n, so that a value names its address. Every third bit is on. */
export function memoryUnit(unit = 1) {
  const registers = Array.from({ length: 200 }, (_, i) => 1000 + i);
  const bits = Array.from({ length: 200 }, (_, i) => Number(i % 3 === 0));
  const writes: [address: number, values: readonly number[]][] = [];
  const tables = { coil: bits, discrete: bits, holding: registers, input: registers };
  const emulator: Emulator = {
    modbus: {
      unit,
      read: (table, address, count) =>
        address + count > 200 ? { exception: 2 } : tables[table].slice(address, address + count),
      write(table, address, values) {
        if (address + values.length > 200) return { exception: 2 };
        tables[table].splice(address, values.length, ...values);
        writes.push([address, values]);
        return undefined;
      },
    },
    step() {},
    restart() {},
  };
  return { ...emulator, registers, bits, writes };
}

export function master(context: Context, written: object, dial?: Dial) {
  const settings = linkSettings.parse(written);
  const events: { type: string; text: string; time: number }[] = [];
  const link = createLink("bus", settings, {
    dial,
    trace: (event) =>
      events.push({ type: event.type, text: event.type === "note" ? event.message : hex(event.bytes), time: now() }),
  });
  context.onTestFinished(() => link.close());
  const bus = createBus(link, settings);
  const unit = bus.unit("device", 1);
  return {
    ...{ link, bus, unit, events },
    sent: () => events.filter(({ type }) => type === "sent").map(({ text }) => text),
    read: async (address: number, from = unit) => (await from.readRegisters("holding", address, 1))[0],
  };
}

/** Units 1 and 2, in virtual time. */
export async function virtualBus(context: Context, type: Protocol = "modbus-rtu", settings = {}) {
  virtualTime(context);
  const [memory, second] = [memoryUnit(1), memoryUnit(2)];
  const server = serveInMemory("bus", { protocol: type, emulators: [memory, second], sync() {} });
  const side = master(context, { type, ...server.address, ...settings }, server.dial);
  await side.link.open();
  return { ...side, server, memory, second };
}

/** Unit 1, on a socket or a pseudo-terminal. */
export async function realBus(context: Context, type: Protocol, pty = false, settings = {}) {
  const memory = memoryUnit();
  const server = await serveLink("bus", { protocol: type, emulators: [memory], pty, sync() {} });
  context.onTestFinished(() => server.close());
  const side = master(context, { type, ...server.address, timeout: 5, connectTimeout: 20, ...settings });
  await side.link.open();
  return { ...side, server, memory };
}

/** An RTU line, in virtual time, on which each request is answered with the pieces that `script` gives, in hex. */
export async function scriptedBus(context: Context, script: (request: string) => string[], settings = {}) {
  virtualTime(context);
  const dial = async (_: unknown, events: ChannelEvents) => ({
    write(request: Uint8Array) {
      for (const piece of script(hex(request))) setTimeout(() => events.data(bytes(piece)), 1);
    },
    end: async () => {},
    abandon: async () => {},
  });
  const side = master(context, { type: "modbus-rtu", path: "scripted", ...settings }, dial);
  await side.link.open();
  return side;
}

/** The CRC as the specification words it, apart from both the master's and the emulators'. */
export function withCrc(body: readonly number[]) {
  let crc = 0xffff;
  for (const byte of body) {
    crc ^= byte;
    for (let shift = 0; shift < 8; shift++) crc = crc % 2 ? Math.floor(crc / 2) ^ 0xa001 : crc / 2;
  }
  return Buffer.from([...body, crc % 256, Math.floor(crc / 256)]);
}
