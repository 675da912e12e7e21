// What a driver is: the settings that it takes under `devices` in cell.yaml, and a way to make the device.
import type { z } from "zod";
import type { Arm, Clock, Conveyor, DeviceFault, Gripper, Gun, Machine } from "../src/control/ports.ts";
import type { Cell } from "../src/model/cell.ts";
import type { Link, ModbusBus, RequestOptions } from "./transports/link.ts";

/** Named on/off signals. A device that has inputs and outputs offers its own; a driver is given the whole cell's. */
export interface SignalBoard {
  /** Rejects if there is no fresh reading. An output reads back as the device reports it. */
  read(name: string): Promise<boolean>;
  write(name: string, value: boolean, options?: RequestOptions): Promise<void>;
  /** Rejects when `signal` aborts, or when there is no fresh reading. */
  waitFor(name: string, value: boolean, signal: AbortSignal): Promise<void>;
}

/** What a device cannot be asked, kept from one run to the next. It may be stale, so check it against the device. */
export interface Memory {
  recall(key: string): boolean;
  keep(key: string, value: boolean): void;
}

export interface DriverContext {
  /** The device's key under `devices`. For an arm, conveyor or machine, that is its name in the cell. */
  name: string;
  cell: Cell;
  /** The cell's time, which runs fast against a sped-up emulator. Motion follows it; link deadlines do not. */
  clock: Clock;
  /** Cell seconds in a real second: 1, except against a sped-up emulator. */
  speed: number;
  /** These are opened before `connect`, and closed after `close`. */
  link(name: string): Link;
  bus(name: string): ModbusBus;
  signals: SignalBoard;
  /** Absent where nothing is kept, as in `probe`. */
  memory?: Memory;
  /** Reports a fault that no call is waiting to hear of. The cell aborts. */
  raise(fault: DeviceFault): void;
  log(message: string): void;
}

export type Readings = Record<string, string | number | boolean | readonly number[]>;

export interface Device {
  arm?: Arm;
  conveyor?: Conveyor;
  machine?: Machine;
  gripper?: Gripper;
  gun?: Gun;
  signals?: SignalBoard;
  /** Identifies the device and reads its state, in millimetres and degrees. Needs no `connect`, and changes nothing. */
  probe(): Promise<Readings>;
  /** Shakes hands, checks the device's settings, and begins to watch it. Moves nothing. If it fails, `clear` tries again. */
  connect(): Promise<void>;
  /** On Clear: forgets a latched fault, and rejects if its cause is still there. Moves nothing. */
  clear(): Promise<void>;
  /** On Start: enables, activates or homes the device if it needs that. */
  prepare(signal: AbortSignal): Promise<void>;
  /** Leaves the device at rest, with whatever it holds, and ends every timer. */
  close(): Promise<void>;
}

/** What a device is wired to and what it offers, so that a cell file can be checked with nothing connected. */
export interface Wiring {
  link?: { name: string; protocol: "serial" | "modbus" };
  /** The ports that it serves, each by the name of its arm, conveyor or machine. A gripper or a gun goes by its arm's. */
  serves: { arm?: string; conveyor?: string; machine?: string; gripper?: string; gun?: string };
  offers?: { inputs: readonly string[]; outputs: readonly string[] };
  uses?: { inputs: readonly string[]; outputs: readonly string[] };
  /** Why these settings cannot work in this cell. */
  problems?: readonly { message: string; remedy: string }[];
}

export interface Driver<Settings = unknown> {
  /** The device's entry, less its `driver` key: a strict object, in millimetres, degrees and seconds. */
  settings: z.ZodType<Settings>;
  wiring(settings: Settings, name: string, cell: Cell): Wiring;
  create(settings: Settings, context: DriverContext): Device;
}
