// Writes the published JSON Schemas from the built file schemas. A test fails when they are out of date.
import { writeFileSync } from "node:fs";
import { z } from "zod";
import { cellFile } from "../dist/src/model/schema/cell-file.js";
import { partFile } from "../dist/src/model/schema/part-file.js";

for (const [name, schema] of Object.entries({ cell: cellFile, part: partFile })) {
  const json = JSON.stringify(z.toJSONSchema(schema, { io: "input", target: "draft-7" }), null, 2);
  writeFileSync(new URL(`../schemas/${name}.schema.json`, import.meta.url), `${json}\n`);
}
