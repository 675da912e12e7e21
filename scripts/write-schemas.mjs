// Writes the published JSON Schemas from the built file schemas. A test fails when they are out of date.
import { writeFileSync } from "node:fs";
import { publishedSchemas } from "../dist/src/cli/wiring/json-schema.js";

for (const [name, text] of Object.entries(publishedSchemas())) {
  writeFileSync(new URL(`../schemas/${name}`, import.meta.url), text);
}
