// The AR4's gripper board, running version 0.1.0 of its sketch. Opening the port resets it, as on most Arduinos.
import type { Ar4GripperSettings } from "../../../drivers/ar4/settings.ts";
import type { Hand } from "../../world/hand.ts";
import type { Emulator, EmulatorContext, Wires } from "../emulator.ts";
import { mechanismOf, Terminal } from "../mechanics.ts";

/** The share of the host's wait for which the boot loader swallows what is sent. */
const BOOTING = 0.5;

export class Ar4GripperEmulator implements Emulator {
  readonly serial = new Terminal(
    () => this.serve(),
    () => this.restart(),
  );
  private readonly settings: Ar4GripperSettings;
  private readonly hand: Hand;
  private readonly wires: Wires;
  private servos: number[] = [];
  private bootLeft = 0;
  /** `WIN` or `WON` blocks the board until this holds. */
  private awaited?: () => boolean;

  constructor(settings: Ar4GripperSettings, { world, wires }: EmulatorContext) {
    this.settings = settings;
    this.hand = mechanismOf(world, settings.arm).hand;
    this.wires = wires;
    this.restart();
    this.bootLeft = 0;
  }

  step(seconds: number): void {
    this.bootLeft -= seconds;
    if (this.settings.sensor !== undefined) this.wires.set(this.settings.sensor, this.hand.holding);
    if (!this.awaited?.()) return;
    this.awaited = undefined;
    this.serial.print("Done");
    this.serve();
  }

  restart(): void {
    this.serial.input = "";
    this.awaited = undefined;
    this.bootLeft = BOOTING * this.settings.bootTime;
    this.servos = Array.from({ length: 7 }, () => 90);
    this.turn(0, 30);
    for (const name of Object.keys(this.settings.outputs)) this.wires.set(name, false);
  }

  private serve(): void {
    if (this.bootLeft > 0) this.serial.input = "";
    while (!this.awaited) {
      const line = this.serial.readLine();
      if (line === undefined) return;
      const reply = this.obey(line);
      if (reply !== undefined) this.serial.print(reply);
    }
  }

  private obey(line: string): string | undefined {
    const [first = 0, second = 0] = line.match(/\d+/g)?.map(Number) ?? [];
    const command = line.slice(0, 2);
    if (command === "ST") return "0.1.0";
    if (command === "SP") return String(this.servos[first] ?? 0);
    if (command === "JF") return this.high(first) ? "T" : "F";
    if (command === "CR") return "0.00";
    if (command === "WI" || command === "WO") this.awaited = () => this.high(first) === (command === "WI");
    if (command === "SV") this.turn(first, Math.min(180, second));
    if (command === "ON" || command === "OF") {
      for (const [name, { pin }] of Object.entries(this.settings.outputs)) {
        if (pin === first) this.wires.set(name, command === "ON");
      }
    }
    return ["SV", "ON", "OF", "AC"].includes(command) ? "Done" : undefined;
  }

  /** A pin with nothing on it is pulled up. */
  private high(pin: number): boolean {
    const wired = Object.entries(this.settings.inputs).find(([, input]) => input.pin === pin);
    return !wired || this.wires.get(wired[0]) !== wired[1].invert;
  }

  private turn(servo: number, angle: number): void {
    const { open, closed } = this.settings;
    if (servo < this.servos.length) this.servos[servo] = angle;
    if (servo === 0) this.hand.drive((this.hand.tool.stroke * (angle - closed)) / (open - closed));
  }
}
