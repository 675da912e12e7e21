// The AR4's motion board, running version 2.1.0 of the ROS driver's firmware.
import type { Ar4Settings } from "../../../drivers/ar4/settings.ts";
import type { ArmMechanism } from "../../world/arm.ts";
import type { World } from "../../world/world.ts";
import type { Emulator, EmulatorContext } from "../emulator.ts";
import { glide, mechanismOf, Terminal } from "../mechanics.ts";
import { Axis, TOP_SPEED } from "./axis.ts";
import { type Homing, home } from "./homing.ts";

const NAMES = [..."ABCDEF"];
const RADIAN = 180 / Math.PI;

const MODELS: Record<string, { steps: number[]; roll: number; spin: number; rest: number[] }> = {
  mk1: {
    steps: [400 / 9, 500 / 9, 500 / 9, 42.72664356, 21.86024888, 200 / 9],
    roll: 165,
    spin: 155,
    rest: [-7555, 2333, 4944, 7049, 2295, 3431],
  },
  mk2: {
    steps: [400 / 9, 500 / 9, 500 / 9, 448 / 9, 21.86024888, 200 / 9],
    roll: 165,
    spin: 155,
    rest: [-7555, 2333, 4944, 7049, 2295, 3431],
  },
  mk3: {
    steps: [800 / 9, 1000 / 9, 1000 / 9, 896 / 9, 43.72049776, 400 / 9],
    roll: 180,
    spin: 180,
    rest: [-15110, 4666, 9888, 17920, 4590, 8000],
  },
};

export class Ar4Emulator implements Emulator {
  readonly serial = new Terminal(() => this.serve());
  readonly axes: Axis[];
  version = "2.1.0";
  /** The board stays in its homing routine, and so reads nothing. */
  hangsInHoming = false;
  private readonly world: World;
  private readonly mechanism: ArmMechanism;
  private readonly offsets: readonly number[];
  private readonly restSteps: readonly number[];
  private model = "";
  private buttonDown = false;
  private latched = false;
  private homing?: Homing;

  constructor(settings: Pick<Ar4Settings, "offsets">, { name, world }: EmulatorContext) {
    this.world = world;
    this.mechanism = mechanismOf(world, name);
    const { steps, roll, spin, rest } = MODELS[this.mechanism.arm.robot.model.slice(-3)];
    this.offsets = settings.offsets ?? [170, -42, -89, -roll, -105, -spin];
    this.restSteps = rest;
    const switches = [-340, 0, 141, 0, 0, 2 * spin];
    this.axes = this.mechanism.joints.map(
      (q, j) => new Axis(steps[j], switches[j], j % 3 === 2 ? 1 : -1, q * RADIAN - this.offsets[j]),
    );
  }

  setButton(down: boolean): void {
    this.buttonDown = down;
    this.latched ||= down;
  }

  step(seconds: number): void {
    if (this.homing) this.continueHoming(seconds);
    else if (!this.latched) for (const axis of this.axes) axis.run(seconds);
    const joints = this.axes.map(({ angle }, j) => (angle + this.offsets[j]) / RADIAN);
    glide(this.world, this.mechanism, joints, seconds);
  }

  restart(): void {
    this.model = this.serial.input = "";
    this.homing = undefined;
    this.latched = false;
    this.halt();
    for (const axis of this.axes) axis.setEncoder(0);
  }

  private halt(): void {
    for (const axis of this.axes) axis.initialise();
  }

  private continueHoming(seconds: number): void {
    const progress = this.homing?.next(seconds);
    if (!progress?.done || this.hangsInHoming) return;
    this.homing = undefined;
    this.serial.print(progress.value);
    this.serve();
  }

  private serve(): void {
    while (!this.homing) {
      const line = this.serial.readLine();
      if (line === undefined) return;
      if (line.startsWith("ST")) this.shakeHands(line);
      else if (this.model !== "") this.obey(line);
    }
  }

  private shakeHands(line: string): void {
    const version = line.slice(line.indexOf("A") + 1, line.indexOf("B"));
    const model = line.slice(line.indexOf("B") + 1);
    const valid = Object.hasOwn(MODELS, model);
    if (valid) {
      this.model = model;
      this.halt();
    }
    this.serial.print(`STA${Number(version === this.version)}B${this.version}C${Number(valid)}D${this.model}`);
  }

  private obey(line: string): void {
    const { axes, serial } = this;
    const command = line.slice(0, 2);
    const report = (value: (axis: Axis) => number): void =>
      serial.print(command + axes.map((axis, j) => NAMES[j] + sixPlaces(value(axis), j)).join(""));
    if (command === "JP") report(({ steps, stepsPerDegree }) => steps / stepsPerDegree);
    // Under 5 deg/s this is the commanded rate, and not a measured one.
    if (command === "JV") report(({ speed, gain }) => (Math.abs(speed) < 5 ? speed : this.latched ? 0 : speed * gain));
    if (command === "JC") {
      const homer = { axes, restSteps: this.restSteps, stopped: () => this.latched, warn: serial.print.bind(serial) };
      this.homing = home(homer, `${line}\n`.slice(2, 9));
      this.continueHoming(0);
    }
    if (command === "MT") this.moveTo(this.numbers(line));
    if (command === "MV") this.spin(this.numbers(line));
    if (command === "RE" && !this.buttonDown) {
      this.latched = false;
      this.halt();
    }
    if (["MT", "MV", "RE"].includes(command)) serial.print(`ES${Number(this.latched)}`);
  }

  /** From the first letter that is missing on, every joint gets 0. */
  private numbers(line: string): number[] {
    const values = NAMES.map(() => 0);
    for (const [j, name] of NAMES.entries()) {
      const at = line.indexOf(name);
      if (at < 0) {
        this.serial.print(`ER: panic, missing joint ${name}`, "\n");
        break;
      }
      const end = j < 5 ? line.indexOf(NAMES[j + 1]) : -1;
      values[j] = Number.parseFloat(line.substring(at + 1, end < 0 ? undefined : end)) || 0;
    }
    return values;
  }

  private moveTo(targets: number[]): void {
    const bad = targets.findIndex((target) => target > 380);
    if (bad >= 0) {
      this.serial.print(`ER: panic, joint ${NAMES[bad]} value ${targets[bad].toFixed(6)} out of range`, "\n");
      return;
    }
    for (const [j, axis] of this.axes.entries()) axis.aim(Math.trunc(targets[j] * axis.stepsPerDegree));
  }

  private spin(speeds: number[]): void {
    for (const [j, speed] of speeds.entries()) {
      if (Math.abs(speed) > TOP_SPEED) {
        this.serial.print(`DB: joint ${NAMES[j]} speed ${speed.toFixed(6)} > 60.000000, clipping.`, "\n");
      }
      this.axes[j].spin(Math.max(-TOP_SPEED, Math.min(TOP_SPEED, speed)));
    }
  }
}

/** The first encoder counts backwards, which puts a sign on its zero. */
const sixPlaces = (value: number, joint: number): string =>
  value === 0 && joint === 0 ? "-0.000000" : value.toFixed(6);
