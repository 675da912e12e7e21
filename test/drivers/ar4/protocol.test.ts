import { describe, expect, it } from "vitest";
import { parseAngle, parseDone, parseLevel, parseVersion } from "../../../drivers/ar4/nano.ts";
import {
  HALT,
  handshakeLine,
  parseEstop,
  parseHandshake,
  parseHoming,
  parseJoints,
  targetLine,
} from "../../../drivers/ar4/protocol.ts";
import { ar4GripperSettings, ar4Settings } from "../../../drivers/ar4/settings.ts";
import { Ar4GripperEmulator } from "../../../sim/emulators/ar4/nano.ts";
import { Ar4Emulator } from "../../../sim/emulators/ar4/teensy.ts";
import { bare, garbage, inPieces, truncations } from "../../contracts/arm-bytes.ts";
import { nearSwitch } from "../../contracts/arm-rigs.ts";
import { seededRange } from "../../support/random.ts";

const HELLO = "STA2.1.0Bmk3\n";
const teensy = () => bare("ar4", (context) => new Ar4Emulator({}, context));
const joints = (reply: string) => parseJoints(reply.slice(0, 2) as "JP", reply.trim()) as number[];

describe("the emulated Teensy", () => {
  it("repeats the exchanges observed of the firmware, byte for byte", () => {
    const { say } = teensy();
    expect(say("JP\n")).toBe("");
    expect(say("STA2.1.0Bmk3\r\n")).toBe("STA1B2.1.0C0D\r\n");
    expect(say(HELLO)).toBe("STA1B2.1.0C1Dmk3\r\n");
    expect(say("STA2.0.0Bmk3\n")).toBe("STA0B2.1.0C1Dmk3\r\n");
    expect(say("JP\n")).toBe("JPA-0.000000B0.000000C0.000000D0.000000E0.000000F0.000000\r\n");
    expect(say("MTA10B5C0D0E0F0\n", 3.5)).toBe("ES0\r\n");
    // The firmware's single precision makes the first of these 9.990001.
    expect(say("JP\n")).toBe("JPA9.990000B4.995000C0.000000D0.000000E0.000000F0.000000\r\n");
    expect(say("MTA10B5C0\n")).toBe("ER: panic, missing joint D\nES0\r\n");
    expect(say("MTA400B0C0D0E0F0\n")).toBe("ER: panic, joint A value 400.000000 out of range\nES0\r\n");
    expect(say("MVA0B70C0D0E0F0\n")).toBe("DB: joint B speed 70.000000 > 60.000000, clipping.\nES0\r\n");
    expect(say("JC\n")).toBe("ER: Invalid sequence length.\r\n");
    expect(say("JC9012345\n")).toBe("ER: Invalid calibration sequence.\r\n");
    expect(say("XX\n")).toBe("");
  });

  it("runs on for ever after a velocity, halts at once on zero, and keeps its old target within two steps", () => {
    const { say } = teensy();
    say(`${HELLO}MVA0B10C0D0E0F0\n`, 4);
    expect(joints(say("JV\n"))[1]).toBe(10);
    say(`${HALT}\n`);
    const [, stopped] = joints(say("JP\n", 1));
    expect(stopped).toBeCloseTo(40 - 100 / 60, 1);
    expect(joints(say("JP\n"))[1]).toBe(stopped);
    say("MTA0B0C0D0E0F0\n", 1);
    say(`${targetLine(joints(say("JP\n")))}\n`, 3);
    expect(joints(say("JP\n"))[1]).toBe(0);
  });

  it("homes to the observed rest pose, but not with the speed limits that a halt leaves", () => {
    const { say, emulator } = teensy();
    emulator.axes.forEach(nearSwitch);
    expect(say(`${HELLO}${HALT}\nJC0012345\n`, 21)).toMatch(/ER: Failed to move to limit switches\.\r\n$/);
    expect(say(`${HELLO}JC0012345\n`, 15)).toMatch(/\nJCA.*F-?\d+\r\n$/);
    const observed = [-169.99, 41.99, 88.99, 179.95, 104.99, 180];
    for (const [j, angle] of joints(say("JP\n")).entries()) expect(Math.abs(angle - observed[j])).toBeLessThan(0.12);
  });
});

describe("the emulated Nano", () => {
  it("answers each of the sketch's requests, and blocks on a wait", () => {
    const pins = { inputs: { eye: { pin: 2 } }, outputs: { lamp: { pin: 8 } } };
    const settings = ar4GripperSettings.parse({ link: "port", arm: "arm", ...pins });
    const { say, wires } = bare("ar4", (context) => new Ar4GripperEmulator(settings, context));
    expect(say("ST\n", 2)).toBe("");
    expect(say("ST\nSP0\nSV0P35\nSP0\nONX8\nJFX2T\nJFX3T\nACX5\nZZ\n")).toBe(
      "0.1.0\r\n30\r\nDone\r\n35\r\nDone\r\nF\r\nT\r\nDone\r\n",
    );
    expect(wires.get("lamp")).toBe(true);
    expect(say("WIN2\nST\n", 1)).toBe("");
    wires.set("eye", true);
    expect(say("", 0.01)).toBe("Done\r\n0.1.0\r\n");
  });
});

describe("the AR4 driver's lines", () => {
  it("are the ones observed, in plain decimals", () => {
    expect(`${handshakeLine("2.1.0", "mk3")}\n`).toBe(HELLO);
    expect(targetLine([10, 5, 0, 0, 0, 0])).toBe("MTA10B5C0D0E0F0");
    expect(targetLine([1e-7, -1e-9, 1e-4, -339.99996, 0.5, 360])).toBe("MTA0B0C0.0001D-340E0.5F360");
    expect(() => targetLine([0, 0, Number.NaN, 0, 0, 0])).toThrow(RangeError);
    expect(parseHandshake("STA0B2.1.0C1Dmk3")).toMatchObject({ versionMatches: false, version: "2.1.0", model: "mk3" });
    expect(joints("JPA9.990001B4.995000C0.000000D-0.000000E0.000000F0.000000")).toEqual([9.990001, 4.995, 0, 0, 0, 0]);
  });

  it("refuses a homing order that leaves a joint out", () => {
    const valid = (homing: string) => ar4Settings.safeParse({ link: "port", homing }).success;
    expect(["0012345", "3543210", "0012344", "4012345", "001234"].map(valid)).toEqual([
      true,
      true,
      false,
      false,
      false,
    ]);
  });

  it("are read back exactly from among garbage, however the bytes are split", () => {
    const parsers = [parseEstop, parseHandshake, parseHoming, parseAngle, parseDone, parseLevel, parseVersion];
    for (let seed = 1; seed <= 300; seed++) {
      const random = seededRange(seed);
      const angles = Array.from({ length: 6 }, () => Number(random(-360, 360).toFixed(6)));
      const reply = `JP${angles.map((angle, j) => "ABCDEF"[j] + angle.toFixed(6)).join("")}`;
      const lines = inPieces(
        `${garbage(seed)}\n${garbage(seed + 1)}${reply}\r\n${reply}\r\n${garbage(seed + 2)}\n`,
        seed,
      );
      expect(lines.map((line) => parseJoints("JP", line)).filter(Boolean)).toEqual([angles]);
      expect(lines.flatMap((line) => parsers.map((parse) => parse(line))).filter((x) => x !== undefined)).toEqual([]);
      expect(truncations(reply).filter((line) => parseJoints("JP", line))).toEqual([]);
      expect(parseJoints("JV", reply)).toBeUndefined();
    }
  });
});
