// Indexes a belt by a sensor. The overrun is counted in running time, so a halt neither adds to it nor takes from it.
import { type Command, overrunLost, stopUnconfirmed } from "../faults.ts";
import type { Conveyor, Signals, StopMode } from "../ports.ts";
import type { Timing } from "../timing.ts";
import { Unit } from "./unit.ts";

export class ConveyorUnit extends Unit<Command<"index">> {
  private readonly belt: Conveyor;
  private readonly signals: Signals;
  private readonly timing: Timing;
  /** Seconds of overrun still to run; undefined until the sensor is reached. */
  private left: number | undefined;
  /** When the belt's running time was last counted; undefined while it is stopped. */
  private since: number | undefined;
  private underWay = false;
  /** A halt in the middle of an index was not confirmed, so the belt ran for an unknown time. */
  private lost = false;
  /** Outlives a halt until the belt is at rest, since a part can reach the sensor while the belt brakes. */
  private watch = new AbortController();

  constructor(name: string, belt: Conveyor, signals: Signals, timing: Timing) {
    super(name);
    this.belt = belt;
    this.signals = signals;
    this.timing = timing;
  }

  async perform(command: Command<"index">, signal: AbortSignal): Promise<void> {
    const { sensor, until, overrun } = command;
    this.underWay = true;
    if (this.lost) {
      const reached = this.left !== undefined || (await this.signals.read(sensor)) === until;
      signal.throwIfAborted();
      this.lost = false;
      if (reached) {
        // The operator puts the part in place, so the next Start runs the belt no further.
        this.left = 0;
        throw overrunLost(command);
      }
    }
    if (this.left === undefined || this.left > 0) {
      const watching = this.watch.signal;
      await this.track(this.belt.run().then(() => this.count(true)));
      if (this.left === undefined) {
        await this.signals.waitFor(sensor, until, watching);
        watching.throwIfAborted();
        this.count(this.since !== undefined);
        this.left = overrun;
      }
      if (this.left > 0) await this.timing.pause(this.left, signal);
      signal.throwIfAborted();
      this.left = 0;
      await this.tell();
      signal.throwIfAborted();
    }
    await this.belt.settled(signal);
    const { running } = await this.belt.read();
    signal.throwIfAborted();
    if (running) throw stopUnconfirmed(this.name);
    this.left = undefined;
    this.underWay = false;
  }

  private count(running: boolean): void {
    const now = this.timing.clock.now();
    if (this.left !== undefined && this.since !== undefined) this.left -= now - this.since;
    this.since = running ? now : undefined;
  }

  override async active(): Promise<boolean> {
    return (await this.belt.read()).running;
  }

  override async tell(): Promise<void> {
    await this.belt.stop();
    this.count(false);
  }

  override settled(signal: AbortSignal): Promise<void> {
    return this.belt.settled(signal);
  }

  override async halt(mode: StopMode, signal: AbortSignal): Promise<boolean> {
    const atRest = await super.halt(mode, signal);
    if (!signal.aborted) this.endWatch();
    return atRest;
  }

  override abandon(): void {
    this.lost = this.underWay;
    this.endWatch();
  }

  override forget(): void {
    this.left = undefined;
    this.underWay = this.lost = false;
  }

  private endWatch(): void {
    this.watch.abort();
    this.watch = new AbortController();
  }
}
