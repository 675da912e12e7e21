// The emulators, by the name of the driver whose device each stands in for.
import type { EmulatorFactory } from "./emulator.ts";

/** Each takes the settings that its driver's schema gave, so a caller passes them `as never`. */
export const EMULATORS: Record<string, EmulatorFactory<never>> = {};
