import { describe, expect, it } from "vitest";
import { hex } from "../../../drivers/transports/trace.ts";
import { now } from "../../support/virtual.ts";
import { eventually, pause } from "../../support/wire.ts";
import { scriptedBus, virtualBus, withCrc } from "./rig.ts";

const STOP = { priority: "stop", repeatable: true } as const;
const functionOf = (frame: string) => frame.slice(3, 5);

describe("a Modbus bus", () => {
  it("sends a stop next, ahead of fifty polls and another unit's commands", async (context) => {
    const { bus, unit, read, sent } = await virtualBus(context);
    const other = bus.unit("other", 2);
    const load = Array.from({ length: 50 }, (_, i) => (i % 5 ? read(i) : other.writeRegister(i, 1)));
    await eventually(() => sent().length >= 3);
    const before = sent().length;
    await Promise.all([unit.writeCoil(0, false, STOP), ...load]);
    expect(sent().map(functionOf).indexOf("05")).toBe(before);
  });

  it("never sends a command after the stop that overtook it, not even as a repeat", async (context) => {
    const { server, unit, memory } = await virtualBus(context);
    server.inject({ type: "silence" });
    const outcomes = await Promise.allSettled([
      unit.writeRegister(1, 1, { repeatable: true }),
      unit.writeRegister(2, 1),
      unit.writeRegister(1, 0, STOP),
    ]);
    const superseded = { reason: { code: "superseded" } };
    expect(outcomes).toMatchObject([superseded, superseded, { status: "fulfilled" }]);
    expect(memory.writes.join(" ")).toBe("1,1 1,0");
  });

  it("lets a stop on an I/O module cancel only the writes to its own address", async (context) => {
    const { bus, read, memory } = await virtualBus(context);
    const io = bus.unit("io", 1, { independent: true });
    await Promise.allSettled([read(0), io.writeCoil(1, true), io.writeCoil(2, true), io.writeCoil(1, false, STOP)]);
    expect(memory.writes.join(" ")).toBe("1,0 2,1");
  });

  it("does not let commands starve a poll", async (context) => {
    const { unit, read, sent } = await virtualBus(context);
    await Promise.all([...Array.from({ length: 20 }, (_, i) => unit.writeRegister(i, 0)), read(100)]);
    expect(sent().map(functionOf).indexOf("03")).toBe(4);
  });

  it("goes on serving the living while one unit is dead", async (context) => {
    const { bus, link, read } = await virtualBus(context);
    const dead = bus.unit("dead", 7);
    const end = now() + 5;
    let served = 0;
    let drops = 0;
    link.listen({ down: () => drops++ });
    const poll = async (ask: () => Promise<unknown>) => {
      while (now() < end) await ask();
    };
    await Promise.all([
      poll(() => read(1).then(() => served++)),
      poll(() => expect(read(1, dead)).rejects.toMatchObject({ device: "dead", code: "no-reply" })),
    ]);
    expect(served).toBeGreaterThan(400);
    expect(drops).toBe(0);
  });

  it.for(["modbus-rtu", "modbus-tcp"] as const)("drops a %s link on which nothing answers", async (type, context) => {
    const { server, link, read, events } = await virtualBus(context, type);
    server.inject({ type: "unplug" });
    await expect(read(1)).rejects.toMatchObject({ code: "no-reply" });
    expect(events.at(-1)?.text).toBe("down: nothing on it answers");
    server.inject({ type: "plug" });
    await eventually(() => link.connected);
    expect(await read(2)).toBe(1002);
  });

  it("sends the worked frame, and understands its reply and its exception", async (context) => {
    const replies = ["01 03 04 00 01 00 02 2A 32", "01 83 02 C0 F1"];
    const { unit, sent } = await scriptedBus(context, () => replies.splice(0, 1));
    expect(await unit.readRegisters("holding", 0, 2)).toEqual([1, 2]);
    await expect(unit.readRegisters("holding", 0, 2)).rejects.toThrow("(exception 2)");
    expect(sent()[0]).toBe("01 03 00 00 00 02 C4 0B");
  });

  it("tells noise from silence", async (context) => {
    const { server, read } = await virtualBus(context);
    server.inject({ type: "bad-crc", count: Infinity });
    await expect(read(1)).rejects.toMatchObject({ code: "bad-reply", remedy: expect.stringContaining("baud rate") });
  });

  it("catches an adapter that echoes, and then takes no echo for an acknowledgement", async (context) => {
    const { unit, read } = await scriptedBus(context, (request) => [request]);
    await expect(read(1)).rejects.toMatchObject({ code: "link-echo" });
    await expect(unit.writeCoil(0, true)).rejects.toMatchObject({ code: "link-echo" });
  });

  it("passes over the echo of an adapter that is known to echo", async (context) => {
    let alive = true;
    const reply = (request: string) => (functionOf(request) === "03" ? hex(withCrc([1, 3, 2, 0, 42])) : request);
    const { unit, read } = await scriptedBus(context, (one) => (alive ? [one, reply(one)] : [one]), { echo: true });
    expect(await read(1)).toBe(42);
    await unit.writeCoil(0, true);
    alive = false;
    await pause(0.1);
    await expect(unit.writeCoil(0, false)).rejects.toMatchObject({ code: "no-reply" });
  });
});
