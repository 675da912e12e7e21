// What a pendant may ask for. Poses and places are in SI units; whatever is typed or goes into a file is in mm and degrees.
import { z } from "zod";
import { coordinate, extent, name, point } from "../model/schema/common.ts";

const key = z.union([
  z
    .string()
    .max(200)
    .refine((text) => text !== "__proto__"),
  z.int().min(0),
]);
const change = z.strictObject({
  file: z.enum(["cell", "part"]),
  path: z.array(key).min(1).max(12),
  /** Absent, the entry is removed. */
  value: z.json().optional(),
});

const unit = z.number().min(-1.01).max(1.01);
const pose = z.strictObject({
  position: point,
  quaternion: z
    .tuple([unit, unit, unit, unit])
    .refine((q) => Math.abs(Math.hypot(...q) - 1) < 1e-4, "give a unit quaternion"),
});

const revision = z.int().min(1);
const calibration = {
  arm: name,
  /** Each is the arm's joints, as `touch` gave them. */
  touches: z.array(z.array(coordinate).max(16)).max(100),
  /** How far past the tool point, along the tool, the tip is that touches. */
  pointer: z.number().min(0).max(1000).default(0),
  /** Otherwise the result is only shown. */
  apply: z.boolean().default(false),
};
const count = z.int().min(1).max(20);

export const COMMAND = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("open"), part: z.string(), discard: z.boolean().default(false) }),
  /** Without a size, it is a copy of the open part. */
  z.strictObject({
    type: z.literal("create"),
    part: z.string(),
    size: extent.optional(),
    discard: z.boolean().default(false),
  }),
  z.strictObject({ type: z.literal("edit"), changes: z.array(change).max(100) }),
  z.strictObject({ type: z.enum(["undo", "redo", "reload", "step-through"]) }),
  z.strictObject({
    type: z.literal("place"),
    section: z.enum(["stations", "conveyors", "obstacles"]),
    name,
    at: point,
  }),
  z.strictObject({ type: z.literal("present"), station: name }),
  z.strictObject({ type: z.literal("touch"), arm: name }),
  z.strictObject({ type: z.literal("record"), arm: name, station: name, as: z.enum(["pose", "grip"]) }),
  z.strictObject({ type: z.literal("record-attach"), arm: name, station: name, operation: name }),
  z.strictObject({ type: z.literal("record-stroke"), arm: name, station: name, operation: name, fresh: z.boolean() }),
  z.strictObject({ type: z.literal("calibrate-tool"), ...calibration }),
  z.strictObject({ type: z.literal("calibrate-frame"), frame: name, ...calibration }),
  z.strictObject({ type: z.literal("calibrate-fit"), frame: name, modelled: z.array(point).max(100), ...calibration }),
  z.strictObject({
    type: z.literal("calibrate-pattern"),
    station: name,
    counts: z.tuple([count, count]),
    ...calibration,
  }),
  z.strictObject({ type: z.literal("faces"), operation: name, toggle: z.int().min(0).optional() }),
  z.strictObject({
    type: z.literal("save"),
    note: z.string().max(200).default(""),
    overwrite: z.boolean().default(false),
  }),
  /** Without `to`, with the draft. */
  z.strictObject({ type: z.literal("compare"), from: revision, to: revision.optional() }),
  z.strictObject({ type: z.enum(["restore", "dry-run", "release"]), revision }),
]);

/** Per cent of the greatest manual speed. With `unchecked`, collisions are not looked for, and the arm creeps. */
const manner = { arm: name, speed: z.number().min(1).max(100).default(100), unchecked: z.boolean().default(false) };
/** Without a `step`, in mm or degrees, it goes on for as long as it is held. */
const stride = { sign: z.literal([1, -1]), step: z.number().min(0.001).max(1000).optional() };

const HOLD = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("joint"), joint: z.int().min(0).max(15), ...stride, ...manner }),
  /** Axes 0 to 2 slide along X, Y and Z, and 3 to 5 turn about them. `frame` is a frame's name; absent, the tool. */
  z.strictObject({
    type: z.literal("axis"),
    axis: z.int().min(0).max(5),
    frame: name.optional(),
    ...stride,
    ...manner,
  }),
  z.strictObject({ type: z.literal("pose"), pose, via: pose.optional(), ...manner }),
  z.strictObject({ type: z.literal("home"), ...manner }),
  z.strictObject({ type: z.literal("spray"), arm: name }),
  z.strictObject({ type: z.literal("operation"), speed: manner.speed }),
]);

export const MESSAGE = z.discriminatedUnion("type", [
  z.strictObject({ type: z.enum(["enable", "disable", "release"]) }),
  z.strictObject({ type: z.literal("hold"), id: z.int(), action: HOLD }),
  /** The answer to a pulse, with the hold that is still wanted. */
  z.strictObject({ type: z.literal("echo"), pulse: z.number(), held: z.int().optional() }),
  z.strictObject({ type: z.literal("gripper"), arm: name, close: z.boolean() }),
  z.strictObject({ type: z.literal("output"), signal: name, value: z.boolean() }),
  z.strictObject({ type: z.literal("preview"), arm: name, pose }),
]);

export type Command = z.output<typeof COMMAND>;
export type CommandOf<Type extends string> = Extract<Command, { type: Type }>;
export type Change = z.output<typeof change>;
export type HoldAction = z.output<typeof HOLD>;
export type Message = z.output<typeof MESSAGE>;

/** As a client writes them, with what has a default left out. */
export type SentCommand = z.input<typeof COMMAND>;
export type SentHold = z.input<typeof HOLD>;
export type SentMessage = z.input<typeof MESSAGE>;
