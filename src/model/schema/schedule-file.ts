// The file that `schedule` reads: activities, the resources that they share, and time lags. Times are in seconds.
import { z } from "zod";
import { name, named } from "./common.ts";

export const SCHEDULE_VERSION = 1;

/** A year. */
const LONGEST = 31_536_000;
const time = z
  .number()
  .min(-LONGEST)
  .max(LONGEST)
  .refine((seconds) => Number(seconds.toFixed(3)) === seconds, "Give seconds with at most three decimals.");
const amount = z.int().min(0).max(1_000_000);

export const activity = z.strictObject({
  duration: time.min(0).describe("In seconds"),
  uses: named(amount).default({}).describe("How much of each resource it holds while it runs"),
  after: z.array(name).default([]).describe("Activities that must end before it starts"),
  release: time.min(0).optional().describe("The earliest start"),
  deadline: time.min(0).optional().describe("The latest end"),
});

export const lag = z.strictObject({
  from: name,
  to: name,
  type: z.enum(["end-start", "start-start", "end-end", "start-end"]).default("end-start"),
  min: time.optional().describe("The least time between the two. Left out, it is 0, or none if max is negative"),
  max: time.optional().describe("The most time between the two"),
});

export const scheduleFile = z
  .strictObject({
    version: z.literal(SCHEDULE_VERSION),
    resources: named(amount).default({}).describe("The capacity of each"),
    activities: named(activity),
    lags: z.array(lag).default([]),
  })
  .meta({ title: "Cellwright schedule" });
