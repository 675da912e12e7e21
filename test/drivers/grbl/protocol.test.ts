import { describe, expect, it } from "vitest";
import { moveLines } from "../../../drivers/grbl/machine.ts";
import { parseLine } from "../../../drivers/grbl/protocol.ts";
import { grblSettings } from "../../../drivers/grbl/settings.ts";
import { GrblEmulator } from "../../../sim/emulators/grbl/index.ts";
import { bare, garbage, inPieces, truncations } from "../../contracts/arm-bytes.ts";
import { ORIGIN } from "../../contracts/arm-rigs.ts";
import { seededRange } from "../../support/random.ts";

const settings = grblSettings.parse({ link: "port", origin: ORIGIN });
const BANNER = "\r\nGrbl 1.1h ['$' for help]\r\n";

function unlocked(hal = false) {
  const board = bare("grbl", (context) => new GrblEmulator(settings, context));
  board.emulator.firmware.hal = hal;
  board.say("$X\n");
  return board;
}

describe("the emulated Grbl", () => {
  it("repeats the exchanges observed of the firmware, byte for byte", () => {
    const { say } = unlocked();
    expect(say("\x18")).toBe(BANNER);
    expect(say("$I\n")).toBe("[VER:1.1h.20190830:]\r\n[OPT:V,15,128]\r\nok\r\n");
    expect(say("$G\n")).toBe("[GC:G0 G54 G17 G21 G90 G94 M5 M9 T0 F0 S0]\r\nok\r\n");
    expect(say("G1X1\n")).toBe("error:22\r\n");
    expect(say("M7\n")).toBe("error:20\r\n");
    expect(say("G1X-100F600\r\n", 0.5)).toBe("ok\r\nok\r\n");
    expect(say("\x84")).toBe("[MSG:Check Door]\r\n");
    expect(say("\x18", 0.6)).toBe(`ALARM:3\r\n${BANNER}[MSG:'$H'|'$X' to unlock]\r\n`);
    expect(say("G0X0\n")).toBe("error:9\r\n");
    expect(say("$X\n")).toBe("[MSG:Caution: Unlocked]\r\nok\r\n");
  });

  it("leaves outputs on and lines unread in a hold, and answers a dwell that a reset cuts short", () => {
    const { say } = unlocked();
    expect(say("M8\nG1X-100F600\nG4P0.01\nM9\n", 0.5)).toBe("ok\r\nok\r\n");
    expect(say("!", 0.5) + say("??")).toMatch(/^<Hold:0.*\r\n<Hold:0.*\|Ov:100,100,100\|A:F>\r\n$/);
    expect(say("\x18")).toBe(`ok\r\n${BANNER}`);
  });

  it("goes on after an error as Grbl, and repeats it as grblHAL", () => {
    const lines = "G1X1\nG21\n\nG21\r\n";
    expect(unlocked().say(lines)).toBe("error:22\r\nok\r\nok\r\nok\r\nok\r\n");
    expect(unlocked(true).say(lines)).toBe("error:22\r\nerror:22\r\nok\r\nok\r\n");
    expect(unlocked(true).say("\x18")).toBe("\r\nGrblHAL 1.1f ['$' or '$HELP' for help]\r\n");
  });
});

describe("the Grbl driver's lines", () => {
  it("make one line of a straight move, on the mapped axes", () => {
    const { straight } = unlocked();
    const move = straight([-0.3, 0, -0.1]);
    expect(move.points.length).toBeGreaterThan(50);
    expect(moveLines(settings, move)).toEqual(["G21G90G94G53G1X-402Y-102Z-152F15000"]);
    expect(moveLines({ axes: ["-Y", "X", "Z"], origin: [0, -600, -300] }, move)).toEqual([
      "G21G90G94G53G1Y-1200X-100Z-150F15000",
    ]);
  });

  it("understand the reports observed of Grbl and of grblHAL", () => {
    expect(
      [
        "<Run|MPos:0.076,0.000,0.000|FS:102,500|Pn:PXYZRHS|Ov:100,100,100|A:SF>",
        "<Idle|MPos:0.000,0.000,0.000|Bf:100,1023|FS:0,0|Ov:100,100,100|A:|TLR:0>",
        "<Run|MPos:1.580,0.000,0.000|Bf:99,1023|FS:300,500|WCO:0.000,0.000,0.000|A:SFM|H:0>",
        "<Hold:0|WPos:-1.000,2.000,3.000,4.000|FS:78,0>",
        "GrblHAL 1.1f ['$' or '$HELP' for help]",
        "[MSG:]",
        ">G54:ok",
      ].map(parseLine),
    ).toEqual([
      { type: "report", state: "Run", machine: [0.076, 0, 0], outputs: ["spindle", "flood"] },
      { type: "report", state: "Idle", machine: [0, 0, 0], outputs: [] },
      {
        type: "report",
        state: "Run",
        machine: [1.58, 0, 0],
        workOffset: [0, 0, 0],
        outputs: ["spindle", "flood", "mist"],
      },
      { type: "report", state: "Hold:0", work: [-1, 2, 3, 4] },
      { type: "banner", firmware: "GrblHAL 1.1f" },
      { type: "note", name: "MSG", text: "" },
      undefined,
    ]);
  });

  it("are read back exactly from among garbage, however the bytes are split", () => {
    for (let seed = 1; seed <= 300; seed++) {
      const random = seededRange(seed);
      const machine = [0, 1, 2].map(() => Number(random(-2000, 2000).toFixed(3)));
      const report = `<Run|MPos:${machine.map((value) => value.toFixed(3))}|FS:0,0>`;
      const noise = (offset: number) => garbage(seed + offset);
      const text = `${noise(0)}ok\r\n${report}\r\n${noise(1)}\nok\r\n${report.slice(0, 20)}${report}\r\nerror:9\r\n${noise(2)}`;
      expect(inPieces(text, seed).map(parseLine).filter(Boolean)).toEqual([
        { type: "report", state: "Run", machine },
        { type: "ok" },
        { type: "error", code: 9 },
      ]);
      expect(truncations(report).filter(parseLine)).toEqual([]);
    }
  });
});
