// The emulators, by the name of the driver whose device each stands in for.
import { ar4Emulator, ar4GripperEmulator } from "./ar4/index.ts";
import type { EmulatorFactory } from "./emulator.ts";
import { grblEmulator } from "./grbl/index.ts";
import { urEmulator } from "./ur/index.ts";

/** Each takes the settings that its driver's schema gave, so a caller passes them `as never`. */
export const EMULATORS: Record<string, EmulatorFactory<never>> = {
  ar4: ar4Emulator,
  "ar4-gripper": ar4GripperEmulator,
  grbl: grblEmulator,
  ur: urEmulator,
};
