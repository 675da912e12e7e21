// Serves one link's emulators, on a loopback TCP port or a pseudo-terminal, with faults on demand.
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { Cable, type ReplyFault } from "./cable.ts";
import type { Emulator } from "./emulator.ts";
import { rtuSession, type Session, tcpSession } from "./modbus-server.ts";
import { openPty } from "./pty.ts";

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

export interface ServeOptions {
  protocol: "serial" | "modbus-rtu" | "modbus-tcp";
  emulators: readonly Emulator[];
  /** Modbus TCP stays on TCP. */
  pty?: boolean;
  /** Brings the emulators up to the present. */
  sync(): void;
}

export interface ServedLink {
  name: string;
  /** As in a link's settings. */
  address: { host: string; port: number } | { path: string };
  inject(fault: LinkFault): void;
  close(): Promise<void>;
}

const HOST = "127.0.0.1";

export async function serveLink(name: string, { protocol, emulators, pty, sync }: ServeOptions): Promise<ServedLink> {
  const faces = emulators.flatMap(({ modbus }) => modbus ?? []);
  const serial = emulators.find((emulator) => emulator.serial)?.serial;
  if (protocol === "serial" && !serial) throw new Error(`Nothing on the link ${name} speaks over a serial port.`);
  const cable = new Cable((length) => (protocol === "modbus-tcp" ? 2 : Math.max(0, length - 3)));
  /** A connection made while the cable is out has no session until it is back. */
  const connections = new Map<Socket, Session | undefined>();
  let plugged = true;

  const begin = (socket: Socket): Session => {
    const write = (bytes: Uint8Array): void => {
      if (plugged && socket.writable) socket.write(bytes);
    };
    const reply = (frame: Uint8Array, unit?: number): void => cable.carry(frame, unit, write);
    if (protocol === "modbus-tcp") return tcpSession(faces, reply, () => socket.destroy());
    if (protocol === "modbus-rtu") return rtuSession(faces, reply);
    sync();
    serial?.attach(reply);
    return (bytes) => serial?.receive(bytes);
  };
  const hangUp = (): void => {
    cable.empty();
    for (const socket of connections.keys()) {
      if (socket.readyState === "open") socket.resetAndDestroy();
      else socket.destroy();
    }
    connections.clear();
  };

  const server = createServer({ noDelay: true }, (socket) => {
    // A serial line has one host, and the newest takes it.
    if (protocol !== "modbus-tcp") hangUp();
    connections.set(socket, plugged ? begin(socket) : undefined);
    socket.on("error", () => {});
    socket.on("close", () => connections.delete(socket));
    socket.on("data", (bytes: Buffer) => {
      if (!plugged) return;
      sync();
      connections.get(socket)?.(bytes);
    });
  });
  await once(server.listen(0, HOST), "listening");
  const { port } = server.address() as AddressInfo;
  const terminal =
    pty && protocol !== "modbus-tcp"
      ? await openPty(port, protocol === "serial").catch((error) => {
          server.close();
          throw error;
        })
      : undefined;

  return {
    name,
    address: terminal ? { path: terminal.path } : { host: HOST, port },
    inject(fault) {
      sync();
      if (fault.type === "heal") cable.heal();
      else if (fault.type === "unplug") plugged = false;
      else if (fault.type === "plug") {
        plugged = true;
        for (const [socket, session] of connections) connections.set(socket, session ?? begin(socket));
      } else if (fault.type === "restart" || fault.type === "reset") {
        hangUp();
        if (fault.type === "restart") for (const emulator of emulators) emulator.restart();
      } else cable.inject(fault);
    },
    async close() {
      await terminal?.close();
      const closed = new Promise((resolve) => server.close(resolve));
      hangUp();
      await closed;
    },
  };
}
