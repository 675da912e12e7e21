// A belt on a Schneider Altivar ATV312 or ATV320.
import { z } from "zod";
import type { Driver } from "../driver.ts";
import { conveyorDevice } from "../field/actuator.ts";
import { address, confirmation, driveWatchdog, onBus } from "../field/settings.ts";
import { AltivarDrive } from "./drive.ts";

const optionalAddress = z.union([address, z.literal(false)], { error: "Give an address, or false if there is none." });

const settings = z.strictObject({
  ...onBus(1),
  model: z.enum(["atv312", "atv320"]),
  rpm: z
    .int()
    .min(-32767)
    .max(32767)
    .refine((rpm) => rpm !== 0, "A belt does not run at 0 rpm.")
    .describe("The motor speed at which the belt runs at its conveyor's speed; negative for reverse"),
  watchdog: driveWatchdog,
  stopWord: z
    .literal([0x07, 0x100f])
    .optional()
    .describe("The control word for a normal stop: 0x100F on an ATV312 and 0x07 on an ATV320, unless given"),
  parameters: z
    .strictObject({
      ttO: address.default(6005),
      SLL: address.default(7010),
      CMI: optionalAddress.default(8504),
      Atr: optionalAddress.default(7122),
    })
    .prefault({})
    .describe("Where the settings that are checked are read from. These are unconfirmed on the ATV320"),
  ...confirmation,
});

export type AltivarSettings = z.output<typeof settings>;

export const altivar: Driver<AltivarSettings> = {
  settings,
  wiring: ({ link }, conveyor) => ({ link: { name: link, protocol: "modbus" }, serves: { conveyor } }),
  create: (given, context) => conveyorDevice(new AltivarDrive(given, context), given, context),
};
