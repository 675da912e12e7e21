// Settings and wiring that several field devices have in common.
import { z } from "zod";
import { name } from "../../src/model/schema/common.ts";
import type { Wiring } from "../driver.ts";

export const address = z.int().min(0).max(65535);
export const seconds = z.number().positive().max(600);

export const onBus = (unit: number) => ({
  link: name.describe("A modbus-rtu or modbus-tcp link"),
  unit: z.int().min(0).max(255).default(unit),
});

export const confirmation = {
  startTime: seconds.default(3).describe("How long it may take to be seen running, in s"),
  stopTime: seconds.default(5).describe("How long it may take to be seen at rest, in s"),
};

export const driveWatchdog = z
  .union([seconds, z.literal("waived")], { error: 'Give a time in seconds, or "waived".' })
  .default(2)
  .describe('The longest link timeout to accept in the drive, in s; or "waived", to run without one');

type Names = readonly (string | undefined)[];

export function uses(inputs: Names, outputs: Names): Pick<Wiring, "uses" | "problems"> {
  const given = (names: Names): string[] => names.filter((one) => one !== undefined);
  const all = given([...inputs, ...outputs]);
  const twice = new Set(all.filter((one, i) => all.indexOf(one) !== i));
  return {
    uses: { inputs: given(inputs), outputs: given(outputs) },
    problems: [...twice].map((one) => ({
      message: `The signal "${one}" is used for two things.`,
      remedy: "Give each a signal of its own.",
    })),
  };
}
