// Something that one output switches on, with or without an input that proves it.
import type { DriverContext } from "../driver.ts";
import type { Mechanism } from "./actuator.ts";
import { STOP } from "./drive.ts";

/** Without `feedback`, it is taken to run for `coast` seconds after its output is seen to be off. */
export function switched({ signals, clock }: DriverContext, output: string, feedback?: string, coast = 0): Mechanism {
  let wasOn = false;
  let restsAt = Number.NEGATIVE_INFINITY;
  const read = (): Promise<[boolean, boolean | undefined]> =>
    Promise.all([signals.read(output), feedback === undefined ? undefined : signals.read(feedback)]);
  return {
    async probe() {
      const [on, proved] = await read();
      return { output: on, ...(proved !== undefined && { feedback: proved }) };
    },
    async status() {
      const [on, proved] = await read();
      if (wasOn && !on) restsAt = clock.now() + coast;
      wasOn = on;
      return { commanded: on, running: proved ?? (on || clock.now() < restsAt) };
    },
    async run() {
      await signals.write(output, true, { repeatable: true });
      wasOn = true;
    },
    stop: () => signals.write(output, false, STOP),
  };
}
