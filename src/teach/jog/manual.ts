// Manual mode. Nothing moves until it is enabled, and then only for as long as a lease is renewed.
import { asFault } from "../../control/faults.ts";
import type { DeviceFault } from "../../control/ports.ts";
import type { ManualStatus } from "../api.ts";
import type { TeachPlant } from "../ports.ts";
import { Refused, refuse } from "../refused.ts";
import { Lease } from "./lease.ts";
import { type Activity, Rig } from "./rig.ts";

export class Manual {
  rig: Rig;
  private readonly plant: TeachPlant;
  private enabled = false;
  private enabling?: AbortController;
  private hold?: { id: number; lease: Lease; over: Promise<void> };
  private fault?: string;
  private last?: ManualStatus["last"];

  constructor(plant: TeachPlant) {
    this.plant = plant;
    this.rig = new Rig(plant, (fault) => this.trip(fault));
  }

  get status(): ManualStatus {
    const { enabling, hold, enabled, fault, last } = this;
    return { mode: enabling ? "enabling" : hold ? "moving" : enabled ? "ready" : "off", fault, last };
  }

  /** For a simulator that has made its world afresh. */
  rebind(): void {
    this.rig.equipment.dispose();
    this.rig = new Rig(this.plant, (fault) => this.trip(fault));
  }

  /** Clears faults, reads the interlocks, and enables the drives. An arm that needs homing is homed. */
  async enable(): Promise<void> {
    this.checkAtRest();
    if (this.enabled) return;
    const enabling = new AbortController();
    const { equipment } = this.rig;
    this.enabling = enabling;
    this.fault = undefined;
    const aborted = new Promise<void>((resolve) => enabling.signal.addEventListener("abort", () => resolve()));
    try {
      await Promise.race([equipment.clear(enabling.signal), aborted]);
      enabling.signal.throwIfAborted();
      await equipment.makeReady(true, enabling.signal);
      this.enabled = true;
    } catch (error) {
      if (!enabling.signal.aborted) this.trip(asFault("the cell", error));
      // An arm that is homing goes on to the end of that.
      await this.rig.halt("fast");
    } finally {
      this.enabling = undefined;
    }
  }

  /** Resolves when all is at rest. Grippers keep holding, and outputs stay as they were set. */
  async disable(): Promise<void> {
    const active = this.status.mode !== "off";
    this.enabled = false;
    this.enabling?.abort();
    this.release();
    if (active) await Promise.all([this.rig.halt("fast"), this.hold?.over]);
  }

  checkEnabled(): void {
    if (!this.enabled) refuse("Nothing moves until the cell is enabled. Press Enable.");
  }

  checkAtRest(): void {
    if (this.hold || this.enabling) refuse("The cell is moving. Let it come to rest first.");
  }

  /** Ends any hold before it. `prepare` is called once the cell is at rest; what it gives runs under the lease. */
  begin(id: number, prepare: () => Promise<Activity>): Promise<void> {
    this.checkEnabled();
    this.release();
    const lease = new Lease();
    const over = this.run(lease, this.hold?.over, prepare).then((outcome) => {
      this.last = { id, ...outcome };
      if (this.hold?.lease === lease) this.hold = undefined;
    });
    this.hold = { id, lease, over };
    return over;
  }

  renew(id: number, pulse: number): void {
    if (this.hold?.id === id) this.hold.lease.renew(pulse);
  }

  release(): void {
    this.hold?.lease.end();
  }

  async close(): Promise<void> {
    await this.disable();
    this.rig.equipment.dispose();
  }

  private async run(
    lease: Lease,
    before: Promise<void> | undefined,
    prepare: () => Promise<Activity>,
  ): Promise<{ finished: boolean; refusal?: string }> {
    try {
      await before;
      const activity = await prepare();
      lease.ready();
      for (let signal = await lease.granted(); signal; signal = await lease.granted()) {
        try {
          await activity(signal);
          return { finished: true };
        } catch (error) {
          if (!signal.aborted || error !== signal.reason) throw error;
        }
      }
      return { finished: false };
    } catch (error) {
      if (!(error instanceof Refused)) this.trip(asFault("the cell", error));
      return { finished: false, refusal: (error as Error).message };
    } finally {
      lease.end();
    }
  }

  private trip({ message }: DeviceFault): void {
    this.fault ??= `${message} Deal with the cause, and press Enable.`;
    // Only once, as a halt may itself report a fault.
    if (this.enabled || this.enabling?.signal.aborted === false) void this.disable();
  }
}
