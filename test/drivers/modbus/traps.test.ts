// The fifteen ways in which a bare modbus-serial client goes wrong, numbered as in docs/devices/links.md.
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { describe, expect, it } from "vitest";
import { hex } from "../../../drivers/transports/trace.ts";
import { DeviceFault } from "../../../src/control/ports.ts";
import { now } from "../../support/virtual.ts";
import { eventually, pause } from "../../support/wire.ts";
import { master, realBus, scriptedBus, virtualBus, withCrc } from "./rig.ts";

const ONCE = { repeatable: false };
const failure = (call: Promise<unknown>) =>
  call.then(
    () => "it succeeded",
    (error) => error,
  );

describe("the traps of modbus-serial", () => {
  it.for([0.35, 0.5, 0.62, 0.9, 2])(
    "1, failure 1: a reply %s s late is given to no other read",
    async (seconds, context) => {
      const { server, unit, read } = await virtualBus(context);
      server.inject({ type: "delay", seconds });
      await expect(unit.readRegisters("holding", 11, 1, ONCE)).rejects.toMatchObject({ code: "no-reply" });
      let value: number | undefined;
      await eventually(async () => {
        value = await read(22).catch(() => undefined);
        return value;
      });
      expect([value, await read(33)]).toEqual([1022, 1033]);
    },
  );

  it.for([0, 0.004, 0.05, 0.2])(
    "2, failure 1: a copy of a reply, %s s after it, shifts no later read",
    async (after, context) => {
      const { server, read } = await virtualBus(context);
      server.inject({ type: "duplicate", after });
      for (const address of [11, 22, 33, 44]) expect(await read(address)).toBe(1000 + address);
    },
  );

  it("3: overlapping reads go out one at a time, and each gets its own data", async (context) => {
    const { read, events } = await virtualBus(context);
    expect(await Promise.all([read(1), read(2), read(3)])).toEqual([1001, 1002, 1003]);
    expect(events.map(({ type }) => type).join()).toBe("note,sent,received,sent,received,sent,received");
  });

  it("4: a write is not acknowledged by the echo of another address, value or count", async (context) => {
    let echo: number[] = [];
    const { unit } = await scriptedBus(context, () => [hex(withCrc(echo))]);
    for (echo of [
      [1, 6, 0, 9, 0, 7],
      [1, 6, 0, 5, 0, 8],
      [2, 6, 0, 5, 0, 7],
    ]) {
      await expect(unit.writeRegister(5, 7)).rejects.toMatchObject({ code: "bad-reply" });
    }
    echo = [1, 16, 0, 5, 0, 1];
    await expect(unit.writeRegisters(5, [7, 7])).rejects.toMatchObject({ code: "bad-reply" });
    echo = [1, 6, 0, 5, 0, 7];
    await unit.writeRegister(5, 7);
  });

  it("5: every call has a deadline, and a lost link ends the calls that wait", async (context) => {
    const { server, unit, read } = await virtualBus(context);
    server.inject({ type: "silence", count: Infinity });
    const began = now();
    await expect(unit.writeCoil(0, true)).rejects.toMatchObject({ code: "no-reply" });
    expect(now() - began).toBeCloseTo(0.3, 1);
    const waiting = [read(1), read(2)].map(failure);
    server.inject({ type: "reset" });
    expect(await Promise.all(waiting)).toMatchObject([{ code: "link-lost" }, { code: "link-lost" }]);
  });

  it("6: closing the link ends the calls that wait", async (context) => {
    const { server, link, read } = await virtualBus(context, "modbus-tcp");
    server.inject({ type: "unplug" });
    const waiting = [read(1), read(2)].map(failure);
    await link.close();
    expect(await Promise.all(waiting)).toMatchObject([{ code: "link-lost" }, { code: "link-lost" }]);
  });

  it("7: a TCP reset is noticed with no request under way", async (context) => {
    const { server, link, read } = await realBus(context, "modbus-tcp");
    await read(1);
    const down = new Promise((resolve) => link.listen({ down: resolve }));
    server.inject({ type: "reset" });
    expect(await down).toBe("the other end reset the connection");
  });

  it.for(["has closed", "never closes"])("8: closing ends though the peer %s", async (peer, context) => {
    const server = createServer({ allowHalfOpen: true }, (socket) => {
      socket.on("error", () => {});
      context.onTestFinished(() => void socket.destroy());
      if (peer === "has closed") socket.end();
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const { port } = server.address() as AddressInfo;
    const { link, events } = master(context, { type: "modbus-tcp", host: "127.0.0.1", port });
    await link.open();
    if (peer === "has closed") await eventually(() => events.some(({ text }) => text.includes("end closed")));
    await link.close();
    server.close();
    expect(link.connected).toBe(false);
  });

  it("9: every failure is a fault that names the device, with a remedy", async (context) => {
    const { server, link, read } = await virtualBus(context);
    const faults = [await failure(read(500))];
    server.inject({ type: "unplug" });
    faults.push(await failure(read(1)));
    await link.close();
    faults.push(await failure(read(1)));
    expect(faults.map(({ code }) => code)).toEqual(["modbus-exception", "no-reply", "link-lost"]);
    expect(faults[0].message).toContain("refused a read of register 500: it has no such address (exception 2)");
    for (const fault of faults) {
      expect(fault).toBeInstanceOf(DeviceFault);
      expect(fault).toMatchObject({ device: "device", remedy: expect.stringMatching(/\.$/) });
    }
  });

  it("10: values are rounded and sent as two's complement, and one that does not fit is not sent", async (context) => {
    const { unit, memory, sent } = await virtualBus(context);
    await unit.writeRegister(0, -750);
    await unit.writeRegisters(1, [2.6, -0.6, 65535]);
    expect(memory.registers.slice(0, 4)).toEqual([0xfd12, 3, 0xffff, 0xffff]);
    for (const value of [65536, -32769, Number.NaN, Infinity]) {
      await expect(unit.writeRegister(0, value)).rejects.toMatchObject({ code: "bad-request" });
    }
    await expect(unit.readRegisters("holding", 0, 126)).rejects.toMatchObject({ code: "bad-request" });
    await expect(unit.readBits("coil", 65535, 2)).rejects.toMatchObject({ code: "bad-request" });
    expect(sent()).toHaveLength(2);
  });

  it("11: a broadcast is refused unsent, since nothing could confirm it", async (context) => {
    const { bus, sent } = await virtualBus(context);
    await expect(bus.unit("all", 0).writeCoil(0, true)).rejects.toMatchObject({ code: "bad-request" });
    expect(sent()).toEqual([]);
  });

  it("12: only functions 1 to 6 and 16 can be sent, and each is framed, at its longest too", async (context) => {
    const { server, unit, sent, memory } = await virtualBus(context);
    server.inject({ type: "split", size: 7, count: Infinity });
    expect(Object.keys(unit)).toEqual(["readBits", "readRegisters", "writeCoil", "writeRegister", "writeRegisters"]);
    expect(await unit.readBits("coil", 0, 200)).toEqual(memory.bits.map(Boolean));
    expect(await unit.readBits("discrete", 2, 3)).toEqual([false, true, false]);
    expect(await unit.readRegisters("holding", 0, 125)).toEqual(memory.registers.slice(0, 125));
    expect(await unit.readRegisters("input", 7, 1)).toEqual([1007]);
    await unit.writeCoil(1, true);
    await unit.writeRegister(1, 5);
    await unit.writeRegisters(0, new Array(123).fill(9));
    expect(sent().map((frame) => frame.slice(3, 5))).toEqual(["01", "02", "03", "04", "05", "06", "10"]);
  });

  it("13: the unit goes with each request, however callers interleave", async (context) => {
    const { bus, read, second } = await virtualBus(context);
    const other = bus.unit("other", 2);
    second.registers[5] = 2;
    expect(await Promise.all([read(5), read(5, other), read(5), read(5, other)])).toEqual([1005, 2, 1005, 2]);
  });

  it.for([
    [9600, 0.004],
    [19200, 0.002],
    [115200, 0.00175],
  ])("14: at %s baud it keeps a gap of %s s", async ([baud, gap], context) => {
    const { read, events } = await virtualBus(context, "modbus-rtu", { baud });
    await Promise.all([read(1), read(2)]);
    const [, , reply, next] = events;
    expect(next.time - reply.time).toBeGreaterThanOrEqual(gap - 1e-9);
  });

  it("14: it repeats a read, and never a write unless told that it may", async (context) => {
    const { server, unit, read, memory } = await virtualBus(context);
    server.inject({ type: "silence" });
    expect(await read(1)).toBe(1001);
    server.inject({ type: "silence" });
    await expect(unit.writeCoil(4, true)).rejects.toThrow("which it may have carried out");
    await read(1);
    server.inject({ type: "silence" });
    await unit.writeCoil(5, true, { repeatable: true });
    expect(memory.writes.map(([address]) => address)).toEqual([4, 5, 5]);
  });

  it("14: it reconnects, and sends nothing that was meant for the last connection", async (context) => {
    const { server, link, unit, read, memory } = await virtualBus(context, "modbus-tcp");
    server.inject({ type: "unplug" });
    const waiting = [read(1), unit.writeCoil(1, true)].map(failure);
    server.inject({ type: "restart" });
    await Promise.all(waiting);
    server.inject({ type: "plug" });
    await eventually(() => link.connected);
    await pause(1);
    expect([await read(2), memory.writes]).toEqual([1002, []]);
  });

  it("15: TCP transaction ids do not wrap at 256, and a late reply is passed over", async (context) => {
    const { server, read, sent } = await virtualBus(context, "modbus-tcp");
    for (let i = 0; i < 300; i++) await read(i % 200);
    expect(new Set(sent().map((frame) => frame.slice(0, 5))).size).toBe(300);
    server.inject({ type: "delay", seconds: 0.4 });
    expect([await read(11), await read(22)]).toEqual([1011, 1022]);
  });
});
