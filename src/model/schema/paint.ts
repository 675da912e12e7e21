// Gun profiles and paint jobs as they are written: millimetres, degrees and seconds, with films in microns.
import { z } from "zod";
import { coordinate, length, name, point } from "./common.ts";

/** Of gun files and job files. */
export const PAINT_VERSION = 1;

/** The sizes of a fan, in mm. */
export const FAN = { least: 5, most: 2000 };
const fanSize = z.number().min(FAN.least).max(FAN.most);
const share = z.number().min(0.01).max(1);
const beta = z.number().min(1).max(20);
const microns = z.number().min(1).max(5000);
const speed = z.number().min(1).max(5000);
const width = fanSize.default(80).describe("Of the stripe that the gun lays at its stand-off, in mm");

const footprint = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("parabolic"), width }),
  z.strictObject({
    type: z.literal("double-beta"),
    width,
    depth: fanSize.default(40).describe("Of the ellipse along the stroke, in mm"),
    betaAcross: beta.default(3),
    betaAlong: beta.default(3),
  }),
]);

const stripe = z.strictObject({
  speed: speed.describe("Of the one pass that laid it, at the stand-off, in mm/s"),
  readings: z
    .array(z.tuple([coordinate, z.number().min(0).max(5000)]))
    .min(5)
    .max(1000)
    .describe("Each a place across the stripe, in mm, and the dry film there, in µm"),
});

export const gunProfile = z.strictObject({
  flow: z.number().min(0.1).max(5000).default(40).describe("Wet paint, in ml/min"),
  efficiency: share.default(0.65).describe("The share of the paint that reaches a surface that fills the fan"),
  solids: share.default(0.45).describe("The share of the paint's volume that stays as dry film"),
  standoff: z.number().min(10).max(2000).default(150).describe("From the nozzle to the surface, in mm"),
  footprint: footprint.prefault({ type: "double-beta" }),
  stripe: stripe.optional().describe("A measured stripe, which sets the width, betaAcross and the efficiency"),
  sagLimit: microns.default(70).describe("The dry film of one coat above which the paint may run, in µm"),
});
export const gunFile = gunProfile.extend({ version: z.literal(PAINT_VERSION) });

export const UNITS = ["mm", "cm", "m", "in", "ft", "um"] as const;
export const SIDES = ["up", "down", "+x", "-x", "+y", "-y"] as const;
export const RULES = ["shape", "position", "length"] as const;
export const SURFACE_CLASSES = ["flat", "curved", "cavity"] as const;

const vector = point.refine((value) => value.some((part) => part !== 0), "Give a direction that is not all zeros.");
const direction = z.union([z.enum(SIDES), vector], `Write one of ${SIDES.join(", ")}, or a vector such as [0, 0, 1].`);
const triangle = z.int().min(1);

/** Surface that meets every condition given. */
export const faceChoice = z.strictObject({
  facing: direction.optional(),
  within: z.number().min(0).max(180).default(45).describe("How far a normal may be from `facing`, in degrees"),
  box: z.tuple([point, point]).optional().describe("Two opposite corners, in mm"),
  group: name.optional().describe("A group, object or material of an OBJ file, or a solid of an ASCII STL file"),
  triangles: z.tuple([triangle, triangle]).optional().describe("The first and the last, counted from 1"),
});

export const writtenStroke = z.strictObject({
  class: z.enum(SURFACE_CLASSES).default("flat"),
  speed: speed.optional().describe("In mm/s; if left out, speeds are tuned"),
  points: z
    .array(
      z.strictObject({
        at: point.describe("The nozzle, in mm, in the mesh's frame"),
        direction: direction.default("down").describe("Of the spray"),
        on: z.boolean().default(true).describe("Whether the gun sprays from here to the next point"),
      }),
    )
    .min(2)
    .max(10_000)
    .refine((points) => points.every(({ at }, i) => i === 0 || String(at) !== String(points[i - 1].at)), {
      error: "Give each point a different place from the one before.",
    })
    .refine((points) => points.slice(0, -1).some(({ on }) => on), "Switch the gun on before the last point."),
});

const rule = z.enum(RULES);
export const priority = z
  .array(z.union([rule, z.array(rule).min(1)], `Write one of ${RULES.join(", ")}, or a list of rules that tie.`))
  .refine((ranks) => new Set(ranks.flat()).size === ranks.flat().length, "Name each rule once.");

export const motionLimits = z.strictObject({
  speed: speed.default(800).describe("Top speed of the nozzle, in mm/s"),
  acceleration: z.number().min(10).max(100_000).default(3000).describe("In mm/s²"),
  turnRate: z.number().min(1).max(3600).default(180).describe("Of the spray direction, in degrees a second"),
  direction: direction.default("down").describe("The middle of the spray directions that are allowed"),
  tilt: z.number().min(0).max(180).default(180).describe("How far the spray may turn from `direction`, in degrees"),
});

export const paintSettings = z.strictObject({
  units: z.enum(UNITS).default("mm").describe("Of the mesh's coordinates"),
  up: direction.default("up").describe("Against gravity, in the mesh's frame"),
  flip: z.boolean().default(false).describe("Paint the other side of open sheets"),
  faces: z.array(faceChoice).default([]).describe("What to paint; everything, if left out"),
  mask: z.array(faceChoice).default([]).describe("What is covered up"),
  target: microns.default(50).describe("The dry film, in µm"),
  tolerance: z.number().min(0.5).max(100).default(10).describe("Either side of the target, in per cent"),
  coats: z.int().min(1).max(100).optional().describe("As few as the sag limit allows, if left out"),
  pitch: length.min(1).optional().describe("Between strokes, in mm; chosen for the gun's profile, if left out"),
  speed: speed.optional().describe("One speed for all strokes, in mm/s; if left out, speeds are tuned"),
  priority: priority.default([...RULES]).describe("The ordering rules, strongest first; a list of rules ties them"),
  limits: motionLimits.prefault({}),
  raster: z.boolean().default(true).describe("Whether strokes are generated, besides those written by hand"),
  strokes: z.array(writtenStroke).max(5000).default([]).describe("Strokes written or taught by hand"),
});

export const paintJob = paintSettings.extend({ mesh: z.string().min(1).describe("An STL, OBJ or PLY file") });
export const jobFile = paintSettings.extend({ version: z.literal(PAINT_VERSION) });

export type WrittenGun = z.infer<typeof gunProfile>;
export type WrittenJob = z.infer<typeof paintSettings>;
export type WrittenDirection = z.infer<typeof direction>;
export type Unit = (typeof UNITS)[number];
export type Rule = (typeof RULES)[number];
export type SurfaceClass = (typeof SURFACE_CLASSES)[number];
