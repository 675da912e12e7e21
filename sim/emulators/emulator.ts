// What an emulator is: a device that speaks its own wire protocol and moves the simulated world.
import type { World } from "../world/world.ts";

/** The wires between I/O modules and what hangs on them, by signal name. A sensor's name reads its beam. */
export interface Wires {
  get(name: string): boolean;
  set(name: string, value: boolean): void;
}

export interface EmulatorContext {
  /** The device's key under `devices`. */
  name: string;
  world: World;
  wires: Wires;
  /** Cell seconds in a real second. Link watchdogs and heartbeats count real seconds, as the host's polls do. */
  speed: number;
}

export interface SerialFace {
  /** A host has opened the port. `send` is good until the next call. With `dtrHeld`, the board cannot tell. */
  attach(send: (bytes: Uint8Array) => void, dtrHeld?: boolean): void;
  /** In pieces of any size. */
  receive(bytes: Uint8Array): void;
}

export type Table = "coil" | "discrete" | "holding" | "input";
/** An exception code, or no reply at all. */
export type Refusal = { exception: number } | "silence";

export interface ModbusFace {
  /** Absent, it answers to any. */
  unit?: number;
  /** The functions that it supports. Absent, they are 1 to 6, 15 and 16. */
  functions?: readonly number[];
  /** It never sends an exception: a bad request gets no reply. */
  noExceptions?: boolean;
  /** Bits are 0 or 1. */
  read(table: Table, address: number, count: number): number[] | Refusal;
  write(table: "coil" | "holding", address: number, values: readonly number[]): Refusal | undefined;
}

export interface Emulator {
  serial?: SerialFace;
  modbus?: ModbusFace;
  /** Sets what its mechanisms do in the next `seconds` of cell time, 10 ms at most. The world is advanced afterwards. */
  step(seconds: number): void;
  /** Whether any host is connected to its link. With none, a watchdog has no slow host to allow for. */
  hosted?(connected: boolean): void;
  /** A power cycle. */
  restart(): void;
}

/** `settings` is the device's entry in cell.yaml, checked and with its defaults filled in. */
export type EmulatorFactory<Settings> = (settings: Settings, context: EmulatorContext) => Emulator;
