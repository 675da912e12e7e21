// Supervises something that runs until it is told to stop: a belt on a drive or a relay, or a gun on a valve.
// It runs only between a Start and the next fault, and it has stopped only when the device itself says so.
import { type Conveyor, DeviceFault } from "../../src/control/ports.ts";
import type { Device, DriverContext, Readings } from "../driver.ts";
import { atMost } from "../transports/deadline.ts";
import type { Link } from "../transports/link.ts";
import { isSuperseded } from "../transports/modbus/faults.ts";
import { Watch } from "./watch.ts";

export interface Status {
  /** By the output speed, or a feedback input. */
  running: boolean;
  /** Whether its command to run is in force, where that can be read. */
  commanded?: boolean;
  /** Why it would not obey a command to run. */
  disabled?: string;
  /** `linkLoss` is its watchdog's trip, which follows every shutdown of the controller. */
  fault?: { text: string; linkLoss: boolean };
}

/** One make of device. */
export interface Mechanism {
  link?: Link;
  probe(): Promise<Readings>;
  /** Rejects if it is not set up to be run safely. */
  checkSettings?(): Promise<void>;
  status(): Promise<Status>;
  /** Feeds a watchdog that reads may not. */
  feed?(): Promise<void>;
  resetFault?(): Promise<void>;
  enable?(signal: AbortSignal): Promise<void>;
  /** Asks `wanted` before the command that sets it going, since a stop may have come meanwhile. */
  run(wanted: () => boolean): Promise<void>;
  /** `hard` is for when a normal stop has not worked. */
  stop(hard: boolean): Promise<void>;
}

/** Times are the cell's. */
interface Order {
  run: boolean;
  acceptedAt?: number;
  /** Since when it has been seen running under this order. */
  runningSince?: number;
}

interface Finding extends Status {
  atRest: boolean;
  /** It is still running, long after a stop. */
  overdue: boolean;
}

/** In real seconds: between scans, between repeats of a stop, and the longest wait for rest on closing. */
const SCAN = 0.1;
const REPEAT = 0.25;
const CLOSING = 5;
/** In cell seconds. */
const RESET_TIME = 2;

export class Actuator implements Conveyor {
  private readonly mechanism: Mechanism;
  private readonly limits: { startTime: number; stopTime: number };
  private readonly context: DriverContext;
  private readonly watch: Watch<Finding>;
  private order: Order = { run: false };
  private connected = false;
  private armed = false;

  constructor(mechanism: Mechanism, limits: { startTime: number; stopTime: number }, context: DriverContext) {
    this.mechanism = mechanism;
    this.limits = limits;
    this.context = context;
    const onFault = (): void => this.disarm();
    this.watch = new Watch(context, { scan: (time) => this.scan(time), idle: SCAN, link: mechanism.link, onFault });
  }

  /** The device's life cycle, to which a driver adds its port. */
  lifeCycle(): Device {
    return {
      probe: () => this.mechanism.probe(),
      connect: () => this.connect(),
      clear: () => this.clear(),
      prepare: (signal) => this.prepare(signal),
      close: () => this.close(),
    };
  }

  /** A run that a stop overtakes resolves, as it would had it gone out first. */
  async run(): Promise<void> {
    this.watch.check();
    if (!this.armed) throw this.fault("not-started", "may not run before Start", "Reset, then Start.");
    const order: Order = { run: true };
    this.order = order;
    try {
      await this.mechanism.run(() => this.order === order);
      order.acceptedAt = this.context.clock.now();
    } catch (error) {
      // The command may have been carried out though its reply was lost.
      if (!isSuperseded(error)) throw this.watch.trip(error as DeviceFault);
    }
    this.watch.check();
  }

  async stop(): Promise<void> {
    if (this.order.run) this.order = { run: false };
    await this.sendStop(this.order, false);
  }

  async settled(signal?: AbortSignal): Promise<void> {
    await this.watch.until(({ atRest, overdue }) => {
      if (overdue) throw this.unstopped();
      return atRest;
    }, signal);
  }

  async read(): Promise<{ running: boolean }> {
    const { running, commanded } = await this.watch.fresh();
    return { running: running || (commanded ?? this.order.run) };
  }

  private async connect(): Promise<void> {
    await this.takeCharge();
    const { fault } = await this.watch.fresh();
    if (fault && !fault.linkLoss) throw this.faulted(fault);
  }

  /** What an earlier controller left running is stopped even if the settings are then refused. */
  private async takeCharge(): Promise<void> {
    const { running, commanded } = await this.mechanism.status();
    if (running || commanded) await this.stop();
    await this.mechanism.checkSettings?.();
    await this.stop();
    this.connected = true;
    this.watch.start();
  }

  private async clear(): Promise<void> {
    await this.mechanism.link?.open();
    await this.takeCharge();
    await this.settled();
    if ((await this.watch.fresh()).fault) await this.resetFault();
    this.watch.forget();
  }

  private async prepare(signal: AbortSignal): Promise<void> {
    this.watch.check();
    if (this.armed) return;
    if (!this.connected) throw this.fault("not-connected", "is not connected", "Clear, to try again.");
    await this.settled(signal);
    const { fault } = await this.watch.fresh();
    if (fault && !fault.linkLoss) throw this.faulted(fault);
    if (fault) await this.resetFault(signal);
    await this.mechanism.enable?.(signal);
    this.watch.check();
    this.order = { run: false, acceptedAt: this.context.clock.now() };
    this.armed = true;
  }

  private async close(): Promise<void> {
    this.armed = false;
    if (this.connected) {
      const rest = this.stop().then(() => this.settled());
      rest.catch(({ message }: Error) => this.context.log(`${this.context.name} may not have stopped. ${message}`));
      await atMost(CLOSING, rest);
    }
    this.connected = false;
    this.watch.stop();
  }

  private async resetFault(signal?: AbortSignal): Promise<void> {
    await this.mechanism.resetFault?.();
    const stays = ({ fault }: Status): DeviceFault => this.faulted(fault);
    await this.watch.within(RESET_TIME, ({ fault }) => !fault, stays, signal);
  }

  private async sendStop(order: Order, hard: boolean): Promise<void> {
    await this.mechanism.stop(hard);
    order.acceptedAt = this.context.clock.now();
  }

  /** If the stop cannot be sent now, the first scan that gets through sends it. */
  private disarm(): void {
    const { run } = this.order;
    if (this.armed || run) this.order = { run: false };
    this.armed = false;
    if (run) this.sendStop(this.order, false).catch(() => {});
  }

  private async scan(time: number): Promise<Finding> {
    const { order, mechanism } = this;
    const accepted = order.acceptedAt !== undefined;
    if (this.connected) await mechanism.feed?.();
    const status = await mechanism.status();
    const finding = { ...status, atRest: false, overdue: false };
    if (order !== this.order || !this.connected) return finding;
    const trouble = this.armed && this.troubleWith(status, accepted ? order : undefined, time);
    if (trouble) this.watch.trip(trouble);
    if (trouble || order.run) return finding;

    const active = status.running || status.commanded === true;
    order.runningSince = active ? (order.runningSince ?? this.context.clock.now()) : undefined;
    finding.atRest = accepted && !active;
    finding.overdue = time > (order.runningSince ?? time) + this.limits.stopTime;
    const { acceptedAt } = order;
    if (finding.overdue || acceptedAt === undefined || (active && time > acceptedAt + REPEAT * this.context.speed)) {
      await this.sendStop(order, finding.overdue);
    }
    if (finding.overdue) {
      this.armed = false;
      this.watch.trip(this.unstopped());
    }
    return finding;
  }

  private troubleWith(status: Status, order: Order | undefined, time: number): DeviceFault | undefined {
    const remedy = "Find out why, then Clear, Reset and Start.";
    if (status.fault) return this.faulted(status.fault);
    if (status.disabled) return this.fault("drive-disabled", status.disabled, remedy);
    if (!order?.run) return undefined;
    if (status.commanded === false || (!status.running && order.runningSince !== undefined)) {
      return this.fault("stopped-unasked", "has stopped without being told to", remedy);
    }
    if (status.running) order.runningSince ??= time;
    else if (time > (order.acceptedAt ?? time) + this.limits.startTime) {
      return this.fault("start-unconfirmed", `is not running ${this.limits.startTime} s after it was told to`, remedy);
    }
    return undefined;
  }

  private unstopped(): DeviceFault {
    const what = `is still running ${this.limits.stopTime} s after it was told to stop`;
    return this.fault("stop-unconfirmed", what, "Press the emergency stop and isolate it, then find out why.");
  }

  private faulted(fault: Status["fault"]): DeviceFault {
    return this.fault("drive-fault", `has a fault: ${fault?.text}`, "Remove its cause, then Clear.");
  }

  private fault(code: string, what: string, remedy: string): DeviceFault {
    return new DeviceFault(this.context.name, code, `${this.context.name} ${what}.`, remedy);
  }
}

export function conveyorDevice(...parts: ConstructorParameters<typeof Actuator>): Device {
  const conveyor = new Actuator(...parts);
  return { ...conveyor.lifeCycle(), conveyor };
}
