// Keeps a device under watch: scans it, one scan at a time, and lets calls wait on what the scans find.
import { DeviceFault } from "../../src/control/ports.ts";
import type { DriverContext } from "../driver.ts";
import { linkLost } from "../transports/create-link.ts";
import type { Link } from "../transports/link.ts";

export interface WatchOptions<State> {
  /** `time` is the cell's, as the scan begins. */
  scan(time: number): Promise<State>;
  /** The pause between scans that nobody waits for, in real seconds, as watchdogs count. Absent, there are none. */
  idle?: number;
  /** The pause while a call waits, in cell seconds. */
  busy?: number;
  /** Its loss is a fault even if it is back before the next scan. */
  link?: Link;
  /** Called for every fault, to make the device safe. */
  onFault?(): void;
}

interface Waiter<State> {
  /** Returns whether the wait is over. */
  test(state: State, time: number): boolean;
  resolve(state: State): void;
  reject(reason: unknown): void;
}

export class Watch<State> {
  private readonly context: DriverContext;
  private readonly options: WatchOptions<State>;
  private readonly waiters = new Set<Waiter<State>>();
  /** Latched until `forget`, by code. */
  private readonly faults = new Map<string, DeviceFault>();
  private unlisten?: () => void;
  private watching = false;
  private scanning = false;
  /** A call has come that no scan under way can answer. */
  private due = false;
  private timer?: NodeJS.Timeout;

  constructor(context: DriverContext, options: WatchOptions<State>) {
    this.context = context;
    this.options = options;
  }

  /** Until this is called it scans only for calls, and raises nothing. */
  start(): void {
    const { link } = this.options;
    this.watching = true;
    this.unlisten ??= link?.listen({ down: (reason) => this.trip(linkLost(this.context.name, link.name, reason)) });
    this.schedule();
  }

  stop(): void {
    const { name } = this.context;
    this.watching = false;
    this.unlisten?.();
    this.unlisten = undefined;
    clearTimeout(this.timer);
    this.fail(new DeviceFault(name, "closed", `${name} has been closed.`, "Start the controller again."));
  }

  /** What a scan finds that begins after this call. Nothing is ever answered from an earlier one. */
  fresh(): Promise<State> {
    return this.until(() => true);
  }

  /** Rejects if a scan fails, if `test` throws, or when `signal` aborts. */
  until(test: Waiter<State>["test"], signal?: AbortSignal): Promise<State> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const abort = (): void => waiter.reject(signal?.reason);
      const ending =
        <T>(settle: (value: T) => void) =>
        (value: T): void => {
          this.waiters.delete(waiter);
          signal?.removeEventListener("abort", abort);
          settle(value);
        };
      const waiter: Waiter<State> = { test, resolve: ending(resolve), reject: ending(reject) };
      signal?.addEventListener("abort", abort);
      this.waiters.add(waiter);
      // A moment later, so that calls made together share a scan.
      queueMicrotask(() => this.schedule());
      this.due = true;
    });
  }

  /** Only a scan begun after `seconds` of cell time can be too late, so a slow link cannot fail a prompt device. */
  within(
    seconds: number,
    test: (state: State) => boolean,
    late: (state: State) => DeviceFault,
    signal?: AbortSignal,
  ): Promise<State> {
    const limit = this.context.clock.now() + seconds;
    return this.until((state, time) => {
      if (test(state)) return true;
      if (time > limit) throw late(state);
      return false;
    }, signal);
  }

  /** Latches a fault and raises it, once. A fault of the I/O module behind a device is left for the module to raise. */
  trip(fault: DeviceFault): DeviceFault {
    const isNew = !this.faults.has(fault.code);
    if (isNew) this.faults.set(fault.code, fault);
    this.options.onFault?.();
    if (isNew && fault.device === this.context.name) this.context.raise(fault);
    return fault;
  }

  /** Throws the first latched fault. */
  check(): void {
    for (const fault of this.faults.values()) throw fault;
  }

  forget(): void {
    this.faults.clear();
  }

  private schedule(): void {
    if (this.scanning) return;
    clearTimeout(this.timer);
    const { idle, busy = 0.02 } = this.options;
    const pause = this.waiters.size > 0 ? busy / this.context.speed : this.watching ? idle : undefined;
    if (this.due && this.waiters.size > 0) void this.scan();
    else if (pause !== undefined) this.timer = setTimeout(() => this.scan(), Math.max(4, 1000 * pause));
  }

  private async scan(): Promise<void> {
    const waiters = [...this.waiters];
    const time = this.context.clock.now();
    this.scanning = true;
    this.due = false;
    try {
      const state = await this.options.scan(time);
      for (const waiter of waiters) if (this.waiters.has(waiter)) this.offer(waiter, state, time);
    } catch (error) {
      const { name } = this.context;
      const fault =
        error instanceof DeviceFault ? error : new DeviceFault(name, "driver-error", `${name}: ${error}`, "Clear.");
      if (this.watching) this.trip(fault);
      this.fail(fault);
    }
    this.scanning = false;
    this.schedule();
  }

  private offer(waiter: Waiter<State>, state: State, time: number): void {
    try {
      if (waiter.test(state, time)) waiter.resolve(state);
    } catch (error) {
      waiter.reject(error);
    }
  }

  private fail(fault: DeviceFault): void {
    for (const waiter of this.waiters) waiter.reject(fault);
  }
}
