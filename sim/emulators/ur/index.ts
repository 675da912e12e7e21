// A Universal Robots controller: its Modbus server, its safety states, and the resident program playing.
import type { UrSettings } from "../../../drivers/ur/settings.ts";
import type { ArmMechanism } from "../../world/arm.ts";
import type { World } from "../../world/world.ts";
import type { Emulator, EmulatorContext, EmulatorFactory, ModbusFace, Refusal, Table } from "../emulator.ts";
import { glide, mechanismOf } from "../mechanics.ts";
import { type Controller, CYCLE, Resident } from "./resident.ts";

const TURN = 2 * Math.PI;
const BAD_ADDRESS = { exception: 2 };
const [POWER_OFF, RUNNING] = [3, 7];

/** Listed by the maker and not modelled: I/O, currents, temperatures and the tool's pose. They read 0. */
const UNMODELLED = [
  [0, 7],
  [16, 22],
  [30, 33],
  [290, 295],
  [300, 305],
  [400, 405],
  [410, 415],
];

export type SafetyStop = "protective" | "emergency" | "safeguard";

export class UrEmulator implements Emulator {
  readonly modbus: ModbusFace = {
    read: (table, address, count) => this.read(table, address, count),
    write: (table, address, values) => this.write(table, address, values),
  };
  mode = RUNNING;
  /** The program stands still, and goes on from there afterwards. */
  paused = false;
  /** Angles in two's complement, as newer software is said to give them. */
  signedAngles = false;
  private readonly world: World;
  private readonly mechanism: ArmMechanism;
  private readonly robot: Controller;
  private readonly speed: number;
  private program?: Generator<void, void>;
  private stop?: SafetyStop;
  private speeds: number[];
  /** Cell time that is not yet a whole cycle. */
  private spare = 0;

  constructor({ name, world, speed }: EmulatorContext) {
    this.world = world;
    this.speed = speed;
    this.mechanism = mechanismOf(world, name);
    this.robot = { ports: new Int16Array(256), joints: [...this.mechanism.joints], speed };
    this.speeds = this.robot.joints.map(() => 0);
    this.play();
  }

  /** As from the pendant: ends a safety stop, powers the arm, and plays the program from its beginning. */
  play(): void {
    this.stop = undefined;
    this.mode = RUNNING;
    this.paused = false;
    this.program = new Resident(this.robot).run();
  }

  endProgram(): void {
    this.program = undefined;
  }

  trip(stop: SafetyStop): void {
    this.stop = stop;
    if (stop === "emergency") this.mode = POWER_OFF;
    this.endProgram();
  }

  /** Puts the joints somewhere, as by hand. */
  place(joints: readonly number[]): void {
    this.robot.joints = [...joints];
  }

  step(seconds: number): void {
    for (this.spare += seconds; this.spare > CYCLE - 1e-9; this.spare -= CYCLE) {
      const before = this.robot.joints;
      if (!this.paused) this.program?.next();
      this.speeds = this.robot.joints.map((q, j) => (q - before[j]) / CYCLE);
    }
    glide(this.world, this.mechanism, this.robot.joints, seconds);
  }

  /** A sped-up arm whose host has died thus stops as far along its move as a real one would. */
  hosted(connected: boolean): void {
    this.robot.speed = connected ? this.speed : 1;
  }

  /** As a robot that is set to power up and play its default program. */
  restart(): void {
    this.robot.ports.fill(0);
    this.play();
  }

  private read(table: Table, address: number, count: number): number[] | Refusal {
    const bits = table === "coil" || table === "discrete";
    const values = Array.from({ length: count }, (_, i) => (bits ? this.bit(address + i) : this.register(address + i)));
    return values.every((value) => value !== undefined) ? values.map((value) => value & 0xffff) : BAD_ADDRESS;
  }

  private write(table: Table, address: number, values: readonly number[]): Refusal | undefined {
    if (table !== "holding" || address < 128 || address + values.length > 256) return BAD_ADDRESS;
    this.robot.ports.set(values, address);
    return undefined;
  }

  private bit(address: number): number | undefined {
    if (address >= 260 && address <= 265) return this.register(address);
    return address < 32 || (address >= 128 && address < 144) ? 0 : undefined;
  }

  private register(address: number): number | undefined {
    const { mode, stop, robot } = this;
    if (address >= 128 && address < 256) return robot.ports[address];
    if (address >= 256 && address <= 258) return [5, 11, mode][address - 256];
    if (address >= 260 && address <= 265) {
      const flags = [mode > POWER_OFF, stop === "protective", stop === "emergency", false, false, stop === "safeguard"];
      return Number(flags[address - 260]);
    }
    const joint = address % 10;
    const angle = robot.joints[joint];
    const block = angle === undefined ? undefined : address - joint;
    const turns = this.signedAngles ? 0 : Math.floor(angle / TURN);
    if (block === 270) return Math.round((angle - TURN * turns) * 1000);
    if (block === 280) return Math.round(this.speeds[joint] * 1000);
    if (block === 310) return mode === RUNNING ? 253 : 239;
    if (block === 320) return turns;
    return UNMODELLED.some(([first, last]) => address >= first && address <= last) ? 0 : undefined;
  }
}

export const urEmulator: EmulatorFactory<UrSettings> = (_, context) => new UrEmulator(context);
