// What cell.yaml says of an AR4 and of its gripper board.
import { z } from "zod";
import { name, named } from "../../src/model/schema/common.ts";
import { timedGripperSettings } from "../common/timed-gripper.ts";

/** Where the gripper board puts the servo when it starts, in degrees. */
export const BOOT_ANGLE = 30;

const link = name.describe("A serial link");
const timeout = z.number().min(0.2).max(10).default(0.7).describe("Seconds of silence that mean a lost link");
const firmware = z.string().regex(/^\d+(\.\d+)*$/, 'Write a version such as "2.1.0".');

export const ar4Settings = z.strictObject({
  link,
  firmware: firmware.default("2.1.0").describe("The version that the Teensy must report"),
  offsets: z
    .array(z.number().min(-360).max(360))
    .length(6)
    .optional()
    .describe("A joint's angle less the firmware's, in degrees; by default the model's"),
  homing: z
    .string()
    .regex(/^[0-3](?!.*(.).*\1)[0-5]{6}$/, 'Write a digit from 0 to 3, then 0 to 5 once each, in quotes: "0012345".')
    .default("0012345")
    .describe("The grouping of the joints in homing, then their order"),
  homeSpeed: z.number().min(1).max(60).default(15).describe("From the rest pose to `home`, in deg/s"),
  followingError: z.number().min(0.5).max(20).default(2).describe("How far a joint may leave its path, in degrees"),
  timeout,
});
export type Ar4Settings = z.infer<typeof ar4Settings>;

const angle = z
  .int()
  .min(0)
  .max(180)
  .refine((value) => value !== BOOT_ANGLE, `The board starts at ${BOOT_ANGLE}°, so that angle would hide a reset.`);

const input = z.strictObject({
  pin: z.int().min(2).max(7),
  invert: z.boolean().default(false).describe("On while the pin is pulled low, as by a switch to ground"),
});

export const ar4GripperSettings = z.strictObject({
  link,
  arm: name.describe("The arm that carries the gripper"),
  firmware: firmware.default("0.1.0").describe("The version that the Nano must report"),
  open: angle.default(35).describe("The servo's angle with the fingers open"),
  closed: angle.default(0).describe("The servo's angle with the fingers closed"),
  ...timedGripperSettings,
  inputs: named(input).default({}).describe("Signals, by name"),
  outputs: named(z.strictObject({ pin: z.int().min(8).max(13) }))
    .default({})
    .describe("Signals, by name"),
  bootTime: z.number().min(0).max(10).default(2).describe("Seconds to wait after the port opens"),
  timeout,
});
export type Ar4GripperSettings = z.infer<typeof ar4GripperSettings>;
