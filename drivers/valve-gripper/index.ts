// A pneumatic gripper on a valve with one solenoid or two, and whatever switches it has.
import { z } from "zod";
import { name } from "../../src/model/schema/common.ts";
import type { Driver } from "../driver.ts";
import { seconds, uses } from "../field/settings.ts";
import { ValveGripper } from "./gripper.ts";

const settings = z
  .strictObject({
    arm: name.describe("The arm that carries it"),
    close: name.optional().describe("The output that closes it"),
    open: name.optional().describe("The output that opens it"),
    opened: name.optional().describe("An input that is on while it is fully open"),
    empty: name.optional().describe("An input that is on while it is fully closed, on nothing"),
    holding: name.optional().describe("An input that is on while it holds a part"),
    blind: z.boolean().default(false).describe("With neither of those two, a closed gripper is taken to hold a part"),
    time: seconds.optional().describe("How long a stroke takes, in s. Unless given, it follows from the tool"),
  })
  .superRefine(({ close, open, opened, empty, holding, blind }, context) => {
    const refuse = (message: string): void => context.addIssue({ code: "custom", message });
    if (!close && !open) refuse('Name the output that moves it: "close", "open", or both.');
    if (close && open && !opened) refuse('With two solenoids, only an "opened" input tells how it was left.');
    if (!empty && !holding && !blind) {
      refuse('Nothing would tell a missed or lost part. Name an "empty" or "holding" input, or write "blind: true".');
    }
    if (blind && (empty || holding)) refuse('A gripper with an "empty" or "holding" input is not blind.');
  });

export type ValveGripperSettings = z.output<typeof settings>;

export const valveGripper: Driver<ValveGripperSettings> = {
  settings,
  wiring: ({ arm, close, open, opened, empty, holding }) => ({
    serves: { gripper: arm },
    ...uses([opened, empty, holding], [close, open]),
  }),
  create: (given, context) => new ValveGripper(given, context),
};
