// Watches the emergency stops and guards. They act in hardware; this makes the controller follow.
import { interlockTripped, interlockUnreadable } from "./faults.ts";
import type { DeviceFault, Devices } from "./ports.ts";
import type { Timing } from "./timing.ts";

type Interlock = Devices["interlocks"][number];

export class Interlocks {
  private readonly devices: Devices;
  private readonly timing: Timing;
  private readonly report: (fault: DeviceFault) => void;
  private readonly watches = new Map<Interlock, AbortController>();

  constructor(devices: Devices, timing: Timing, report: (fault: DeviceFault) => void) {
    this.devices = devices;
    this.timing = timing;
    this.report = report;
  }

  /** A watch ends when it trips. Nothing waits for a guard to close again, so closing one can start nothing. */
  watch(): void {
    for (const interlock of this.devices.interlocks) if (!this.watches.has(interlock)) void this.follow(interlock);
  }

  private async follow(interlock: Interlock): Promise<void> {
    const watch = new AbortController();
    this.watches.set(interlock, watch);
    let fault = interlockTripped(interlock.signal, interlock.kind);
    try {
      await this.devices.signals.waitFor(interlock.signal, false, watch.signal);
    } catch (error) {
      fault = interlockUnreadable(interlock.signal, interlock.kind, error);
    }
    this.watches.delete(interlock);
    if (!watch.signal.aborted) this.report(fault);
  }

  /** Reads them all afresh. Reports each that is tripped and rejects, or else sees that all are watched. */
  async confirm(signal: AbortSignal): Promise<void> {
    const readings = await Promise.all(this.devices.interlocks.map((interlock) => this.read(interlock, signal)));
    signal.throwIfAborted();
    const faults = readings.filter((fault) => fault !== undefined);
    for (const fault of faults) this.report(fault);
    if (faults.length > 0) throw faults[0];
    this.watch();
  }

  private async read({ signal: name, kind }: Interlock, signal: AbortSignal): Promise<DeviceFault | undefined> {
    try {
      const safe = await this.timing.answer(this.devices.signals.read(name), signal);
      return safe ? undefined : interlockTripped(name, kind);
    } catch (error) {
      return interlockUnreadable(name, kind, error);
    }
  }

  dispose(): void {
    for (const watch of this.watches.values()) watch.abort();
  }
}
