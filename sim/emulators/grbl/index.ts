// A gantry on Grbl 1.1h or grblHAL, set up to suit its cell: the serial port, realtime bytes and status reports.
import type { GrblSettings } from "../../../drivers/grbl/settings.ts";
import { createRobot } from "../../../src/motion/robots/index.ts";
import type { ArmMechanism } from "../../world/arm.ts";
import type { Emulator, EmulatorContext, EmulatorFactory } from "../emulator.ts";
import { glide, mechanismOf, Terminal } from "../mechanics.ts";
import { Firmware, type Task } from "./firmware.ts";
import { freshModes } from "./gcode.ts";

const LETTERS = { spindle: "S", flood: "F", mist: "M" } as const;
const fixed = (values: number[]): string => values.map((value) => value.toFixed(3)).join(",");

export class GrblEmulator implements Emulator {
  readonly serial = new Terminal(() => this.take());
  readonly firmware: Firmware;
  /** Bytes that came while the receive buffer was full. */
  overflowed = 0;
  doorOpen = false;
  gunOpen = false;
  private readonly settings: GrblSettings;
  private readonly context: EmulatorContext;
  private readonly mechanism: ArmMechanism;
  /** For each joint, its axis and which way that runs. */
  private readonly axes: { index: number; sign: number }[];
  private buffer = "";
  private task?: Task;
  /** Reports until the work offset, and the overrides and outputs, are next included. */
  private countdown = { offset: 0, outputs: 0 };
  private reportedOutputs = "";
  private fingersOpen?: boolean;

  constructor(settings: GrblSettings, context: EmulatorContext) {
    this.settings = settings;
    this.context = context;
    this.mechanism = mechanismOf(context.world, context.name);
    this.axes = settings.axes.map((axis) => ({ index: "XYZ".indexOf(axis.slice(-1)), sign: axis[0] === "-" ? -1 : 1 }));
    const { robot, motion } = this.mechanism.arm;
    const { joints } = createRobot(robot);
    const values = new Map([10, 13, 20, 21, 22, 25, 30, 32].map((key, i) => [key, [1, 0, 0, 0, 1, 6000, 1000, 0][i]]));
    const [low, high] = [this.toMachine([0, 0, 0]), this.toMachine(joints.map(({ upper }) => upper))];
    const perAxis = (axis: number): number[] => [
      80,
      joints[0].speed * motion.speed * 60_000,
      (motion.acceleration ?? joints[0].acceleration) * 1000,
      Math.max(Math.abs(low[axis]), Math.abs(high[axis]), Math.abs(high[axis] - low[axis])),
    ];
    for (const kind of [0, 1, 2, 3])
      for (const axis of [0, 1, 2]) values.set(100 + 10 * kind + axis, perAxis(axis)[kind]);
    // The switches are at the top, and at the far end of X and Y.
    this.firmware = new Firmware(values, high, (line) => this.serial.print(line));
    this.firmware.mist = [settings.gun?.output, settings.gripper?.open, settings.gripper?.close].includes("mist");
    this.firmware.drift = this.toMachine(this.mechanism.joints).map((value) => -value);
  }

  step(seconds: number): void {
    const { firmware, settings } = this;
    const { planner, condition } = firmware;
    this.recover(seconds);
    if (this.doorOpen) this.realtime(0x84);
    planner.run(seconds, condition === "hold" || condition === "door");
    if (condition === "door" && planner.speed === 0) firmware.outputs.clear();
    this.work(seconds);
    const joints = this.axes.map(
      ({ index, sign }, j) => (sign * (planner.position[index] - firmware.drift[index] - settings.origin[j])) / 1000,
    );
    glide(this.context.world, this.mechanism, joints, seconds);
    this.driveTools();
  }

  restart(): void {
    const { firmware } = this;
    firmware.drift = firmware.drift.map((value, axis) => value - firmware.planner.position[axis]);
    firmware.planner.position = [0, 0, 0];
    this.boot(firmware.settings.get(22) === 1);
  }

  private toMachine(joints: readonly number[]): number[] {
    const machine = [0, 0, 0];
    for (const [j, { index, sign }] of this.axes.entries()) {
      machine[index] = this.settings.origin[j] + sign * joints[j] * 1000;
    }
    return machine;
  }

  private take(): void {
    const { input } = this.serial;
    this.serial.input = "";
    for (const character of input) {
      if ("?!~\x18".includes(character) || character > "\x7f") this.realtime(character.charCodeAt(0));
      else if (this.buffer.length >= (this.firmware.hal ? 1024 : 128)) this.overflowed++;
      else this.buffer += character;
      if (character === "\n" || character === "\r") this.work(0);
    }
  }

  /** Carries out lines until one has to wait. None is read in a hold. */
  private work(seconds: number): void {
    const { firmware } = this;
    for (let time = seconds; !["hold", "door", "critical"].includes(firmware.condition); time = 0) {
      if (!this.task) {
        const [whole, line] = (firmware.hal ? /^(.*)\r?\n/ : /^(.*)[\r\n]/).exec(this.buffer) ?? [];
        if (whole === undefined) return;
        this.buffer = this.buffer.slice(whole.length);
        this.task = firmware.execute(line);
      }
      const progress = this.task.next(time);
      if (!progress.done) return;
      this.task = undefined;
      this.serial.print(progress.value ? `error:${progress.value}` : "ok");
    }
  }

  private realtime(byte: number): void {
    const { firmware } = this;
    const { condition, planner, outputs } = firmware;
    const running = condition === "normal" || condition === "hold";
    const toggled = byte === 0xa0 ? "F" : byte === 0xa1 && firmware.mist ? "M" : undefined;
    if (toggled && running && !outputs.delete(toggled)) outputs.add(toggled);
    if (byte === 0x3f && condition !== "critical" && (condition !== "homing" || firmware.hal)) this.report();
    if (byte === 0x21 && running) firmware.condition = "hold";
    if (byte === 0x84 && running) {
      this.serial.print("[MSG:Check Door]");
      firmware.condition = "door";
    }
    if (byte === 0x7e && planner.speed === 0 && (condition === "hold" || (condition === "door" && !this.doorOpen))) {
      firmware.condition = "normal";
    }
    if (byte === 0x18 && !firmware.stunned) {
      const moving =
        condition === "homing" || planner.speed > 0 || (condition === "normal" && planner.blocks.length > 0);
      if (moving) firmware.panic(condition === "homing" ? 6 : 3);
      else this.reset(condition === "alarm" || condition === "critical");
    }
  }

  private recover(seconds: number): void {
    const { stunned } = this.firmware;
    if (!stunned) return;
    stunned.left -= seconds;
    if (stunned.left > 0) return;
    this.firmware.stunned = undefined;
    if (stunned.restarts) this.reset(true);
    else this.serial.print("[MSG:Reset to continue]");
  }

  private reset(locked: boolean): void {
    // The line that it was waiting in is cut short, and answered as if it had been carried out.
    if (this.task) this.serial.print("ok");
    this.boot(locked);
  }

  private boot(locked: boolean): void {
    const { firmware, serial } = this;
    firmware.planner.flush();
    firmware.outputs.clear();
    Object.assign(firmware, { modes: freshModes(), lastError: 0, condition: locked ? "alarm" : "normal" });
    firmware.stunned = undefined;
    this.buffer = "";
    this.task = undefined;
    this.countdown = { offset: 0, outputs: 0 };
    serial.print(firmware.hal ? "\r\nGrblHAL 1.1f ['$' or '$HELP' for help]" : "\r\nGrbl 1.1h ['$' for help]");
    if (locked) serial.print("[MSG:'$H'|'$X' to unlock]");
  }

  private report(): void {
    const { countdown, firmware } = this;
    const { planner, condition, workOffset, hal } = firmware;
    const state = {
      normal: planner.blocks.length > 0 ? "Run" : "Idle",
      hold: planner.speed > 0 ? "Hold:1" : "Hold:0",
      door: planner.speed > 0 ? "Door:2" : `Door:${Number(this.doorOpen)}`,
      homing: "Home",
      alarm: "Alarm",
      critical: "Alarm",
    }[condition];
    const work = planner.position.map((value, axis) => value - workOffset[axis]);
    const fields = [
      state,
      (firmware.settings.get(10) ?? 1) % 2 ? `MPos:${fixed(planner.position)}` : `WPos:${fixed(work)}`,
    ];
    if (hal) fields.push(`Bf:${100 - planner.blocks.length},${1023 - this.buffer.length}`);
    fields.push(`FS:${Math.round(planner.speed * 60)},${firmware.outputs.has("S") ? firmware.modes.power : 0}`);
    const outputs = (["S", "F", "M"] as const).filter((letter) => firmware.outputs.has(letter)).join("");
    if (outputs !== this.reportedOutputs) countdown.outputs = 0;
    if (countdown.offset-- === 0) {
      fields.push(`WCO:${fixed(workOffset)}`);
      countdown.offset = state === "Idle" ? 9 : 29;
      countdown.outputs ||= 1;
    }
    if (countdown.outputs-- === 0) {
      fields.push("Ov:100,100,100", ...(outputs || hal ? [`A:${outputs}`] : []));
      countdown.outputs = state === "Idle" ? 9 : 19;
      this.reportedOutputs = outputs;
    }
    this.serial.print(`<${fields.join("|")}>`);
  }

  private driveTools(): void {
    const { gun, gripper } = this.settings;
    const on = (output: keyof typeof LETTERS): boolean => this.firmware.outputs.has(LETTERS[output]);
    this.gunOpen = gun !== undefined && on(gun.output);
    if (gun) this.mechanism.nozzle?.drive(this.gunOpen);
    if (!gripper) return;
    const { hand } = this.mechanism;
    const open = on(gripper.open) || (gripper.close !== undefined && !on(gripper.close) && this.fingersOpen !== false);
    if (open !== this.fingersOpen) hand.drive(open ? hand.tool.stroke : 0);
    this.fingersOpen = open;
    if (gripper.sensor !== undefined) this.context.wires.set(gripper.sensor, hand.holding);
  }
}

export const grblEmulator: EmulatorFactory<GrblSettings> = (settings, context) => new GrblEmulator(settings, context);
