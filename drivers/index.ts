// The built-in drivers, by the name that `driver` takes in cell.yaml.
import { ar4, ar4Gripper } from "./ar4/index.ts";
import type { Driver } from "./driver.ts";
import { grbl } from "./grbl/index.ts";
import { ur } from "./ur/index.ts";

export const DRIVERS: Record<string, Driver> = {
  ar4,
  "ar4-gripper": ar4Gripper,
  grbl,
  ur,
};
