// What the commands that serve a page share. The server is loaded only when it is wanted.
import { Option } from "commander";
import type { Served } from "../server/http.ts";
import { numberFrom, UsageError } from "./output.ts";

export const PORT_OPTION = new Option(
  "--port <number>",
  "the page's port (default: 4410, or any that is free)",
).argParser(numberFrom(0, 65_535, true));

export async function serve(start: () => Promise<Served>): Promise<Served> {
  const { ServeError } = await import("../server/http.ts");
  try {
    return await start();
  } catch (error) {
    throw error instanceof ServeError ? new UsageError(error.message) : error;
  }
}
