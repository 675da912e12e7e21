// What cell.yaml says of a Universal Robots arm.
import { z } from "zod";
import { name } from "../../src/model/schema/common.ts";

export const urSettings = z.strictObject({
  link: name.describe("A Modbus TCP link to the robot's controller"),
  unit: z.int().min(0).max(255).default(0).describe("The Modbus unit id, which the server is thought to ignore"),
  watchdog: z.number().min(0.3).max(5).default(0.5).describe("Seconds without our heartbeat before the robot brakes"),
  fastStop: z.number().min(10).max(5000).default(800).describe("The hardest that a fast stop brakes, in deg/s²"),
});
export type UrSettings = z.infer<typeof urSettings>;
