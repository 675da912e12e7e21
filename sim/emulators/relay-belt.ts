// A belt on a relay. It has no link of its own: it follows its wire, whatever has become of the controller.
import type { RelayBeltSettings } from "../../drivers/relay-belt/index.ts";
import type { Emulator, EmulatorContext } from "./emulator.ts";
import { Motor } from "./motor.ts";

export function relayBelt(settings: RelayBeltSettings, context: EmulatorContext): Emulator & { motor: Motor } {
  const { run, running, coast } = settings;
  const { wires } = context;
  const motor = new Motor(context, 1);
  const ramp = Math.min(0.1, coast / 2);
  return {
    motor,
    step(seconds) {
      motor.ramp(Number(wires.get(run)), ramp > 0 ? seconds / ramp : 1);
      if (running) wires.set(running, motor.speed > 0);
    },
    restart() {},
  };
}
