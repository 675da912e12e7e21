// Grbl's state, and what it does with a line. A line may have to wait: each `yield` is given the next step's seconds.
import { freshModes, interpret } from "./gcode.ts";
import { BLOCKS, Planner } from "./planner.ts";

/** Returns the number of an error, or 0. */
export type Task = Generator<void, number, number>;

const ALARM_WAIT = 0.5;

export class Firmware {
  readonly planner = new Planner([0, 0, 0]);
  readonly settings: Map<number, number>;
  /** grblHAL in place of Grbl 1.1h. */
  hal = false;
  /** Built with the mist output. */
  mist = false;
  workOffset = [0, 0, 0];
  /** Homing finds no switch. */
  switchBroken = false;
  /** Where the machine's true zero is in the coordinates that it counts in. Homing makes them agree. */
  drift = [0, 0, 0];
  modes = freshModes();
  /** By the letters of a status report. */
  outputs = new Set<"S" | "F" | "M">();
  /** `critical` is an alarm in which it answers nothing until it is reset. */
  condition: "normal" | "hold" | "door" | "homing" | "alarm" | "critical" = "alarm";
  /** grblHAL repeats an error until it gets an empty line or a `$` command. */
  lastError = 0;
  /** The wait after an alarm, in which it heeds nothing, and whether it then restarts by itself. */
  stunned?: { left: number; restarts: boolean };
  private readonly print: (line: string) => void;
  private readonly parked: number[];

  /** `parked` is where homing leaves it. */
  constructor(settings: Map<number, number>, parked: number[], print: (line: string) => void) {
    this.settings = settings;
    this.parked = parked;
    this.print = print;
  }

  *execute(text: string): Task {
    const line = text.replace(/\([^)]*\)?|;.*|[\0- ]/g, "").toUpperCase();
    if (line.length >= (this.hal ? 256 : 80)) return 11;
    if (line === "" || line.startsWith("$")) this.lastError = 0;
    if (line === "") return 0;
    if (line.startsWith("$")) return yield* this.system(line.slice(1));
    if (this.condition === "alarm") return 9;
    if (!(this.hal && this.lastError)) this.lastError = yield* this.gcode(line);
    return this.lastError;
  }

  /** An alarm: the steps end at once. After a limit or an emergency stop it then waits for a reset. */
  panic(code: number): void {
    this.planner.flush();
    this.outputs.clear();
    this.condition = "critical";
    this.print(`ALARM:${code}`);
    this.stunned = { left: ALARM_WAIT, restarts: ![1, 2, 10].includes(code) };
  }

  private perAxis(first: number, divisor = 1): number[] {
    return [0, 1, 2].map((axis) => (this.settings.get(first + axis) ?? 0) / divisor);
  }

  private plan(target: number[], feed: number): void {
    this.planner.add(target, feed / 60, this.perAxis(110, 60), this.perAxis(120));
  }

  private *drain(): Generator<void, void, number> {
    while (this.planner.blocks.length > 0) yield;
  }

  /** The line is never finished: a reset cuts it short. */
  private *giveUp(alarm: number): Task {
    this.panic(alarm);
    for (;;) yield;
  }

  private *gcode(line: string): Task {
    const { planner, outputs } = this;
    const instruction = interpret(line, this.modes, planner.end, this.workOffset);
    if (typeof instruction === "number") return instruction;
    const { modes, target, dwell, switches } = instruction;
    if (switches.includes(7) && !this.mist) return 20;
    this.modes = modes;
    if (switches.length > 0 || dwell !== undefined) yield* this.drain();
    for (const code of switches) {
      if (code === 3 || code === 7 || code === 8) outputs.add(code === 3 ? "S" : code === 7 ? "M" : "F");
      else for (const letter of code === 5 ? (["S"] as const) : (["F", "M"] as const)) outputs.delete(letter);
    }
    for (let left = dwell ?? 0; left > 0; ) left -= yield;
    if (!target) return 0;
    const travel = this.perAxis(130);
    if (this.settings.get(20) && target.some((value, axis) => value > 0 || value < -travel[axis])) {
      yield* this.drain();
      return yield* this.giveUp(2);
    }
    while (planner.blocks.length >= BLOCKS) yield;
    const steps = this.perAxis(100);
    const stepped = target.map((value, axis) => Math.round(value * steps[axis]) / steps[axis]);
    this.plan(stepped, modes.motion === 0 ? Number.POSITIVE_INFINITY : modes.feed);
    return 0;
  }

  private *system(command: string): Task {
    const { print, settings, modes, outputs } = this;
    if (command === "G") {
      const coolant = [outputs.has("M") && "M7", outputs.has("F") && "M8"].filter(Boolean).join(" ") || "M9";
      const units = `G${modes.inches ? 20 : 21} G${modes.relative ? 91 : 90}`;
      const rest = `M${outputs.has("S") ? 3 : 5} ${coolant} T0 F${modes.feed} S${modes.power}`;
      print(`[GC:G${modes.motion} G54 G17 ${units} G94 ${rest}]`);
      return 0;
    }
    if (this.planner.blocks.length > 0) return 8;
    const [, number, value] = /^(\d+)=(\d+\.?\d*)$/.exec(command)?.map(Number) ?? [];
    if (command === "$") for (const [key, held] of settings) print(`$${key}=${key < 100 ? held : held.toFixed(3)}`);
    else if (command === "I") for (const line of this.buildInfo()) print(line);
    else if (command === "X" && this.condition === "alarm") {
      print("[MSG:Caution: Unlocked]");
      this.condition = "normal";
    } else if (command === "H") return settings.get(22) ? yield* this.home() : 5;
    else if (settings.has(number)) settings.set(number, value);
    else if (command !== "X") return 3;
    return 0;
  }

  private buildInfo(): string[] {
    if (this.hal) return ["[VER:1.1f.20260817:]", "[OPT:VNML+,100,1024,3,0]", "[AXS:3:XYZ]", "[FIRMWARE:grblHAL]"];
    return ["[VER:1.1h.20190830:]", `[OPT:V${this.mist ? "M" : ""},${BLOCKS},128]`];
  }

  /** Z first, then X and Y together. */
  private *home(): Task {
    const { planner } = this;
    this.condition = "homing";
    planner.position = planner.position.map((value, axis) => value - this.drift[axis]);
    this.drift = [0, 0, 0];
    for (const target of [[...planner.position.slice(0, 2), this.parked[2]], this.parked]) {
      this.plan(target, this.settings.get(25) ?? 0);
      yield* this.drain();
    }
    if (this.switchBroken) return yield* this.giveUp(9);
    this.condition = "normal";
    return 0;
  }
}
