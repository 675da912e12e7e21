// Seeded storms of splits, garbage and faults, for every parser of Modbus bytes on either side.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { stateOf as driveState } from "../../../drivers/altivar/status.ts";
import { decode, stateOf as gripState } from "../../../drivers/robotiq-2f/status.ts";
import { Codec } from "../../../drivers/transports/modbus/codec.ts";
import { type Framing, RtuFraming, TcpFraming } from "../../../drivers/transports/modbus/framing.ts";
import type { Request } from "../../../drivers/transports/modbus/request.ts";
import type { ModbusFace } from "../../../sim/emulators/emulator.ts";
import type { LinkFault } from "../../../sim/emulators/endpoint.ts";
import { rtuSession, tcpSession } from "../../../sim/emulators/modbus-server.ts";
import { DeviceFault } from "../../../src/control/ports.ts";
import { pause } from "../../support/wire.ts";
import { memoryUnit, virtualBus, withCrc } from "./rig.ts";

const SEEDED = { seed: 4, numRuns: 300 };
const garbage = fc.uint8Array({ maxLength: 300 });
const sizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 6 });
const halves = (word: number) => [word >> 8, word & 255];

function pieces(whole: Uint8Array, lengths: number[]) {
  const all: Uint8Array[] = [];
  for (let at = 0; at < whole.length; at += all[all.length - 1].length) {
    all.push(whole.subarray(at, at + lengths[all.length % lengths.length]));
  }
  return all;
}

/** A request, the body of its right reply, and the values in that. */
const exchange = fc
  .record({
    unit: fc.integer({ min: 1, max: 247 }),
    code: fc.constantFrom(1, 2, 3, 4, 5, 6, 16),
    address: fc.nat(60000),
    words: fc.array(fc.nat(65535), { minLength: 1, maxLength: 40 }),
  })
  .map(({ unit, code, address, words }) => {
    const data = (code <= 2 || code === 5 ? words.map((word) => word & 1) : words).slice(
      0,
      code > 4 && code < 7 ? 1 : 40,
    );
    const request = { unit, code, address, count: data.length, ...(code > 4 && { values: data }) } as Request;
    const packed = new Array(Math.ceil(data.length / 8)).fill(0);
    if (code <= 2) for (const [i, bit] of data.entries()) packed[i >> 3] += bit * 2 ** (i % 8);
    const payload = code <= 2 ? packed : data.flatMap(halves);
    const operand = code === 16 ? data.length : code === 5 ? data[0] * 0xff00 : data[0];
    const rest = code <= 4 ? [payload.length, ...payload] : [...halves(address), ...halves(operand)];
    return { request, body: [unit, code, ...rest], values: code <= 4 ? data : [] };
  });

/** All that the master's side makes of a stream. */
function hear(framing: Framing, request: Request, stream: Uint8Array, lengths: number[]) {
  const codec = new Codec();
  framing.begin(request, codec.encode(request));
  return pieces(stream, lengths).flatMap((piece) => {
    const heard = framing.receive(piece);
    return Buffer.isBuffer(heard) ? [codec.decode(heard)] : [];
  });
}
const packet = (id: number, body: number[]) => Buffer.from([...halves(id), 0, 0, ...halves(body.length), ...body]);

describe("the master's parsers", () => {
  it("find an RTU reply, once, among garbage and in any pieces", () => {
    const property = fc.property(exchange, garbage, garbage, sizes, ({ request, body, values }, before, after, by) => {
      const stream = Buffer.concat([before, withCrc(body), after, Buffer.alloc(256)]);
      expect(hear(new RtuFraming(false), request, stream, by)).toEqual([values]);
    });
    fc.assert(property, SEEDED);
  });

  it("accept no RTU reply with a bit flipped or a byte missing", () => {
    const property = fc.property(exchange, fc.nat(), fc.nat(7), sizes, ({ request, body }, where, bit, by) => {
      const frame = [...withCrc(body)];
      const at = where % frame.length;
      const flipped = frame.map((byte, i) => (i === at ? byte ^ (1 << bit) : byte));
      for (const spoiled of [flipped, frame.filter((_, i) => i !== at)]) {
        expect(hear(new RtuFraming(false), request, Buffer.from(spoiled), by)).toEqual([]);
      }
    });
    fc.assert(property, SEEDED);
  });

  it("find a TCP reply among those to other requests, in any pieces", () => {
    const property = fc.property(exchange, fc.integer({ min: 2, max: 65535 }), sizes, (one, id, by) => {
      const stale = one.body.map((byte, i) => (i < 3 ? byte : byte ^ 1));
      const stream = Buffer.concat([packet(id, stale), packet(257, stale), packet(1, one.body), packet(1, stale)]);
      expect(hear(new TcpFraming(), one.request, stream, by)).toEqual([one.values]);
    });
    fc.assert(property, SEEDED);
  });

  it("accept no TCP reply of another unit, function or length", () => {
    const property = fc.property(exchange, fc.nat(2), fc.nat(6), sizes, ({ request, body }, at, bit, by) => {
      const flipped = body.map((byte, i) => (i === at ? byte ^ (1 << bit) : byte));
      for (const spoiled of [flipped, body.slice(0, -1), [...body, 0]]) {
        expect(hear(new TcpFraming(), request, packet(1, spoiled), by)).toEqual([]);
      }
    });
    fc.assert(property, SEEDED);
  });

  it("make nothing of garbage", () => {
    const property = fc.property(exchange, garbage, sizes, ({ request }, noise, by) => {
      for (const framing of [new RtuFraming(false), new RtuFraming(true), new TcpFraming()]) {
        expect(hear(framing, request, noise, by)).toEqual([]);
      }
    });
    fc.assert(property, SEEDED);
  });

  it("take an Altivar for enabled, and a Robotiq for holding, only on the bits that say so", () => {
    const word = fc.nat(65535);
    const property = fc.property(word, word, fc.constantFrom(0, 255), word, (first, second, echo, third) => {
      const on = (...bits: number[]) => bits.map((bit) => (first >> bit) & 1).join("");
      expect(driveState(first) === "enabled").toBe(on(0, 1, 2, 3, 5, 6) === "111010");
      const status = decode([first, (second & 0xff00) | echo, third]);
      const holding = gripState(status, 255, { openBelow: 20, closedAbove: 222 }) === "holding";
      expect(holding).toBe(on(15, 14, 11) === "101" && echo === 255);
    });
    fc.assert(property, { ...SEEDED, numRuns: 1000 });
  });
});

describe("the emulators' parsers", () => {
  it("carry out a whole request once, in any pieces, and never a spoiled one", () => {
    const property = fc.property(
      fc.nat(199),
      fc.nat(65535),
      garbage,
      fc.nat(63),
      sizes,
      (at, value, noise, bit, by) => {
        const memory = memoryUnit();
        const faces = [memory.modbus as ModbusFace];
        const body = [1, 6, ...halves(at), ...halves(value)];
        const spoiled = withCrc(body).map((byte, i) => (i === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte));
        const replies: Buffer[] = [];
        const reply = (frame: Uint8Array) => replies.push(Buffer.from(frame));
        pieces(Buffer.concat([noise, spoiled, withCrc(body)]), by).forEach(rtuSession(faces, reply));
        pieces(Buffer.concat([packet(7, body), noise]), by).forEach(tcpSession(faces, reply, () => {}));
        expect(replies).toEqual([withCrc(body), packet(7, body)]);
        expect(memory.writes).toEqual(new Array(2).fill([at, [value]]));
      },
    );
    fc.assert(property, SEEDED);
  });
});

describe.for(["modbus-rtu", "modbus-tcp"] as const)("a %s bus in a storm of faults", (type) => {
  const seconds = fc.nat(1200).map((milliseconds) => milliseconds / 1000);
  const count = fc.integer({ min: 1, max: 3 });
  const fault: fc.Arbitrary<LinkFault> = fc.oneof(
    fc.record({ type: fc.constant("delay" as const), seconds, count }),
    fc.record({ type: fc.constant("duplicate" as const), after: seconds.map((time) => time / 4), count }),
    fc.record({ type: fc.constantFrom("silence", "bad-crc", "split"), count }),
    fc.record({ type: fc.constant("reset" as const) }),
  );
  const step = fc.record({
    fault: fc.option(fault, { freq: 2 }),
    unit: fc.constantFrom(1, 2),
    table: fc.constantFrom("holding", "input"),
    address: fc.constantFrom(3, 4, 50, 199),
    count,
    write: fc.boolean(),
  });

  it("gives each read its own registers or a fault, acknowledges no lost write, and recovers", async (context) => {
    let answered = 0;
    const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 30 }), async (steps) => {
      const { server, bus, link, read, memory, second } = await virtualBus(context, type);
      const named = (error: unknown) => void expect(error).toBeInstanceOf(DeviceFault);
      for (const [i, { fault, unit, table, address, count, write }] of steps.entries()) {
        const [peer, { registers }] = [bus.unit("device", unit), unit === 1 ? memory : second];
        if (fault) server.inject(fault);
        if (!link.connected) await pause(0.3);
        if (write) await peer.writeRegister(100, i).then(() => expect(registers[100]).toBe(i), named);
        const values = await peer.readRegisters(table, address, count).catch(named);
        if (values) expect(values).toEqual(Array.from({ length: count }, (_, n) => 1000 + address + n));
        answered += Number(values !== undefined);
      }
      server.inject({ type: "heal" });
      await pause(60);
      expect([await read(7), await read(8)]).toEqual([1007, 1008]);
      await link.close();
    });
    await fc.assert(property, { ...SEEDED, numRuns: 80 });
    expect(answered).toBeGreaterThan(400);
  });
});
