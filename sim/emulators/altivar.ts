// An Altivar ATV312 or ATV320. Where the manual is silent it takes the harder reading: only writes feed its watchdog.
import type { AltivarSettings } from "../../drivers/altivar/index.ts";
import type { Emulator, EmulatorContext, EmulatorFactory, ModbusFace, Refusal } from "./emulator.ts";
import { Motor } from "./motor.ts";

/** Each state's bits in the status word. */
const STATES = { disabled: 0x40, ready: 0x21, switchedOn: 0x23, enabled: 0x27, quickStop: 0x07, fault: 0x08 };
const NOMINAL_RPM = 1500;
/** Of a four-pole motor, for each 0.1 Hz. */
const RPM_A_COUNT = 3;

export class AltivarEmulator implements Emulator {
  readonly modbus: ModbusFace;
  readonly motor: Motor;
  /** As commissioned: ramps of 0.1 s, and a watchdog that stops the motor. A test may change them. */
  readonly parameters = { ACC: 1, dEC: 1, HSP: 500, LSP: 0, ttO: 10, SLL: 1, CMI: 0, Atr: 0 };
  state: keyof typeof STATES = "disabled";
  forcedLocal = false;
  /** It acknowledges a reference and keeps the old one, as when its reference source is not Modbus. */
  ignoresReference = false;
  /** While set, a fault cannot be reset. */
  faultPersists = false;
  private readonly settings: AltivarSettings;
  private readonly speed: number;
  private command = 0;
  private reference = 0;
  private lastFault = 0;
  private keypadStop = false;
  private freewheeling = false;
  /** Real seconds since the last write. The first arms the watchdog. */
  private unfed?: number;

  constructor(settings: AltivarSettings, context: EmulatorContext) {
    this.settings = settings;
    this.speed = context.speed;
    this.motor = new Motor(context, settings.rpm);
    // Half of the longest that the cell file accepts, in tenths of a second.
    if (typeof settings.watchdog === "number") this.parameters.ttO = Math.ceil(5 * settings.watchdog);
    this.parameters.HSP = Math.max(500, Math.ceil(Math.abs(settings.rpm) / RPM_A_COUNT));
    this.modbus = {
      unit: settings.unit,
      functions: [3, 6, 16],
      read: (_, address, count) => this.read(address, count),
      write: (_, address, values) => values.map((value, i) => this.write(address + i, value)).find(Boolean),
    };
  }

  step(seconds: number): void {
    const { ACC, dEC, ttO, SLL, CMI } = this.parameters;
    if (this.unfed !== undefined) this.unfed += seconds / this.speed;
    if (Number(this.unfed) > ttO / 10 && SLL !== 0 && !(CMI & 0x4000)) {
      this.unfed = undefined;
      this.trip(5, SLL === 1);
    }
    const target = this.target();
    const ramp = Math.abs(target) > Math.abs(this.motor.speed) ? ACC : this.state === "quickStop" ? dEC / 4 : dEC;
    this.motor.ramp(target, (NOMINAL_RPM * seconds) / (ramp / 10));
  }

  /** An ATV312 at its factory access level powers up already enabled. */
  restart(): void {
    this.state = this.settings.model === "atv312" ? "enabled" : "disabled";
    this.command = this.reference = 0;
    this.unfed = undefined;
    this.keypadStop = false;
    this.freewheeling = true;
  }

  trip(code: number, freewheel = true): void {
    if (this.state !== "fault") this.lastFault = code;
    this.state = "fault";
    this.freewheeling = freewheel;
  }

  pressStopKey(): void {
    this.state = "disabled";
    this.keypadStop = true;
  }

  private target(): number {
    if (this.state !== "enabled" || (this.command & 0x100f) !== 0x0f) return 0;
    const { LSP, HSP } = this.parameters;
    const rpm = Math.min(HSP * RPM_A_COUNT, Math.max(LSP * RPM_A_COUNT, Math.abs(this.reference)));
    return this.reference < 0 !== Boolean(this.command & 0x800) ? -rpm : rpm;
  }

  private statusWord(): number {
    const { LSP, HSP } = this.parameters;
    const asked = Math.abs(this.reference) / RPM_A_COUNT;
    const bits: [bit: number, on: boolean][] = [
      [4, this.settings.model === "atv320"],
      [9, !this.forcedLocal],
      [10, this.state === "enabled" && this.motor.speed === this.target()],
      [11, asked < LSP || asked > HSP],
      [14, this.keypadStop],
      [15, this.motor.speed < 0],
    ];
    return bits.reduce((word, [bit, on]) => word | (Number(on) << bit), STATES[this.state]);
  }

  private read(address: number, count: number): number[] | Refusal {
    const { parameters, motor, settings } = this;
    // With its output off a drive knows nothing of a motor that coasts.
    const rpm = this.freewheeling && !motor.stuck ? 0 : Math.sign(motor.speed) * Math.ceil(Math.abs(motor.speed));
    const registers = new Map<number | false, number>([
      [3201, this.statusWord()],
      [3202, Math.round(rpm / RPM_A_COUNT)],
      [3204, rpm === 0 ? 0 : 12],
      [3104, parameters.HSP],
      [3105, parameters.LSP],
      [7121, this.lastFault],
      [8501, this.command],
      [8601, this.command],
      [8602, this.reference],
      [8604, rpm],
      [9001, parameters.ACC],
      [9002, parameters.dEC],
      ...(["ttO", "SLL", "CMI", "Atr"] as const).map((key) => [settings.parameters[key], parameters[key]] as const),
    ]);
    const values = Array.from({ length: count }, (_, i) => registers.get(address + i));
    if (settings.model === "atv312" && values.includes(undefined)) return { exception: 2 };
    return values.map((value = 0x8000) => value & 0xffff);
  }

  private write(address: number, value: number): Refusal | undefined {
    if (address === 8501 || address === 8601) this.obey(value);
    else if (address !== 8602) return { exception: 2 };
    else if (!this.ignoresReference) this.reference = value >= 0x8000 ? value - 0x10000 : value;
    this.unfed = 0;
    return undefined;
  }

  private obey(word: number): void {
    const resetEdge = (word & ~this.command & 0x80) !== 0;
    const from = this.state;
    if (this.forcedLocal) return;
    this.command = word;
    if (from === "fault") this.state = resetEdge && !this.faultPersists ? "disabled" : "fault";
    else if (!(word & 2)) this.state = "disabled";
    else if (!(word & 4)) this.state = from === "enabled" || from === "quickStop" ? "quickStop" : "disabled";
    else if (from === "quickStop") return;
    else if (!(word & 1)) this.state = "ready";
    else if (from !== "disabled") this.state = word & 8 ? "enabled" : "switchedOn";
    if (this.state === "ready") this.keypadStop = false;
    if (this.state === "enabled") this.freewheeling = false;
    else if (this.state === "ready" || this.state === "disabled") this.freewheeling = true;
  }
}

export const altivar: EmulatorFactory<AltivarSettings> = (settings, context) => new AltivarEmulator(settings, context);
