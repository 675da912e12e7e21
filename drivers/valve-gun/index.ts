// A spray gun that one output opens, through a valve.
import { z } from "zod";
import { name } from "../../src/model/schema/common.ts";
import type { Driver } from "../driver.ts";
import { Actuator } from "../field/actuator.ts";
import { seconds, uses } from "../field/settings.ts";
import { switched } from "../field/switched.ts";

const settings = z.strictObject({
  arm: name.describe("The arm that carries it"),
  valve: name.describe("The output that opens the gun"),
  flow: name.optional().describe("An input that is on while it sprays"),
  time: seconds.default(1).describe("How long it may take to be seen open or closed, in s"),
});

export type ValveGunSettings = z.output<typeof settings>;

export const valveGun: Driver<ValveGunSettings> = {
  settings,
  wiring: ({ arm, valve, flow }) => ({ serves: { gun: arm }, ...uses([flow], [valve]) }),
  create({ valve, flow, time }, context) {
    const actuator = new Actuator(switched(context, valve, flow), { startTime: time, stopTime: time }, context);
    return {
      ...actuator.lifeCycle(),
      gun: {
        open: () => actuator.run(),
        close: () => actuator.stop(),
        read: async () => ({ open: (await actuator.read()).running }),
      },
    };
  },
};
