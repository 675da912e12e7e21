// parts/*.yaml, as written. The published JSON Schema is generated from this.
import { z } from "zod";
import { framedToolPose, length, name, named, pose, shapes, toolPose } from "./common.ts";

export const PART_VERSION = 1;

export const item = z.strictObject({
  shapes: shapes.describe("Relative to the point that rests on a seat"),
  grip: toolPose.describe("Where the tool point holds it"),
});

const operationSettings = {
  stations: z.array(name).min(1).describe("Where it can be done; the planner chooses"),
  after: z.array(name).default([]).describe("The operations that must be done first"),
};

export const operation = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("attach"),
    component: name,
    pose: pose.describe("Where the component is set down; relative to the part unless a frame is named"),
    ...operationSettings,
  }),
  z.strictObject({
    type: z.literal("machine"),
    time: z.number().min(0.1).max(86_400).describe("The machine's cycle, in seconds"),
    pass: name.optional().describe("Makes it an inspection: a signal that is on at its end if the part passed"),
    ...operationSettings,
  }),
]);

export const partFile = z
  .strictObject({
    version: z.literal(PART_VERSION),
    approach: length.default(80).describe("The straight run in to, and back from, each pose, in mm"),
    body: item,
    components: named(item).optional(),
    operations: named(operation),
    taught: named(framedToolPose).optional().describe("By station: the tool point's pose there, in place of `grip`"),
  })
  .meta({ title: "Cellwright part" });
