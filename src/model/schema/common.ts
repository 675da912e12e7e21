// What cell and part files have in common, as written (millimetres, degrees) and converted to SI.
import { z } from "zod";
import { compose, type Pose, poseAt, type Solid, type Vec3 } from "../geometry.ts";

export const name = z.string().regex(/^.{1,64}$/, "Use 1 to 64 characters on one line.");
export const named = <T extends z.ZodType>(entry: T): z.ZodRecord<typeof name, T> => z.record(name, entry);

/** 100 m: far beyond any cell, and small enough to catch a slip of units. */
const LONGEST = 100_000;
export const coordinate = z.number().min(-LONGEST).max(LONGEST);
export const length = z.number().positive().max(LONGEST);
export const point = z.tuple([coordinate, coordinate, coordinate]);
export const extent = z.tuple([length, length, length]);
const angle = z.number().min(-360).max(360);

const at = point.default([0, 0, 0]).describe("X, Y and Z, in mm");
const rpy = z.tuple([angle, angle, angle]).describe("Roll, pitch and yaw about the fixed X, Y and Z axes, in degrees");
const frame = name.optional().describe("The frame, station or conveyor that this is relative to");

export const pose = z.strictObject({ frame, at, rpy: rpy.default([0, 0, 0]) });
/** A pose of the tool point, which points down unless told otherwise. */
export const toolPose = z.strictObject({ at, rpy: rpy.default([180, 0, 0]) });
export const framedToolPose = toolPose.extend({ frame });

const placement = {
  at: at.describe("The middle of the shape's underside, in mm"),
  rpy: rpy.default([0, 0, 0]),
  colour: z
    .string()
    .regex(/^#[0-9a-fA-F]{6}$/, 'Write a colour as "#rrggbb", in quotes.')
    .optional(),
  clear: z.boolean().optional().describe("Drawn see-through"),
};

export const shape = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("box"), size: extent.describe("Along X, Y and Z, in mm"), ...placement }),
  z.strictObject({
    type: z.literal("cylinder"),
    diameter: length,
    height: length,
    teeth: z.int().min(6).max(200).optional().describe("Drawn as a gear"),
    bore: length.optional().describe("Drawn with a hole of this diameter"),
    ...placement,
  }),
]);
export const shapes = z.array(shape).min(1).max(500);

export const metres = (millimetres: number): number => millimetres / 1000;
export const radians = (degrees: number): number => (degrees * Math.PI) / 180;
export const toVec3 = ([x, y, z]: Vec3): Vec3 => [metres(x), metres(y), metres(z)];

export function toLocalPose({ at, rpy: [roll, pitch, yaw] }: { at: Vec3; rpy: Vec3 }): Pose {
  return poseAt(toVec3(at), [radians(roll), radians(pitch), radians(yaw)]);
}

export function toSolid(written: z.infer<typeof shape>): Solid {
  const height = metres(written.type === "box" ? written.size[2] : written.height);
  const common = {
    pose: compose(toLocalPose(written), poseAt([0, 0, height / 2])),
    colour: written.colour,
    clear: written.clear,
  };
  if (written.type === "box") return { ...common, shape: { type: "box", size: toVec3(written.size) } };
  const { diameter, teeth, bore } = written;
  return {
    ...common,
    shape: { type: "cylinder", radius: metres(diameter / 2), height },
    teeth,
    bore: bore && metres(bore),
  };
}

/** Of a resource, in any unit. */
export const amount = z.int().min(1).max(1_000_000);
