// A belt whose motor is switched by one output, through a relay or a contactor.
import { z } from "zod";
import { name } from "../../src/model/schema/common.ts";
import type { Driver } from "../driver.ts";
import { conveyorDevice } from "../field/actuator.ts";
import { confirmation, uses } from "../field/settings.ts";
import { switched } from "../field/switched.ts";

const settings = z
  .strictObject({
    run: name.describe("The output that runs the belt"),
    running: name.optional().describe("An input that is on while it turns: a speed switch, or an auxiliary contact"),
    coast: z.number().min(0).max(60).default(0.2).describe("Without that input, how long it takes to stop, in s"),
    ...confirmation,
  })
  .refine(({ coast, stopTime }) => coast < stopTime, { path: ["coast"], error: "It must be shorter than stopTime." });

export type RelayBeltSettings = z.output<typeof settings>;

export const relayBelt: Driver<RelayBeltSettings> = {
  settings,
  wiring: ({ run, running }, conveyor) => ({ serves: { conveyor }, ...uses([running], [run]) }),
  create: (given, context) => conveyorDevice(switched(context, given.run, given.running, given.coast), given, context),
};
