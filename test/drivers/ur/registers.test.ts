import { describe, expect, it } from "vitest";
import type { ModbusUnit } from "../../../drivers/transports/link.ts";
import { decodeStatus, serverAngles } from "../../../drivers/ur/registers.ts";
import { readAngles } from "../../../drivers/ur/server.ts";
import { tcpSession } from "../../../sim/emulators/modbus-server.ts";
import { UrEmulator } from "../../../sim/emulators/ur/index.ts";
import { jointDistance } from "../../../src/motion/trajectory.ts";
import { bare } from "../../contracts/arm-bytes.ts";
import { degrees } from "../../contracts/arm-rigs.ts";
import { seededRange } from "../../support/random.ts";
import { bytes } from "../../support/wire.ts";

const robot = () => bare("ur", (context) => new UrEmulator(context)).emulator;

/** Before each read, the joints are put where `next` says. */
function unitOf(emulator: UrEmulator, next: () => number[]) {
  const readRegisters = async (table: "holding", address: number, count: number) => {
    emulator.place(next());
    return emulator.modbus.read(table, address, count);
  };
  return { readRegisters } as unknown as ModbusUnit;
}

describe("failure 9: a UR's joint angles", () => {
  it("are served as in the worked frames, byte for byte, and decode from them", () => {
    const emulator = robot();
    const angles = degrees(0, -90, 90, -90, -90, 0);
    emulator.place(angles);
    const replies: Buffer[] = [];
    const session = tcpSession([emulator.modbus], (frame) => replies.push(Buffer.from(frame)), expect.unreachable);
    session(bytes("00 01 00 00 00 06 00 03 01 0E 00 06"));
    session(bytes("00 02 00 00 00 06 00 03 01 40 00 06"));
    session(bytes("00 03 00 00 00 06 00 03 01 02 00 03"));
    expect(replies).toEqual([
      bytes("00 01 00 00 00 0F 00 03 0C 00 00 12 68 06 23 12 68 12 68 00 00"),
      bytes("00 02 00 00 00 0F 00 03 0C 00 00 FF FF 00 00 FF FF FF FF 00 00"),
      bytes("00 03 00 00 00 03 00 83 02"),
    ]);
    const decoded = serverAngles([0, 0x1268, 0x623, 0x1268, 0x1268, 0], [0, 0xffff, 0, 0xffff, 0xffff, 0]);
    expect(jointDistance(decoded, angles)).toBeLessThan(0.0005);
  });

  it("decode over two turns each way, from old software and from new", async () => {
    const [emulator, random] = [robot(), seededRange(3)];
    for (let i = 0; i < 200; i++) {
      const angles = Array.from({ length: 6 }, () => random(-2 * Math.PI, 2 * Math.PI));
      emulator.signedAngles = i % 2 === 0;
      expect(jointDistance(await readAngles(unitOf(emulator, () => angles)), angles)).toBeLessThan(0.00051);
    }
  });

  it("are never a turn out when a joint crosses zero between two reads, or crosses and comes back", async () => {
    const emulator = robot();
    for (const side of [1, -1]) {
      for (let crossing = 0; crossing < 7; crossing++) {
        for (const staysFor of [1, 2, 3, 7]) {
          let read = 0;
          const next = () => {
            const across = read >= crossing && read < crossing + staysFor;
            read++;
            return [(across ? -side : side) * 0.002, -1, 1, -4, 4, 0];
          };
          expect(jointDistance(await readAngles(unitOf(emulator, next)), [0, -1, 1, -4, 4, 0])).toBeLessThan(0.003);
        }
      }
    }
  });

  it("are one of two neighbouring values when the program is read between its two writes", () => {
    const random = seededRange(4);
    const fraction = (angle: number) => Math.floor((angle + 8) * 2 ** 20);
    for (let i = 0; i < 2000; i++) {
      const before = random(-6.3, 6.3);
      const pair = [fraction(before + random(-0.007, 0.007)) >> 10, fraction(before) % 2 ** 14];
      const { joints } = decodeStatus([0, 0, 0, 0, 0, ...Array(6).fill(pair).flat()]);
      expect(Math.abs(joints[5] - before)).toBeLessThan(1e-6);
    }
  });
});
