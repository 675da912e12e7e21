// The AR4's gripper board, an Arduino Nano: a servo gripper, and its pins as named signals.
import type { DeviceFault } from "../../src/control/ports.ts";
import { Latch } from "../common/latch.ts";
import { TimedGripper } from "../common/timed-gripper.ts";
import { Pause } from "../common/timers.ts";
import type { Device, DriverContext, Readings, SignalBoard } from "../driver.ts";
import { toolOf } from "../field/grip.ts";
import type { Link } from "../transports/link.ts";
import { Dialogue } from "./dialogue.ts";
import type { Ar4GripperSettings } from "./settings.ts";

/** Real seconds between scans, with and without inputs to read. */
const SCAN = 0.02;
const HEARTBEAT = 0.1;

export const parseVersion = (line: string): string | undefined => (/^\d+\.\d+\.\d+$/.test(line) ? line : undefined);
export const parseDone = (line: string): true | undefined => line === "Done" || undefined;
export const parseLevel = (line: string): boolean | undefined => (/^[TF]$/.test(line) ? line === "T" : undefined);
export const parseAngle = (line: string): number | undefined =>
  /^(0|[1-9]\d{0,2})$/.test(line) && Number(line) <= 180 ? Number(line) : undefined;

export class Nano implements Device {
  readonly gripper: TimedGripper;
  readonly signals: SignalBoard;
  private readonly settings: Ar4GripperSettings;
  private readonly speed: number;
  private readonly link: Link;
  private readonly latch: Latch;
  private readonly dialogue: Dialogue;
  private readonly pause = new Pause();
  private readonly values = new Map<string, boolean>();
  private offline?: DeviceFault;
  private scanning = Promise.resolve();
  private booted = false;
  private probed = false;
  private readonly scans = { begun: 0, completed: 0 };
  /** What the servo was last told, as far as is known. */
  private angle?: number;

  constructor(settings: Ar4GripperSettings, context: DriverContext) {
    const latch = new Latch(context);
    this.settings = settings;
    this.speed = context.speed;
    this.link = context.link(settings.link);
    this.latch = latch;
    this.offline = latch.linkLost("it has not been connected");
    const down = (reason: string): void => {
      this.booted = false;
      this.lose(latch.linkLost(reason));
    };
    this.dialogue = new Dialogue(this.link, latch, settings.timeout, { aside: () => {}, down });
    const fingers = {
      closed: () => this.online() && this.angle === settings.closed,
      drive: (closed: boolean) => this.turn(closed ? settings.closed : settings.open),
    };
    this.gripper = new TimedGripper(fingers, toolOf(context.cell, settings.arm), settings, latch, context);
    this.signals = {
      read: (name) => this.read(name),
      write: (name, value) => this.write(name, value),
      waitFor: async (name, value, signal) => {
        await this.read(name, signal);
        await latch.until(() => this.value(name) === value, signal);
      },
    };
  }

  async probe(): Promise<Readings> {
    const firmware = await this.version();
    const servo = await this.scan();
    this.probed = true;
    const inputs = Object.keys(this.settings.inputs).map((name) => [name, this.values.get(name) === true]);
    return { ...Object.fromEntries(inputs), firmware, servo };
  }

  async connect(): Promise<void> {
    const { latch, link, settings } = this;
    if (!this.offline) return;
    this.probed = false;
    await this.scanning;
    // Opening the port may reset the board and drop the part, so a port that is open is tried as it is first.
    const firmware = await this.version().catch(() => {
      link.drop("the gripper board does not answer");
      return this.version();
    });
    if (firmware !== settings.firmware) {
      const what = `has firmware ${firmware}, and the cell file expects ${settings.firmware}.`;
      throw latch.describe("wrong-firmware", what, "Flash the Nano or change the `firmware` setting");
    }
    this.angle = await this.scan();
    await this.outputsOff();
    this.offline = undefined;
    this.scanning = this.watch();
  }

  async clear(): Promise<void> {
    await this.connect();
    this.latch.fault = undefined;
  }

  async prepare(signal: AbortSignal): Promise<void> {
    this.latch.check();
    if (this.angle === this.settings.open || this.angle === this.settings.closed) return;
    await this.gripper.open();
    await this.gripper.settled(signal);
  }

  async close(): Promise<void> {
    if (!this.offline) await this.outputsOff().catch(() => {});
    this.offline ??= this.latch.linkLost("it has been closed");
    this.pause.cut();
    this.gripper.finish();
    this.dialogue.close();
    await this.scanning;
  }

  private async version(): Promise<string> {
    await this.link.open();
    if (!this.booted) await new Pause().wait(this.settings.bootTime / this.speed);
    this.booted = true;
    return this.dialogue.ask("ST", parseVersion);
  }

  /** Returns the servo's angle. Asking for it between pins keeps one pin's repeated answer from passing as the next. */
  private async scan(): Promise<number> {
    for (const [index, [name, { pin, invert }]] of Object.entries(this.settings.inputs).entries()) {
      if (index > 0) await this.dialogue.ask("SP0", parseAngle);
      this.values.set(name, (await this.dialogue.ask(`JFX${pin}T`, parseLevel)) !== invert);
    }
    return this.dialogue.ask("SP0", parseAngle);
  }

  private async watch(): Promise<void> {
    const { latch, settings } = this;
    try {
      while (!this.offline) {
        const number = ++this.scans.begun;
        const angle = await this.scan();
        // Asked twice, since a damaged or repeated line is no reason to stop a cell.
        if (angle !== this.angle && (await this.dialogue.ask("SP0", parseAngle)) !== this.angle) {
          const dropped = this.angle === settings.closed ? ", and has dropped what it held" : "";
          throw latch.describe("board-reset", `has restarted${dropped}.`, "Check its supply, find the part");
        }
        this.scans.completed = number;
        latch.changed();
        await this.pause.wait(Object.keys(settings.inputs).length > 0 ? SCAN / this.speed : HEARTBEAT);
      }
    } catch (error) {
      this.lose(latch.adopt(error));
    }
  }

  private async turn(angle: number): Promise<void> {
    this.online();
    await this.dialogue.ask(`SV0P${angle}`, parseDone);
    this.angle = angle;
  }

  /** Only from a scan that begins after this call: an older one could call a good grip a missed one. */
  private async read(name: string, signal?: AbortSignal): Promise<boolean> {
    // For the probes of the devices on its pins. It cannot report its outputs, which are off after a reset.
    if (this.probed && this.offline) return this.values.get(name) === true;
    const wanted = this.scans.begun + 1;
    this.pause.cut();
    await this.latch.until(() => this.online() && this.scans.completed >= wanted, signal);
    return this.value(name);
  }

  private value(name: string): boolean {
    const value = this.online() ? this.values.get(name) : undefined;
    if (value !== undefined) return value;
    throw this.latch.describe("no-such-signal", `has no signal "${name}".`, "Add it to cell.yaml");
  }

  private async write(name: string, value: boolean): Promise<void> {
    this.online();
    if (!Object.hasOwn(this.settings.outputs, name)) {
      throw this.latch.describe("no-such-signal", `has no output "${name}".`, "Add it to cell.yaml");
    }
    await this.output(name, value);
  }

  private async output(name: string, value: boolean): Promise<void> {
    await this.dialogue.ask(`${value ? "ON" : "OF"}X${this.settings.outputs[name].pin}`, parseDone);
    this.values.set(name, value);
    this.latch.changed();
  }

  /** The board cannot report its outputs, so this is also the only way to know them. */
  private async outputsOff(): Promise<void> {
    for (const name of Object.keys(this.settings.outputs)) await this.output(name, false);
  }

  private online(): true {
    if (this.offline) throw this.offline;
    return true;
  }

  private lose(fault: DeviceFault): void {
    if (this.offline) return;
    this.offline = fault;
    this.pause.cut();
    this.latch.trip(fault);
  }
}
