// A device's latched fault, and the calls that wait for its state to change.
import { DeviceFault } from "../../src/control/ports.ts";
import type { DriverContext } from "../driver.ts";

export class Latch {
  /** The first since the last Clear: later ones are mostly its consequences. */
  fault?: DeviceFault;
  private readonly context: DriverContext;
  private readonly waiters = new Set<() => void>();

  constructor(context: DriverContext) {
    this.context = context;
  }

  /** `what` follows the device's name, and `action` goes before the steps that restart a cell. */
  describe(code: string, what: string, action: string): DeviceFault {
    const { name } = this.context;
    return new DeviceFault(name, code, `${name} ${what}`, `${action}, then Clear, Reset and Start.`);
  }

  /** An error from the link or from this program, as a fault of this device. */
  adopt(error: unknown): DeviceFault {
    if (error instanceof DeviceFault && error.device === this.context.name) return error;
    const reason = (error instanceof Error ? error.message : String(error)).replace(/\.$/, "");
    if (error instanceof DeviceFault) return this.linkLost(reason);
    return this.describe("device-error", `failed: ${reason}.`, "Check the device and its link");
  }

  linkLost(reason: string): DeviceFault {
    return this.describe("link-lost", `is out of contact: ${reason}.`, "Check its power and its cable");
  }

  /** Latches the fault and tells the cell. */
  trip(fault: DeviceFault): void {
    if (!this.fault) {
      this.fault = fault;
      this.context.raise(fault);
    }
    this.changed();
  }

  check(): void {
    if (this.fault) throw this.fault;
  }

  changed(): void {
    for (const look of [...this.waiters]) look();
  }

  /** Asks `condition` now and after each change. Rejects with what it throws, or when `signal` aborts. */
  until(condition: () => boolean, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const look = (): void => {
        try {
          signal?.throwIfAborted();
          if (!condition()) return;
          resolve();
        } catch (error) {
          reject(error);
        }
        this.waiters.delete(look);
        signal?.removeEventListener("abort", look);
      };
      this.waiters.add(look);
      signal?.addEventListener("abort", look);
      look();
    });
  }
}
