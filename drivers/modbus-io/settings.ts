// The entry of a Modbus I/O module: which named signal is which bit.
import { z } from "zod";
import { named } from "../../src/model/schema/common.ts";
import { address, onBus, seconds } from "../field/settings.ts";

const TABLES = ["coil", "discrete", "holding", "input"] as const;
export type Table = (typeof TABLES)[number];

const common = {
  coil: address.optional(),
  holding: address.optional().describe("A holding register"),
  bit: z.int().min(0).max(15).optional().describe("Of a register; 0 is the lowest"),
  invert: z.boolean().default(false).describe("The signal is on while the bit is 0"),
};
const input = z.strictObject({
  ...common,
  discrete: address.optional().describe("A discrete input"),
  input: address.optional().describe("An input register"),
});
const output = z.strictObject({
  ...common,
  readAt: address.optional().describe("Where it is read back, if not where it is written"),
});

export type PointSettings = z.output<typeof input> & z.output<typeof output>;

const oneBit = (tables: string) => (point: PointSettings, context: z.RefinementCtx) => {
  const given = TABLES.filter((table) => point[table] !== undefined);
  const inRegister = point.holding !== undefined || point.input !== undefined;
  if (given.length !== 1) context.addIssue({ code: "custom", message: `Give one of ${tables}.` });
  else if (inRegister !== (point.bit !== undefined)) {
    context.addIssue({ code: "custom", message: inRegister ? "Say which bit." : "Only a register has bits." });
  }
};

const watchdog = z.strictObject({
  time: seconds.describe("After this long without a request, in s, the module turns its outputs off"),
  expect: z
    .array(z.strictObject({ holding: address, value: z.int().min(0).max(65535) }))
    .min(1)
    .describe("What its registers read when it is set so, from its manual"),
});

export const settings = z
  .strictObject({
    ...onBus(1),
    inputs: named(input.superRefine(oneBit("discrete, coil, input and holding"))).default({}),
    outputs: named(output.superRefine(oneBit("coil and holding"))).default({}),
    watchdog: z
      .union([watchdog, z.literal("waived")], { error: 'Give its time and the registers to expect, or "waived".' })
      .optional(),
    poll: z.number().min(0.005).max(0.25).default(0.02).describe("The pause between scans while one is awaited, in s"),
    maxAge: z.number().min(0.05).max(10).default(1).describe("A scan that takes longer, in s, is no reading"),
    bridge: z.int().min(0).max(64).default(7).describe("How many unused coils or discrete inputs one read may span"),
  })
  .superRefine((module, context) => {
    const refuse = (path: string[], message: string): void => context.addIssue({ code: "custom", path, message });
    const outputs = Object.keys(module.outputs);
    if (outputs.length + Object.keys(module.inputs).length === 0) refuse([], "Name at least one input or output.");
    if (outputs.length > 0 && module.watchdog === undefined) {
      const why = "Its outputs stay on if the controller dies, unless its own watchdog is set.";
      refuse(["outputs"], `${why} Describe that under "watchdog", or write "watchdog: waived".`);
    }
    const owners = new Map<string, string>();
    for (const [name, { coil, holding, bit }] of Object.entries(module.outputs)) {
      const place = [coil, holding, bit].join();
      if (Object.hasOwn(module.inputs, name)) refuse(["outputs", name], "An input has this name too.");
      if (owners.has(place)) refuse(["outputs", name], `The output "${owners.get(place)}" is at this address too.`);
      owners.set(place, name);
    }
  });

export type ModbusIoSettings = z.output<typeof settings>;

export interface Point {
  table: Table;
  /** Where it is read. */
  address: number;
  bit: number;
  invert: boolean;
}

export function pointOf(written: PointSettings): Point {
  const [table] = TABLES.filter((one) => written[one] !== undefined);
  return { table, address: written.readAt ?? Number(written[table]), bit: written.bit ?? 0, invert: written.invert };
}
