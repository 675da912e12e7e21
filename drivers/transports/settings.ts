// An entry under `links` in cell.yaml.
import { z } from "zod";

const text = z.string().min(1).max(255);

export const linkSettings = z
  .strictObject({
    type: z.enum(["serial", "modbus-rtu", "modbus-tcp"]),
    path: text.optional().describe("A serial port, such as /dev/ttyUSB0 or COM3"),
    serialNumber: text.optional().describe("A USB adapter's serial number, which finds it at any path"),
    host: text.optional().describe("A Modbus TCP server, or a serial device server that passes raw bytes"),
    port: z.int().min(1).max(65535).optional().describe("The TCP port; 502 for Modbus TCP unless given"),
    baud: z.int().min(300).max(4_000_000).optional().describe("19200 for Modbus RTU, and 115200 for serial"),
    framing: z
      .string()
      .regex(/^[78][NEO][12]$/, "Write data bits, parity and stop bits, such as 8E1 or 8N1.")
      .optional()
      .describe("8E1 for Modbus RTU, and 8N1 for serial"),
    timeout: z.number().min(0.01).max(10).default(0.3).describe("How long a Modbus unit may take to answer, in s"),
    connectTimeout: z.number().min(0.05).max(60).default(3).describe("How long opening may take, in s"),
    echo: z.boolean().default(false).describe("The RS-485 adapter hears what it sends"),
    holdDtr: z.boolean().optional().describe("Leave DTR on after closing, so that the next opening resets no Arduino"),
  })
  .superRefine((link, context) => {
    const refuse = (key: string | undefined, message: string): void =>
      context.addIssue({ code: "custom", path: key ? [key] : [], message });
    const places = (["path", "serialNumber", "host"] as const).filter((key) => link[key] !== undefined);
    if (link.type === "modbus-tcp") {
      if (link.host === undefined) refuse(undefined, "A Modbus TCP link needs a host.");
      for (const key of ["path", "serialNumber", "baud", "framing"] as const) {
        if (link[key] !== undefined) refuse(key, `A Modbus TCP link has no ${key}.`);
      }
    } else if (places.length !== 1) refuse(places[1], "Give one of path, serialNumber and host.");
    else if (link.host !== undefined && link.port === undefined) refuse("host", "Serial over TCP needs a port too.");
    else if (link.host === undefined && link.port !== undefined) refuse("port", "A TCP port needs a host.");
    if (link.echo && link.type !== "modbus-rtu") refuse("echo", "Only a Modbus RTU link can have an echo.");
    if (link.type === "modbus-rtu" && link.framing?.startsWith("7")) {
      refuse("framing", "Modbus RTU has 8 data bits. A device set to 7 speaks Modbus ASCII: change it to RTU.");
    }
  });

export type LinkSettings = z.output<typeof linkSettings>;

/** The line's speed and framing, with the defaults for its type. */
export function lineOf({ type, baud, framing }: LinkSettings): { baud: number; framing: string } {
  if (type === "serial") return { baud: baud ?? 115200, framing: framing ?? "8N1" };
  return { baud: baud ?? 19200, framing: framing ?? "8E1" };
}

export const tcpPortOf = ({ port }: LinkSettings): number => port ?? 502;

/** Where the link leads, for messages. */
export function placeOf(settings: LinkSettings): string {
  if (settings.host !== undefined) return `${settings.host}:${tcpPortOf(settings)}`;
  return settings.path ?? `the USB adapter ${settings.serialNumber}`;
}
