// Runs a pneumatic gripper. It is never moved but by `open` and `close`, so connecting keeps what it holds.
import { DeviceFault, type Gripper, type GripperReading } from "../../src/control/ports.ts";
import type { Device, DriverContext, Readings } from "../driver.ts";
import { partLost, toolOf } from "../field/grip.ts";
import { type Levels, readLevels } from "../field/signals.ts";
import { Watch } from "../field/watch.ts";
import type { ValveGripperSettings } from "./index.ts";

const ROLES = ["close", "open", "opened", "empty", "holding"] as const;
type Switches = Levels<(typeof ROLES)[number]>;
type State = GripperReading["state"];

/** In real seconds. */
const SCAN = 0.1;

/** Whether the valve is set to close. With both solenoids off it stays as it was. */
const isClosing = ({ close, open, opened }: Switches): boolean =>
  close === undefined ? !open : open === undefined || close !== open ? close : !opened;

/** A switch may see the part before the fingers bear on it, so a grip counts only once the stroke's time is up. */
function stateOf(closing: boolean, timeIsUp: boolean, { opened, empty, holding }: Switches): State {
  if (!closing) return (opened ?? timeIsUp) && !empty ? "open" : "moving";
  if (opened) return "moving";
  if (empty) return "empty";
  if (!timeIsUp) return "moving";
  return holding !== false ? "holding" : empty === undefined ? "empty" : "moving";
}

export class ValveGripper implements Device {
  readonly gripper: Gripper = {
    open: () => this.move(false),
    close: () => this.move(true),
    settled: (signal) => this.settled(signal),
    read: async () => ({ state: await this.watch.fresh() }),
  };
  private readonly settings: ValveGripperSettings;
  private readonly context: DriverContext;
  private readonly watch: Watch<State>;
  private readonly strokeTime: number;
  /** `since` is absent until the outputs are written. */
  private order?: { closing: boolean; since?: number; held?: boolean };
  /** Orders reach the valve one at a time, or both solenoids could end up on. */
  private writing: Promise<void> = Promise.resolve();

  constructor(settings: ValveGripperSettings, context: DriverContext) {
    const { stroke, speed } = toolOf(context.cell, settings.arm);
    this.settings = settings;
    this.context = context;
    this.strokeTime = settings.time ?? stroke / speed + 0.05;
    this.watch = new Watch(context, { scan: (time) => this.scan(time), idle: SCAN });
  }

  async probe(): Promise<Readings> {
    const switches = await this.readSwitches();
    return { state: stateOf(isClosing(switches), true, switches), ...switches };
  }

  async connect(): Promise<void> {
    await this.watch.fresh();
    this.watch.start();
  }

  async clear(): Promise<void> {
    await this.connect();
    this.watch.forget();
  }

  async prepare(): Promise<void> {
    this.watch.check();
  }

  async close(): Promise<void> {
    this.watch.stop();
  }

  private async move(closing: boolean): Promise<void> {
    this.watch.check();
    const { signals, clock } = this.context;
    const { close, open } = this.settings;
    const [on, off] = closing ? [close, open] : [open, close];
    const order: NonNullable<typeof this.order> = { closing };
    const write = async (): Promise<void> => {
      try {
        if (off !== undefined) await signals.write(off, false, { repeatable: true });
        if (on !== undefined) await signals.write(on, true, { repeatable: true });
        order.since = clock.now();
      } catch (error) {
        this.order = undefined;
        throw error;
      }
    };
    this.order = order;
    this.writing = this.writing.then(write, write);
    await this.writing;
  }

  private async settled(signal: AbortSignal): Promise<void> {
    const { name } = this.context;
    const stuck = (): DeviceFault => {
      const message = `The switches of ${name} do not show that it has ${this.order?.closing ? "closed" : "opened"}.`;
      return new DeviceFault(
        name,
        "gripper-stuck",
        message,
        "Check the air, the fingers and the switches, then Clear.",
      );
    };
    await this.watch.within(2 * this.strokeTime + 1, (state) => state !== "moving", stuck, signal);
  }

  private async scan(time: number): Promise<State> {
    const { name, clock } = this.context;
    const before = this.order;
    const written = before === undefined || before.since !== undefined;
    const switches = await this.readSwitches();
    if (before !== this.order || !written) return "moving";
    const closing = isClosing(switches);
    if (before && before.closing !== closing) {
      this.order = { closing, since: clock.now() };
      const message = `The valve of ${name} has changed over by itself, and ${closing ? "closed" : "opened"} it.`;
      throw new DeviceFault(name, "output-changed", message, "Check the I/O module's power, and any part, then Clear.");
    }
    this.order ??= { closing, since: Number.NEGATIVE_INFINITY };
    const state = stateOf(closing, time >= Number(this.order.since) + this.strokeTime, switches);
    if (this.order.held && state !== "holding") this.context.raise(partLost(name));
    this.order.held = state === "holding";
    return state;
  }

  private readSwitches(): Promise<Switches> {
    return readLevels(this.context.signals, this.settings, ROLES);
  }
}
