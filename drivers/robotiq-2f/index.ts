// A Robotiq 2F-85 or 2F-140 gripper.
import { z } from "zod";
import { name } from "../../src/model/schema/common.ts";
import type { Driver } from "../driver.ts";
import { onBus, seconds } from "../field/settings.ts";
import { Robotiq } from "./gripper.ts";

const count = z.int().min(0).max(255);

const settings = z.strictObject({
  ...onBus(9),
  arm: name.describe("The arm that carries it"),
  speed: count.optional().describe("From 0 to 255. Unless given it is the tool's speed, with 150 mm/s as 255"),
  force: count.default(128).describe("From 0, which is the least and not none, to 255"),
  readFunction: z.literal([3, 4]).default(3).describe("The 2016 manual reads with function 3, and the newer with 4"),
  activationTime: seconds.default(10).describe("How long activation may take, in s"),
  moveTime: seconds.default(10).describe("How long opening or closing may take, in s"),
  openBelow: count.default(20).describe("Fingers that have had no command count as open up to this position"),
  closedAbove: count.default(222).describe("They count as closed on nothing from this position"),
});

export type RobotiqSettings = z.output<typeof settings>;

export const robotiq2f: Driver<RobotiqSettings> = {
  settings,
  wiring: ({ link, arm }) => ({ link: { name: link, protocol: "modbus" }, serves: { gripper: arm } }),
  create: (given, context) => new Robotiq(given, context),
};
