// What control needs of a device. Drivers and the simulator implement these; units are SI.
// Sending a command and waiting for it are separate calls. A call that cannot be carried out rejects.
import type { Trajectory } from "../motion/trajectory.ts";

/** Why a device cannot go on. A port's call rejects with one, and control turns it into an alarm. */
export class DeviceFault extends Error {
  /** The device's name in the cell file. */
  readonly device: string;
  /** A short, stable name for the kind of fault, such as `link-lost`. */
  readonly code: string;
  readonly remedy: string;

  constructor(device: string, code: string, message: string, remedy: string) {
    super(message);
    this.device = device;
    this.code = code;
    this.remedy = remedy;
  }
}

/** `controlled` brakes along the path at its own acceleration; `fast` brakes as hard as the device can. */
export type StopMode = "controlled" | "fast";

export interface ArmReading {
  joints: number[];
  /** The cell's seconds since the joints were so, from a driver that answers from its last poll. */
  age?: number;
  moving: boolean;
  /** Why the arm refuses to move, until `reset`. */
  fault?: string;
}

export interface Arm {
  /** How far a joint may read from where it should be, if the controller's default does not suit. */
  readonly tolerance?: number;
  /** Resolves once the move is accepted. The arm must be at rest at the trajectory's start. */
  move(trajectory: Trajectory): Promise<void>;
  /** Resolves once braking is accepted. The rest of the move is forgotten. */
  stop(mode: StopMode): Promise<void>;
  /** Resolves when the arm is at rest, wherever that is; rejects when `signal` aborts. */
  settled(signal: AbortSignal): Promise<void>;
  read(): Promise<ArmReading>;
  /** Clears a fault. Never moves. */
  reset(): Promise<void>;
}

export interface GripperReading {
  /** `empty` means closed on nothing. */
  state: "open" | "moving" | "holding" | "empty";
}

export interface Gripper {
  open(): Promise<void>;
  close(): Promise<void>;
  settled(signal: AbortSignal): Promise<void>;
  read(): Promise<GripperReading>;
}

export interface Conveyor {
  run(): Promise<void>;
  stop(): Promise<void>;
  /** Resolves when the belt is at rest. */
  settled(signal: AbortSignal): Promise<void>;
  read(): Promise<{ running: boolean }>;
}

export interface MachineReading {
  /** `done` is latched until `acknowledge`. */
  state: "ready" | "busy" | "done" | "fault";
}

/** A start/busy/done/fault handshake. It has no way to interrupt a cycle: a machine that has started, finishes. */
export interface Machine {
  start(operation: string): Promise<void>;
  /** Resolves when the machine is not busy. */
  settled(signal: AbortSignal): Promise<void>;
  read(): Promise<MachineReading>;
  /** Takes `done` or `fault` back to `ready`. */
  acknowledge(): Promise<void>;
}

export interface Gun {
  open(): Promise<void>;
  close(): Promise<void>;
  read(): Promise<{ open: boolean }>;
}

export interface Signals {
  read(name: string): Promise<boolean>;
  waitFor(name: string, value: boolean, signal: AbortSignal): Promise<void>;
  /** Sets an output. */
  write?(name: string, value: boolean): Promise<void>;
}

/** By the names in the cell file. A gripper or a gun goes by the name of its arm. */
export interface Devices {
  arms: ReadonlyMap<string, Arm>;
  grippers: ReadonlyMap<string, Gripper>;
  conveyors: ReadonlyMap<string, Conveyor>;
  machines: ReadonlyMap<string, Machine>;
  guns: ReadonlyMap<string, Gun>;
  signals: Signals;
  /** Signals that are true while it is safe to run. They are watched here, and wired to act in hardware. */
  interlocks: readonly { signal: string; kind: "e-stop" | "guard" }[];
  /** On Clear: forgets latched faults, and rejects if one is still there. Never moves. */
  clear(): Promise<void>;
  /** On Start: enables drives, activates grippers and homes arms that need it. This may move. */
  prepare(signal: AbortSignal): Promise<void>;
  /** For faults that arise between calls, such as a lost link. Returns a function that ends the subscription. */
  onFault(listener: (fault: DeviceFault) => void): () => void;
}

/** Time in seconds, real or virtual. */
export interface Clock {
  /** How many of its seconds pass in a real one, if it is tied to real time. */
  readonly speed?: number;
  now(): number;
  /** Calls back once after `seconds`, and returns a function that cancels the call. */
  after(seconds: number, callback: () => void): () => void;
}
