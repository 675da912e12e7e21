// A machine that is run by wires: start out; busy, done and fault back.
import { z } from "zod";
import { name, named } from "../../src/model/schema/common.ts";
import type { Driver } from "../driver.ts";
import { seconds, uses } from "../field/settings.ts";
import { Handshake } from "./machine.ts";

const settings = z.strictObject({
  start: name.describe("The output that starts a cycle. It is on until the machine answers"),
  busy: name.describe("The input that is on during a cycle"),
  done: name.describe("The input that is on after a good cycle, until it is acknowledged or the next begins"),
  fault: name.optional().describe("The input that is on while the machine has a fault"),
  acknowledge: name.optional().describe("The output that takes done or fault off"),
  programs: named(z.array(name).max(16))
    .optional()
    .describe("For each operation, the outputs that are on to select its program. The others named here are off"),
  answerTime: seconds.default(2).describe("How long the machine may take to answer a signal, in s"),
});

export type HandshakeSettings = z.output<typeof settings>;

const selectors = ({ programs = {} }: HandshakeSettings): string[] => [...new Set(Object.values(programs).flat())];

export const handshake: Driver<HandshakeSettings> = {
  settings,
  wiring: (given, machine) => ({
    serves: { machine },
    ...uses([given.busy, given.done, given.fault], [given.start, given.acknowledge, ...selectors(given)]),
  }),
  create: (given, context) => new Handshake(given, selectors(given), context),
};
