// Serves one link's emulators on a loopback TCP port or a pseudo-terminal.
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { type Caller, Endpoint, type EndpointOptions, type LinkFault } from "./endpoint.ts";
import { openPty } from "./pty.ts";

export type { LinkFault };

export interface ServeOptions extends EndpointOptions {
  /** Modbus TCP stays on TCP. */
  pty?: boolean;
}

export interface ServedLink {
  name: string;
  /** As in a link's settings. */
  address: { host: string; port: number } | { path: string };
  inject(fault: LinkFault): void;
  close(): Promise<void>;
}

const HOST = "127.0.0.1";

export async function serveLink(name: string, options: ServeOptions): Promise<ServedLink> {
  const { protocol, pty } = options;
  const endpoint = new Endpoint(name, options);
  const server = createServer({ noDelay: true }, (socket) => {
    const caller: Caller = {
      write: (bytes) => void (socket.writable && socket.write(bytes)),
      reset: () => void (socket.readyState === "open" ? socket.resetAndDestroy() : socket.destroy()),
    };
    socket.on("error", () => {});
    socket.on("close", () => endpoint.forget(caller));
    socket.on("data", (bytes: Buffer) => endpoint.receive(caller, bytes));
    endpoint.accept(caller);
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
    inject: (fault) => endpoint.inject(fault),
    async close() {
      await terminal?.close();
      const closed = new Promise((resolve) => server.close(resolve));
      endpoint.hangUp();
      await closed;
    },
  };
}
