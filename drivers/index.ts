// The built-in drivers, by the name that `driver` takes in cell.yaml.
import type { Driver } from "./driver.ts";

export const DRIVERS: Record<string, Driver> = {};
