// Why a link would not open, and what to do about it.
import { DeviceFault } from "../../src/control/ports.ts";
import { type LinkSettings, placeOf } from "./settings.ts";

/** serialport gives no error codes, only the system's words. */
const CAUSES: [pattern: RegExp, code: string, cause: string | undefined, remedy: string][] = [
  [/no such adapter/i, "port-missing", undefined, "Plug the adapter in, or correct its serialNumber."],
  [/same serial number/, "port-ambiguous", undefined, "Name the port by its path instead."],
  [
    /no such (file|device)|file not found/i,
    "port-missing",
    "there is no such port",
    "Plug it in, or correct its path.",
  ],
  [/cannot lock|busy|access denied/i, "port-locked", "another program has it open", "Close that program."],
  [
    /permission denied|not permitted/i,
    "port-forbidden",
    "this user may not use it",
    "Add the user to the port's group (dialout on Debian), and log in again.",
  ],
  [/ECONNREFUSED/, "link-refused", "the connection was refused", "Check the port, and that the device's server is on."],
  [/ENOTFOUND|EAI_AGAIN/, "link-unreachable", "the host's name is unknown", "Correct the host."],
];

export function openFault(name: string, settings: LinkSettings, error: unknown): DeviceFault {
  const { message = "", code: errno = "" } = error as NodeJS.ErrnoException;
  const [, code, cause, remedy] = CAUSES.find(([pattern]) => pattern.test(`${errno} ${message}`)) ?? [];
  const said = message.replace(/^Error:? /, "").replace(/^./, (first) => first.toLowerCase());
  return new DeviceFault(
    name,
    code ?? "link-unreachable",
    `The link ${name} cannot open ${placeOf(settings)}: ${cause ?? (said || errno)}.`,
    remedy ?? "Check the cable, the device's power, and the link's settings.",
  );
}
