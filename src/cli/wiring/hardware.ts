// A cell's links and devices, made by their drivers and brought up and down in the right order.
import type { Device, DriverContext, Memory, Readings, SignalBoard, Wiring } from "../../../drivers/driver.ts";
import { createBus, createLink, type Trace } from "../../../drivers/transports/index.ts";
import type { Link, ModbusBus } from "../../../drivers/transports/link.ts";
import { asFault } from "../../control/faults.ts";
import type { Clock, DeviceFault, Devices } from "../../control/ports.ts";
import { log, UsageError } from "../output.ts";
import type { WiredCell } from "./load.ts";
import type { WiredDevice } from "./read.ts";
import { mergedBoard } from "./signal-board.ts";

interface Member extends WiredDevice {
  device: Device;
}

export class Hardware {
  readonly devices: Devices;
  private readonly links = new Map<string, Link>();
  private readonly buses = new Map<string, ModbusBus>();
  private readonly members: Member[];
  private readonly listeners = new Set<(fault: DeviceFault) => void>();
  /** Raised while nothing listened, as at start-up. */
  private unheard: DeviceFault[] = [];
  private closing?: Promise<void>;

  /** Opens nothing. */
  constructor(wired: WiredCell, clock: Clock, trace?: Trace, memoryOf?: (device: string) => Memory) {
    for (const [name, settings] of wired.links) {
      const link = createLink(name, settings, { trace });
      this.links.set(name, link);
      if (settings.type !== "serial") this.buses.set(name, createBus(link, settings));
    }
    const boards = new Map<string, SignalBoard>();
    const signals = mergedBoard(boards);
    this.members = wired.devices.map((entry) => {
      const device = create(entry, {
        name: entry.name,
        cell: wired.cell,
        clock,
        speed: clock.speed ?? 1,
        link: (name) => declared(this.links, name),
        bus: (name) => declared(this.buses, name),
        signals,
        memory: memoryOf?.(entry.name),
        raise: (fault) => this.raise(asFault(entry.name, fault)),
        log: (message) => log(`${entry.name}: ${message}`),
      });
      for (const signal of offeredBy(entry.wiring)) if (device.signals) boards.set(signal, device.signals);
      return { ...entry, device };
    });
    this.devices = {
      arms: this.ports("arm"),
      grippers: this.ports("gripper"),
      conveyors: this.ports("conveyor"),
      machines: this.ports("machine"),
      guns: this.ports("gun"),
      signals,
      interlocks: wired.interlocks,
      clear: () => this.clear(),
      prepare: (signal) => this.prepare(signal),
      onFault: (listener) => {
        this.listeners.add(listener);
        for (const fault of this.unheard.splice(0)) listener(fault);
        return () => this.listeners.delete(listener);
      },
    };
  }

  /** Never rejects: what cannot be connected is a fault for the controller, and Clear tries again. */
  async connect(): Promise<void> {
    for (const fault of await this.bringUp((device) => device.connect())) this.raise(fault);
  }

  /** Each device's readings, or why there are none. */
  async probe(): Promise<Map<string, Readings | DeviceFault>> {
    const results = new Map<string, Readings | DeviceFault>();
    await this.bringUp(
      async (device, name) => void results.set(name, await device.probe()),
      (name, fault) => results.set(name, fault),
    );
    return results;
  }

  /** Leaves every device at rest. An I/O module is closed after the devices that switch its outputs. */
  close(): Promise<void> {
    const end = ({ name, device }: Member): Promise<void> =>
      (async () => device.close())().catch((error) => log(`${name} did not close: ${asFault(name, error).message}`));
    this.closing ??= (async () => {
      for (const tier of this.tiers().reverse()) await Promise.all(tier.map(end));
      await Promise.all([...this.links.values()].map((link) => link.close()));
    })();
    return this.closing;
  }

  private async clear(): Promise<void> {
    const faults = await this.bringUp((device) => device.clear());
    for (const fault of faults) this.raise(fault);
    if (faults.length > 0) throw faults[0];
  }

  /** Arms go last, and one at a time: homing follows no planned path, so nothing keeps two of them apart. */
  private async prepare(signal: AbortSignal): Promise<void> {
    const tiers = this.tiers().map((tier) => tier.filter(({ device }) => !device.arm));
    const arms = this.members.filter(({ device }) => device.arm).map((arm) => [arm]);
    for (const group of [...tiers, ...arms]) {
      signal.throwIfAborted();
      const prepare = ({ name, device }: Member): Promise<void> =>
        (async () => device.prepare(signal))().catch((error) =>
          Promise.reject(signal.aborted ? error : asFault(name, error)),
        );
      // The controller brakes whatever is still being prepared once it has heard that all of it is over.
      const outcomes = group.map(prepare);
      await Promise.allSettled(outcomes);
      await Promise.all(outcomes);
    }
  }

  /** Opens each device's link and does `act`, going on past failures so that all of them are known at once. */
  private async bringUp(
    act: (device: Device, name: string) => Promise<void>,
    failed?: (name: string, fault: DeviceFault) => void,
  ): Promise<DeviceFault[]> {
    const faults: DeviceFault[] = [];
    const opened = new Map([...this.links].map(([name, link]) => [name, link.open()]));
    for (const opening of opened.values()) opening.catch(() => {});
    const one = async ({ name, device, wiring }: Member): Promise<void> => {
      try {
        if (wiring.link) await opened.get(wiring.link.name);
        if (!this.closing) await act(device, name);
      } catch (error) {
        const fault = asFault(name, error);
        faults.push(fault);
        failed?.(name, fault);
      }
    };
    for (const tier of this.tiers()) await Promise.all(tier.map(one));
    return faults;
  }

  /** Each tier uses only its own signals and those of the tiers before it. A circle of devices is one tier. */
  private tiers(): Member[][] {
    const tiers: Member[][] = [];
    for (let left = this.members; left.length > 0; ) {
      const waits = (member: Member): boolean =>
        left.some((other) => other !== member && offeredBy(other.wiring).some((name) => uses(member.wiring, name)));
      const ready = left.filter((member) => !waits(member));
      const tier = ready.length > 0 ? ready : left;
      tiers.push(tier);
      left = left.filter((member) => !tier.includes(member));
    }
    return tiers;
  }

  private ports<Kind extends keyof Wiring["serves"]>(kind: Kind): Map<string, NonNullable<Device[Kind]>> {
    const ports = new Map<string, NonNullable<Device[Kind]>>();
    for (const { wiring, device } of this.members) {
      const name = wiring.serves[kind];
      const port: Device[Kind] = device[kind];
      if (name !== undefined && port) ports.set(name, port);
    }
    return ports;
  }

  private raise(fault: DeviceFault): void {
    if (this.listeners.size === 0) this.unheard.push(fault);
    for (const listener of this.listeners) listener(fault);
  }
}

const offeredBy = ({ offers }: Wiring): string[] => [...(offers?.inputs ?? []), ...(offers?.outputs ?? [])];
const uses = (wiring: Wiring, signal: string): boolean =>
  offeredBy({ ...wiring, offers: wiring.uses }).includes(signal);

function declared<T>(all: ReadonlyMap<string, T>, name: string): T {
  const one = all.get(name);
  if (!one) throw new Error(`it uses the link "${name}" otherwise than its wiring() says`);
  return one;
}

/** A user's driver is held to what it promised now, and not in the middle of an order. */
function create({ name, driver, driverName, settings, wiring }: WiredDevice, context: DriverContext): Device {
  try {
    const device = driver.create(settings, context);
    const ports = Object.entries(wiring.serves).flatMap(([port, served]) => (served === undefined ? [] : [port]));
    const promised = ["probe", "connect", "clear", "prepare", "close", ...ports];
    if (offeredBy(wiring).length > 0) promised.push("signals");
    const missing = promised.filter((key) => !Reflect.get(device, key));
    if (missing.length > 0) throw new Error(`what it creates has no ${missing.join(", ")}`);
    return device;
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw new UsageError(`The driver ${driverName} cannot create "${name}": ${cause}.`);
  }
}
