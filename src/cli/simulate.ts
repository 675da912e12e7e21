// Runs an order through the controller against the simulated world, on a virtual clock.
import { type SimulationOptions, simulatedDevices } from "../../sim/devices/index.ts";
import { VirtualClock } from "../../sim/virtual-clock.ts";
import type { World } from "../../sim/world/world.ts";
import type { Alarm } from "../control/api.ts";
import { createController } from "../control/controller.ts";
import type { Order } from "../program/steps.ts";
import type { Recording } from "../server/recording.ts";
import { resetAndStart } from "./start.ts";

export interface SimulateOptions extends SimulationOptions {
  recording?: Recording;
  /** Ends the run where it is. */
  signal?: AbortSignal;
  onPart?(finished: number): void;
}

export interface Outcome {
  /** Parts that left on an outfeed and that the world, not the controller, found to be good. */
  completed: number;
  makespan: number;
  /** Per part, over the middle half of the order. */
  cycleTime: number;
  /** The share of the run in which two or more arms were at work. */
  armsTogether: number;
  alarms: Alarm[];
}

const FRAME_SECONDS = 0.04;

export async function simulate(world: World, order: Order, options: SimulateOptions = {}): Promise<Outcome> {
  const { recording, signal, onPart } = options;
  const clock = new VirtualClock();
  const controller = createController({ devices: simulatedDevices(world, clock, options), clock, order });
  const first = { part: Math.max(1, Math.floor(order.count / 4)), time: 0 };
  const last = { part: 0, time: 0 };
  const arms = { working: 0, since: 0, together: 0 };
  let [finished, ended] = [0, false];

  controller.subscribe((event) => {
    const { time } = event;
    recording?.addEvent(event);
    if (event.type === "status") {
      ended = event.status.state === "Complete" || event.status.state === "Aborted";
      return;
    }
    if (world.arms.has(event.step.device)) {
      if (arms.working > 1) arms.together += time - arms.since;
      arms.working += event.type === "step-started" ? 1 : -1;
      arms.since = time;
    }
    if (event.type !== "step-done" || event.step.kind !== "deliver") return;
    if (++finished === first.part) first.time = time;
    if (finished <= Math.ceil((3 * order.count) / 4)) Object.assign(last, { part: finished, time });
    onPart?.(finished);
  });
  const film = (): void => {
    world.advanceTo(clock.now());
    recording?.addFrame(world.frame());
    clock.after(FRAME_SECONDS, film);
  };
  if (recording) film();

  void resetAndStart(controller);
  await clock.run(() => ended || signal?.aborted === true);
  const makespan = clock.now();
  if (recording) film();
  world.finish();
  const { alarms } = controller.status();
  controller.dispose();
  return {
    completed: world.stock.delivered.good,
    makespan,
    cycleTime:
      last.part > first.part ? (last.time - first.time) / (last.part - first.part) : makespan / Math.max(1, finished),
    armsTogether: makespan > 0 ? arms.together / makespan : 0,
    alarms,
  };
}
