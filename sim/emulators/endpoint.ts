// The devices' end of one link, whatever carries its bytes, with faults on demand.
import { Cable, type ReplyFault } from "./cable.ts";
import type { Emulator } from "./emulator.ts";
import { rtuSession, type Session, tcpSession } from "./modbus-server.ts";

export type LinkFault =
  | ReplyFault
  /** Ends every reply fault. */
  | { type: "heal" }
  /** The server resets its connections, and its devices are power-cycled. */
  | { type: "restart" }
  /** The server resets its connections, and its devices carry on. */
  | { type: "reset" }
  /** No byte passes either way, and nothing closes. */
  | { type: "unplug" }
  | { type: "plug" };

export interface EndpointOptions {
  protocol: "serial" | "modbus-rtu" | "modbus-tcp";
  emulators: readonly Emulator[];
  /** The host leaves DTR on, so that only its first opening of the port raises it. */
  holdDtr?: boolean;
  /** Brings the emulators up to the present. */
  sync(): void;
}

/** A host that has connected. */
export interface Caller {
  write(bytes: Uint8Array): void;
  reset(): void;
}

export class Endpoint {
  private readonly options: EndpointOptions;
  private readonly cable: Cable;
  /** A connection made while the cable is out has no session until it is back. */
  private readonly callers = new Map<Caller, Session | undefined>();
  private plugged = true;
  private dtr = false;

  constructor(name: string, options: EndpointOptions) {
    const { protocol, emulators } = options;
    if (protocol === "serial" && !emulators.some(({ serial }) => serial)) {
      throw new Error(`Nothing on the link ${name} speaks over a serial port.`);
    }
    this.options = options;
    this.cable = new Cable((length) => (protocol === "modbus-tcp" ? 2 : Math.max(0, length - 3)));
  }

  accept(caller: Caller): void {
    // A serial line has one host, and the newest takes it.
    if (this.options.protocol !== "modbus-tcp") this.hangUp();
    this.callers.set(caller, this.plugged ? this.begin(caller) : undefined);
    this.tellHosted();
  }

  receive(caller: Caller, bytes: Uint8Array): void {
    if (!this.plugged) return;
    this.options.sync();
    this.callers.get(caller)?.(bytes);
  }

  forget(caller: Caller): void {
    this.callers.delete(caller);
    this.tellHosted();
  }

  hangUp(): void {
    this.cable.empty();
    for (const caller of this.callers.keys()) caller.reset();
    this.callers.clear();
  }

  inject(fault: LinkFault): void {
    this.options.sync();
    if (fault.type === "heal") this.cable.heal();
    else if (fault.type === "unplug") this.plugged = false;
    else if (fault.type === "plug") {
      this.plugged = true;
      for (const [caller, session] of this.callers) this.callers.set(caller, session ?? this.begin(caller));
    } else if (fault.type === "restart" || fault.type === "reset") {
      this.hangUp();
      if (fault.type === "restart") for (const emulator of this.options.emulators) emulator.restart();
    } else this.cable.inject(fault);
  }

  private tellHosted(): void {
    this.options.sync();
    for (const emulator of this.options.emulators) emulator.hosted?.(this.callers.size > 0);
  }

  private begin(caller: Caller): Session {
    const { protocol, emulators, sync } = this.options;
    const faces = emulators.flatMap(({ modbus }) => modbus ?? []);
    const write = (bytes: Uint8Array): void => {
      if (this.plugged) caller.write(bytes);
    };
    const reply = (frame: Uint8Array, unit?: number): void => this.cable.carry(frame, unit, write);
    if (protocol === "modbus-tcp") return tcpSession(faces, reply, () => caller.reset());
    if (protocol === "modbus-rtu") return rtuSession(faces, reply);
    const serial = emulators.find((emulator) => emulator.serial)?.serial;
    sync();
    serial?.attach(reply, this.dtr);
    this.dtr = this.options.holdDtr === true;
    return (bytes) => serial?.receive(bytes);
  }
}
