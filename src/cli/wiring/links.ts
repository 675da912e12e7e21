// Checks that each device is on a link that suits it, and that no two would take each other's requests.
import { z } from "zod";
import { type LinkSettings, placeOf } from "../../../drivers/transports/settings.ts";
import type { SourceFile } from "../../model/source-file.ts";
import { checkReference, isRecord, section } from "../../model/validate.ts";
import type { CellWiring, WiredDevice } from "./read.ts";

/** Unless `whole`, some device could not be read, and a link that seems unused may be its. */
export function checkLinks(source: SourceFile, { links, devices }: CellWiring, whole: boolean): void {
  const { names } = section(source, "links", z.unknown());
  const placed: { device: WiredDevice; name: string; link: LinkSettings }[] = [];
  for (const device of devices) {
    if (!device.wiring.link) continue;
    const { name, protocol } = device.wiring.link;
    const path = ["devices", device.name, "link"];
    const link = checkReference(source, path, "link", name, names) && links.get(name);
    if (!link) continue;
    if ((link.type === "serial") !== (protocol === "serial")) {
      const needed = protocol === "serial" ? "serial" : "modbus-rtu or modbus-tcp";
      const message = `The ${device.driverName} driver cannot use "${name}", whose type is ${link.type}.`;
      source.error(path, message, `Put "${device.name}" on a link whose type is ${needed}.`);
      continue;
    }
    const unit = unitOf(device);
    const sameWire = placed.filter(
      (other) => other.name === name || (link.type === "modbus-tcp" && placeOf(other.link) === placeOf(link)),
    );
    const rival = sameWire.find(
      (other) => protocol === "serial" || (unit !== undefined && unitOf(other.device) === unit),
    );
    const both = `"${rival?.device.name}" and "${device.name}" are both`;
    if (rival && protocol === "serial") {
      source.error(path, `${both} on the serial link "${name}".`, "Give each a link of its own.");
    } else if (rival) {
      const remedy = "Give each a unit of its own, here and on the device, or a link of its own.";
      source.error(["devices", device.name, "unit"], `${both} unit ${unit} at ${placeOf(link)}.`, remedy);
    } else if (link.type === "modbus-rtu" && unit !== undefined && (unit < 1 || unit > 247)) {
      source.error(["devices", device.name, "unit"], `Modbus RTU has no unit ${unit}.`, "Give from 1 to 247.");
    }
    placed.push({ device, name, link });
  }

  const lines = [...links].filter(([, { type }]) => type !== "modbus-tcp");
  for (const [name, link] of lines) {
    const [first] = lines.find(([, other]) => placeOf(other) === placeOf(link)) ?? [name];
    if (first === name) continue;
    const remedy = "Correct one of them, or put the devices of one bus on one link.";
    source.error(["links", name], `The links "${first}" and "${name}" both lead to ${placeOf(link)}.`, remedy);
  }
  for (const name of whole ? names : []) {
    if (devices.some(({ wiring }) => wiring.link?.name === name)) continue;
    source.warn(["links", name], `No device is on the link "${name}".`, "Remove it, or name it in a device's `link`.");
  }
}

function unitOf({ settings }: WiredDevice): number | undefined {
  return isRecord(settings) && typeof settings.unit === "number" ? settings.unit : undefined;
}
