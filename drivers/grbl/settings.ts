// What cell.yaml says of a gantry on a Grbl controller.
import { z } from "zod";
import { name, point } from "../../src/model/schema/common.ts";
import { timedGripperSettings } from "../common/timed-gripper.ts";
import { OUTPUTS } from "./protocol.ts";

const axis = z.enum(["X", "Y", "Z", "-X", "-Y", "-Z"]);
const output = z.enum(OUTPUTS);

export const grblSettings = z.strictObject({
  link: name.describe("A serial link"),
  axes: z
    .tuple([axis, axis, axis])
    .default(["X", "Y", "Z"])
    .describe("The controller's axis for each joint, with a minus if it runs the other way"),
  origin: point.describe("Where those three axes are with every joint at 0, in machine coordinates (mm)"),
  gun: z.strictObject({ output }).optional(),
  gripper: z
    .strictObject({
      open: output.describe("On to open. With no `close`, a spring closes the fingers"),
      close: output.optional().describe("The second coil of a valve that stays where it is put"),
      ...timedGripperSettings,
    })
    .optional(),
  homingTime: z.number().min(1).max(600).default(120).describe("Seconds that homing may take"),
  timeout: z.number().min(0.4).max(10).default(0.7).describe("Seconds without a report that mean a lost link"),
});
export type GrblSettings = z.infer<typeof grblSettings>;
