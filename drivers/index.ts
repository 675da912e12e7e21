// The built-in drivers, by the name that `driver` takes in cell.yaml.
import { altivar } from "./altivar/index.ts";
import { ar4, ar4Gripper } from "./ar4/index.ts";
import { delta } from "./delta/index.ts";
import type { Driver } from "./driver.ts";
import { grbl } from "./grbl/index.ts";
import { handshake } from "./handshake/index.ts";
import { modbusIo } from "./modbus-io/index.ts";
import { relayBelt } from "./relay-belt/index.ts";
import { robotiq2f } from "./robotiq-2f/index.ts";
import { ur } from "./ur/index.ts";
import { valveGripper } from "./valve-gripper/index.ts";
import { valveGun } from "./valve-gun/index.ts";

export const DRIVERS: Record<string, Driver> = {
  altivar,
  delta,
  handshake,
  "modbus-io": modbusIo,
  "relay-belt": relayBelt,
  "robotiq-2f": robotiq2f,
  "valve-gripper": valveGripper,
  "valve-gun": valveGun,

  ar4,
  "ar4-gripper": ar4Gripper,
  grbl,
  ur,
};
