// A spray gun on a valve, with its flow switch.
import type { ValveGunSettings } from "../../drivers/valve-gun/index.ts";
import type { Emulator, EmulatorContext } from "./emulator.ts";

export interface GunEmulator extends Emulator {
  spraying: boolean;
  /** Its needle stays where it is. */
  stuck: boolean;
}

export function valveGun({ arm, valve, flow }: ValveGunSettings, { wires, world }: EmulatorContext): GunEmulator {
  const gun: GunEmulator = {
    spraying: false,
    stuck: false,
    step() {
      if (!gun.stuck) gun.spraying = wires.get(valve);
      world.arms.get(arm)?.nozzle?.drive(gun.spraying);
      if (flow) wires.set(flow, gun.spraying);
    },
    restart() {},
  };
  return gun;
}
