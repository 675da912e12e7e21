// A link that saves one of the API's CSV files.
import { addressOf } from "../api.ts";
import { element } from "../dom.ts";
import { icon } from "./icons.ts";

export function download(face: string, ...address: Parameters<typeof addressOf>): HTMLElement {
  return Object.assign(element("a", "download", icon("download"), face), { href: addressOf(...address), download: "" });
}
