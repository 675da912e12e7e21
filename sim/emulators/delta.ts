// A Delta VFD-B or an AutomationDirect GS20. Its watchdog is fed by any valid request, and trips a running motor.
import type { DeltaSettings } from "../../drivers/delta/index.ts";
import type { Emulator, EmulatorContext, EmulatorFactory, ModbusFace, Refusal } from "./emulator.ts";
import { Motor } from "./motor.ts";

/** In 0.01 Hz. */
const NOMINAL = 5000;
/** Fault codes vary by model. This one stands in for a lost link where the settings give none. */
const SOME_FAULT = 1;

export class DeltaEmulator implements Emulator {
  readonly modbus: ModbusFace;
  readonly motor: Motor;
  /** As commissioned: 09-02 and 09-03, the ramp in s, and the top frequency in 0.01 Hz. A test may change them. */
  readonly parameters = { reaction: 1, timeout: 10, ramp: 0.1, top: 60000 };
  running = false;
  /** While set, a fault cannot be reset. */
  faultPersists = false;
  private readonly settings: DeltaSettings;
  private readonly speed: number;
  private direction = 1;
  private reference = 0;
  private fault = 0;
  /** Real seconds since the last request. */
  private unfed = 0;

  constructor(settings: DeltaSettings, context: EmulatorContext) {
    this.settings = settings;
    this.speed = context.speed;
    this.motor = new Motor(context, Math.round(100 * settings.frequency) * (settings.reverse ? -1 : 1));
    this.modbus = {
      unit: settings.unit,
      functions: [3, 6, 16],
      read: (_, address, count) => this.read(address, count),
      write: (_, address, values) => values.map((value, i) => this.write(address + i, value)).find(Boolean),
    };
  }

  step(seconds: number): void {
    const { reaction, timeout, ramp } = this.parameters;
    this.unfed += seconds / this.speed;
    if (this.running && (reaction === 1 || reaction === 2) && timeout > 0 && this.unfed > timeout / 10) {
      this.trip(this.settings.linkFault ?? SOME_FAULT);
    }
    this.motor.ramp(this.running ? this.direction * this.reference : 0, (NOMINAL * seconds) / ramp);
  }

  restart(): void {
    this.running = false;
    this.reference = this.fault = 0;
  }

  trip(code: number): void {
    this.fault = code;
    this.running = false;
  }

  private read(address: number, count: number): number[] | Refusal {
    const { parameters, settings } = this;
    const output = Math.ceil(Math.abs(this.motor.speed));
    const registers = new Map([
      [settings.parameters.reaction, parameters.reaction],
      [settings.parameters.timeout, parameters.timeout],
      [0x2001, this.reference],
      [0x2100, this.fault],
      [0x2101, 0x400 | (this.running ? 3 : Number(output > 0))],
      [0x2102, this.reference],
      [0x2103, output],
      [0x2104, output > 0 ? 12 : 0],
    ]);
    const values = Array.from({ length: count }, (_, i) => registers.get(address + i) ?? []).flat();
    this.unfed = 0;
    return values.length === count ? values : { exception: 2 };
  }

  private write(address: number, value: number): Refusal | undefined {
    this.unfed = 0;
    if (address === 0x2000) {
      if ((value & 3) === 1 || (value & 3) === 2) this.running = (value & 3) === 2 && this.fault === 0;
      if ((value & 0x30) === 0x10 || (value & 0x30) === 0x20) this.direction = value & 0x10 ? 1 : -1;
    } else if (address === 0x2001) this.reference = Math.min(value, this.parameters.top);
    else if (address !== 0x2002) return { exception: 2 };
    else if (value & 2 && !this.faultPersists) this.fault = 0;
    return undefined;
  }
}

export const delta: EmulatorFactory<DeltaSettings> = (settings, context) => new DeltaEmulator(settings, context);
