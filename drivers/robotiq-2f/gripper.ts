// Runs a Robotiq. Activation strokes the fingers and drops what they hold, so it is done only on Start, and if needed.
import { DeviceFault, type Gripper, type GripperReading } from "../../src/control/ports.ts";
import type { Device, DriverContext, Readings } from "../driver.ts";
import { partLost, toolOf } from "../field/grip.ts";
import { Watch } from "../field/watch.ts";
import type { Link, ModbusUnit } from "../transports/link.ts";
import type { RobotiqSettings } from "./index.ts";
import { CLOSED, decode, faultText, MAJOR, OPEN, type Status, stateOf, TOO_HOT } from "./status.ts";

const COMMAND = 1000;
const STATUS = 2000;
const ACTIVATE = 0x0100;
const GO = 0x0900;
/** In real seconds. It faults after a second without a request. */
const GAP = 0.005;
const SCAN = 0.1;
/** In cell seconds: how long it may take to show that it has a command. */
const ECHO_TIME = 1;
/** The fingers' speed at 255, in m/s. */
const FULL_SPEED = 0.15;

export class Robotiq implements Device {
  readonly gripper: Gripper = {
    open: () => this.move(OPEN),
    close: () => this.move(CLOSED),
    settled: (signal) => this.settled(signal),
    read: async () => ({ state: this.state(await this.watch.fresh()) }),
  };
  private readonly settings: RobotiqSettings;
  private readonly context: DriverContext;
  private readonly link: Link;
  private readonly unit: ModbusUnit;
  private readonly watch: Watch<Status>;
  /** The last target sent, while the gripper can be trusted to have it. */
  private sent?: number;
  private wasReady = false;
  private wasHolding = false;
  /** The operator has been told that the next activation will drop whatever it holds. */
  private warned = false;

  constructor(settings: RobotiqSettings, context: DriverContext) {
    const bus = context.bus(settings.link);
    this.settings = settings;
    this.context = context;
    this.link = bus.link;
    this.unit = bus.unit(context.name, settings.unit, { gap: GAP });
    this.watch = new Watch(context, { scan: () => this.scan(), idle: SCAN, link: bus.link });
  }

  async probe(): Promise<Readings> {
    const status = await this.readStatus();
    const { ready, position, milliamperes, fault } = status;
    const state = stateOf(status, undefined, this.settings);
    return { activated: ready, state, position, milliamperes, fault: faultText(fault) };
  }

  async connect(): Promise<void> {
    const { fault } = await this.watch.fresh();
    this.watch.start();
    if (fault === TOO_HOT) throw this.faulted(fault);
  }

  /** A major fault passes: only activation ends it, and that moves, so it is left for Start. */
  async clear(): Promise<void> {
    await this.link.open();
    this.sent = undefined;
    await this.connect();
    this.watch.forget();
  }

  async prepare(signal: AbortSignal): Promise<void> {
    const found = await this.watch.until(() => true, signal);
    this.watch.check();
    if (found.ready) return;
    if (!this.warned && stateOf(found, undefined, this.settings) === "holding") {
      throw this.warn("gripper-not-empty", "needs activating, and seems to hold a part");
    }
    const { activationTime } = this.settings;
    const failed = ({ fault }: Status): DeviceFault =>
      this.fault(
        "activation-failed",
        `did not activate; its fault is: ${faultText(fault)}`,
        "Free its fingers, check its supply, then Clear.",
      );
    const activated = (status: Status): boolean => {
      if (status.fault >= MAJOR) throw failed(status);
      return status.ready;
    };
    await this.unit.writeRegisters(COMMAND, [0, 0, 0], { repeatable: true });
    await this.watch.within(activationTime, ({ reset, fault }) => reset && fault < MAJOR, failed, signal);
    await this.unit.writeRegisters(COMMAND, [ACTIVATE, 0, 0], { repeatable: true });
    await this.watch.within(activationTime, activated, failed, signal);
    await this.move(OPEN);
    await this.settled(signal);
  }

  /** It is sent nothing: whether a stop keeps the force of a grip is not known. */
  async close(): Promise<void> {
    this.watch.stop();
  }

  /** Resolves on the echo of the target, since the reply to the write does not say what was written. */
  private async move(target: number): Promise<void> {
    this.watch.check();
    if (!this.wasReady) throw this.fault("not-started", "has not been activated", "Reset, then Start.");
    const { arm, force, speed } = this.settings;
    const counts = speed ?? Math.min(255, Math.round((255 * toolOf(this.context.cell, arm).speed) / FULL_SPEED));
    if (target === OPEN) this.wasHolding = false;
    this.sent = target;
    const taken = (status: Status): boolean => {
      this.watch.check();
      return this.sent !== target || (status.going && status.target === target);
    };
    try {
      await this.unit.writeRegisters(COMMAND, [GO, target, (counts << 8) | force], { repeatable: true });
      await this.watch.within(ECHO_TIME, taken, () => this.stuck("did not take its command"));
    } catch (error) {
      this.sent = undefined;
      throw error;
    }
  }

  private async settled(signal: AbortSignal): Promise<void> {
    const { moveTime } = this.settings;
    const atRest = (status: Status): boolean => this.state(status) !== "moving";
    await this.watch.within(moveTime, atRest, () => this.stuck(`is still moving after ${moveTime} s`), signal);
  }

  private state(status: Status): GripperReading["state"] {
    // A gripper that has lost its activation reports nothing that can be believed.
    if (!status.ready) this.watch.check();
    const state = stateOf(status, this.sent, this.settings);
    if (state === "blocked") throw this.stuck("met something while opening");
    return state;
  }

  private async scan(): Promise<Status> {
    const { sent } = this;
    const status = await this.readStatus();
    if (this.wasReady && !status.ready) {
      this.sent = undefined;
      this.watch.trip(this.warn("gripper-fault", `has lost its activation; its fault is: ${faultText(status.fault)}`));
    } else if (this.wasReady && status.fault === TOO_HOT) this.watch.trip(this.faulted(status.fault));
    this.wasReady = status.ready;
    if (status.ready) this.warned = false;
    const state = status.ready ? stateOf(status, this.sent, this.settings) : undefined;
    if (sent === this.sent && state !== "moving") {
      if (this.wasHolding && state !== undefined && state !== "holding")
        this.context.raise(partLost(this.context.name));
      this.wasHolding = state === "holding";
    }
    return status;
  }

  private async readStatus(): Promise<Status> {
    return decode(await this.unit.readRegisters(this.settings.readFunction === 3 ? "holding" : "input", STATUS, 3));
  }

  private warn(code: string, what: string): DeviceFault {
    this.warned = true;
    return this.fault(code, what, "Take out any part that it holds, since Start will stroke the fingers. Then Clear.");
  }

  private stuck(what: string): DeviceFault {
    return this.fault("gripper-stuck", what, "Free its fingers, then Clear.");
  }

  private faulted(code: number): DeviceFault {
    return this.fault("gripper-fault", `has a fault: ${faultText(code)}`, "Let it cool, then Clear.");
  }

  private fault(code: string, what: string, remedy: string): DeviceFault {
    return new DeviceFault(this.context.name, code, `${this.context.name} ${what}.`, remedy);
  }
}
