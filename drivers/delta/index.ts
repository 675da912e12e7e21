// A belt on a Delta VFD-B or an AutomationDirect GS20, which share their command registers.
import { z } from "zod";
import type { Driver, DriverContext } from "../driver.ts";
import { conveyorDevice, type Mechanism } from "../field/actuator.ts";
import { readRegister, requireWatchdog, STOP, wrongReference } from "../field/drive.ts";
import { address, confirmation, driveWatchdog, onBus } from "../field/settings.ts";

const settings = z.strictObject({
  ...onBus(1),
  model: z.enum(["vfd-b", "gs20"]),
  frequency: z.number().min(0.01).max(600).describe("In Hz, at which the belt runs at its conveyor's speed"),
  reverse: z.boolean().default(false),
  watchdog: driveWatchdog,
  parameters: z
    .strictObject({ reaction: address.default(0x0902), timeout: address.default(0x0903) })
    .prefault({})
    .describe("Where the watchdog's settings, 09-02 and 09-03, are read from. These are unconfirmed on the GS20"),
  faultReset: z.enum(["link", "keypad"]).default("link").describe("A reset over the link is unconfirmed"),
  linkFault: z.int().min(1).max(65535).optional().describe("This model's code for a lost link, which Start resets"),
  gap: z.number().min(0).max(0.2).default(0.01).describe("The silence that it needs before a request, in s"),
  ...confirmation,
});

export type DeltaSettings = z.output<typeof settings>;

const COMMAND = 0x2000;
const REFERENCE = 0x2001;
const RESET = 0x2002;
/** The fault code, the status word, and the commanded and output frequencies. */
const STATE = 0x2100;
const COMMANDED = 0x2102;
const WORDS = { stop: 0x01, forward: 0x12, reverse: 0x22, reset: 0x02 };
/** The values of 09-02 that stop the motor: ramp and coast. */
const STOPPING_REACTIONS = [1, 2];
/** How often the reference is read back before it counts as wrong: the drive may take a moment to show it. */
const READ_BACKS = 3;

export const delta: Driver<DeltaSettings> = {
  settings,
  wiring: ({ link }, conveyor) => ({ link: { name: link, protocol: "modbus" }, serves: { conveyor } }),
  create: (given, context) => conveyorDevice(deltaDrive(given, context), given, context),
};

/** The status word's bits are unconfirmed, so all is judged by the output frequency. Every scan feeds the watchdog. */
function deltaDrive(given: DeltaSettings, context: DriverContext): Mechanism {
  const bus = context.bus(given.link);
  const unit = bus.unit(context.name, given.unit, { gap: given.gap });
  const reference = Math.round(100 * given.frequency);
  const readWatchdog = async (): Promise<number | string> => {
    const reaction = await readRegister(unit, given.parameters.reaction);
    const timeout = await readRegister(unit, given.parameters.timeout);
    if (!STOPPING_REACTIONS.includes(reaction)) return `its reaction to a lost link, 09-02, reads ${reaction}`;
    return timeout === 0 ? "its link timeout, 09-03, is off" : timeout / 10;
  };
  return {
    link: bus.link,
    async probe() {
      const [fault, status, commanded, output] = await unit.readRegisters("holding", STATE, 4);
      const watchdog = given.watchdog === "waived" ? "waived" : await readWatchdog();
      return { model: given.model, fault, status, reference: commanded / 100, frequency: output / 100, watchdog };
    },
    checkSettings: () =>
      requireWatchdog(context, given.watchdog, readWatchdog, "Set 09-02 to 1 and 09-03 to 1.0 s, on the drive."),
    async status() {
      const [code, , , output] = await unit.readRegisters("holding", STATE, 4);
      const fault = { text: `code ${code}, as on its display`, linkLoss: code === given.linkFault };
      return { running: output !== 0, fault: code === 0 ? undefined : fault };
    },
    async resetFault() {
      if (given.faultReset === "link") await unit.writeRegister(RESET, WORDS.reset);
    },
    async run(wanted) {
      await unit.writeRegister(REFERENCE, reference, { repeatable: true });
      let found: number | undefined;
      for (let i = 0; i < READ_BACKS && found !== reference; i++) {
        found = await readRegister(unit, COMMANDED, { priority: "command" });
      }
      if (!wanted()) return;
      if (found !== reference) throw wrongReference(context.name, `${reference / 100} Hz`, `${Number(found) / 100} Hz`);
      // Never twice: a second one could restart a drive that was stopped from its keypad in between.
      await unit.writeRegister(COMMAND, given.reverse ? WORDS.reverse : WORDS.forward);
    },
    stop: () => unit.writeRegister(COMMAND, WORDS.stop, STOP),
  };
}
