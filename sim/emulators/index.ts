// The emulators, by the name of the driver whose device each stands in for.
import { altivar } from "./altivar.ts";
import { ar4Emulator, ar4GripperEmulator } from "./ar4/index.ts";
import { delta } from "./delta.ts";
import type { EmulatorFactory } from "./emulator.ts";
import { grblEmulator } from "./grbl/index.ts";
import { handshake } from "./handshake.ts";
import { modbusIo } from "./modbus-io.ts";
import { relayBelt } from "./relay-belt.ts";
import { robotiq2f } from "./robotiq-2f.ts";
import { urEmulator } from "./ur/index.ts";
import { valveGripper } from "./valve-gripper.ts";
import { valveGun } from "./valve-gun.ts";

/** Each takes the settings that its driver's schema gave, so a caller passes them `as never`. */
export const EMULATORS: Record<string, EmulatorFactory<never>> = {
  altivar,
  delta,
  handshake,
  "modbus-io": modbusIo,
  "relay-belt": relayBelt,
  "robotiq-2f": robotiq2f,
  "valve-gripper": valveGripper,
  "valve-gun": valveGun,

  ar4: ar4Emulator,
  "ar4-gripper": ar4GripperEmulator,
  grbl: grblEmulator,
  ur: urEmulator,
};
