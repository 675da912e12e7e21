// The emulators of an AR4's two boards.
import type { Ar4GripperSettings, Ar4Settings } from "../../../drivers/ar4/settings.ts";
import type { EmulatorFactory } from "../emulator.ts";
import { Ar4GripperEmulator } from "./nano.ts";
import { Ar4Emulator } from "./teensy.ts";

export const ar4Emulator: EmulatorFactory<Ar4Settings> = (settings, context) => new Ar4Emulator(settings, context);

export const ar4GripperEmulator: EmulatorFactory<Ar4GripperSettings> = (settings, context) =>
  new Ar4GripperEmulator(settings, context);
