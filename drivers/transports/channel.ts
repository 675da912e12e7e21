// One connection, from its opening to its end: a serial port or a TCP socket.
import { connect } from "node:net";
import { atMost } from "./deadline.ts";
import { type LinkSettings, lineOf, tcpPortOf } from "./settings.ts";

export interface Channel {
  write(bytes: Uint8Array): void;
  /** Sends what has been written, then closes. */
  end(): Promise<void>;
  /** Closes, and throws away what is unsent, so that no old command arrives when a cable is put back. */
  abandon(): Promise<void>;
}

export interface ChannelEvents {
  data(bytes: Uint8Array): void;
  lost(reason: string): void;
}

/** `signal` aborts once the channel is no longer wanted. */
export type Dial = (settings: LinkSettings, events: ChannelEvents, signal: AbortSignal) => Promise<Channel>;

/** How long each stage of closing may take, in seconds. */
const CLOSING = 0.5;
const PARITY = { N: "none", E: "even", O: "odd" } as const;

export const dialTcp: Dial = (settings, events, signal) =>
  new Promise((resolve, reject) => {
    const socket = connect({ host: settings.host, port: tcpPortOf(settings), noDelay: true });
    const giveUp = (): void => void socket.destroy(signal.reason);
    const closed = new Promise((done) => socket.once("close", done));
    const abandon = async (): Promise<void> => {
      if (socket.readyState === "open") socket.resetAndDestroy();
      else socket.destroy();
    };
    signal.addEventListener("abort", giveUp);
    socket.on("error", reject);
    socket.once("connect", () => {
      signal.removeEventListener("abort", giveUp);
      socket.on("data", events.data);
      socket.on("error", (error: NodeJS.ErrnoException) =>
        events.lost(error.code === "ECONNRESET" ? "the other end reset the connection" : error.message),
      );
      socket.on("end", () => events.lost("the other end closed the connection"));
      resolve({
        write: (bytes) => void socket.write(bytes),
        abandon,
        async end() {
          socket.end();
          await atMost(CLOSING, closed);
          socket.destroy();
        },
      });
    });
  });

export const dialSerial: Dial = async (settings, events) => {
  const { SerialPort } = await import("serialport");
  const { baud, framing } = lineOf(settings);
  const port = new SerialPort({
    path: settings.path ?? pathOfAdapter(await SerialPort.list(), settings.serialNumber),
    baudRate: baud,
    dataBits: framing[0] === "7" ? 7 : 8,
    parity: PARITY[framing[1] as keyof typeof PARITY],
    stopBits: framing[2] === "2" ? 2 : 1,
    hupcl: !settings.holdDtr,
    autoOpen: false,
  });
  await new Promise<void>((resolve, reject) => port.open((error) => (error ? reject(error) : resolve())));
  port.on("data", events.data);
  port.on("error", (error) => events.lost(error.message));
  port.on("close", () => events.lost("the port has gone"));
  const closeAfter = async (stage: "drain" | "flush"): Promise<void> => {
    for (const step of [stage, "close"] as const) {
      if (port.isOpen) await atMost(CLOSING, new Promise((done) => port[step](done)));
    }
  };
  return {
    write: (bytes) => void port.write(bytes),
    async end() {
      // An empty write calls back once all before it have been handed to the system.
      await atMost(CLOSING, new Promise((done) => port.write(Buffer.alloc(0), done)));
      await closeAfter("drain");
    },
    abandon: () => closeAfter("flush"),
  };
};

/** Cheap adapters share serial numbers, and guessing between two could drive the wrong machine. */
export function pathOfAdapter(ports: readonly { path: string; serialNumber?: string }[], wanted?: string): string {
  const paths = ports.filter(({ serialNumber }) => serialNumber === wanted).map(({ path }) => path);
  if (paths.length === 1) return paths[0];
  if (paths.length > 1) throw new Error(`${paths.join(" and ")} have the same serial number`);
  const others = ports.flatMap(({ serialNumber }) => serialNumber ?? []);
  throw new Error(`No such adapter is plugged in${others.length > 0 ? `, only ${others.join(", ")}` : ""}`);
}
