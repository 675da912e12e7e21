// Puts the cell's chart, its devices' actors and the dispatcher together behind the `Controller` interface.
import { createActor } from "xstate";
import type { Order } from "../program/steps.ts";
import { type CellStatus, COMMANDS, type Controller } from "./api.ts";
import { type CellWork, cellMachine, stateOf } from "./cell-machine.ts";
import { Dispatcher, type Floor } from "./dispatcher.ts";
import { Equipment } from "./equipment.ts";
import { Outbox } from "./outbox.ts";
import type { Clock, DeviceFault, Devices } from "./ports.ts";
import { chartClock, Timing } from "./timing.ts";

export interface ControllerOptions {
  devices: Devices;
  clock: Clock;
  order: Order;
  /** Multiplies the constant part of every deadline. By default the clock's speed, which keeps it in real seconds. */
  graceScale?: number;
  /** How many unfinished steps are held at once. */
  lookAhead?: number;
  /** Is told what a subscriber throws. By default that goes to standard error. */
  onSubscriberError?: (error: unknown) => void;
}

/** In seconds: the constant part of a command's deadline, and the deadlines of Starting and Clearing. */
const GRACE = 5;
const PREPARE = 600;
const CLEAR = 60;
const LOOK_AHEAD = 1024;

/** The cell begins in Stopped, and nothing moves before Reset and Start. */
export function createController(options: ControllerOptions): Controller {
  const { devices, clock, order, graceScale = clock.speed ?? 1, lookAhead = LOOK_AHEAD } = options;
  const { part, count, plannedCycleTime, plannedMakespan } = order;
  const outbox = new Outbox(options.onSubscriberError ?? console.error);
  let good = 0;
  let disposed = false;

  function report(error: DeviceFault): void {
    if (!disposed) cell.send({ type: "fault", error });
  }

  const equipment = new Equipment(devices, new Timing(clock, GRACE * graceScale), report);
  const floor: Floor = {
    claim: (command) => equipment.claim(command),
    perform: (command, confirmed) => equipment.perform(command, confirmed),
    started(step) {
      outbox.add({ type: "step-started", time: clock.now(), step });
      outbox.flush();
    },
    done(step) {
      outbox.add({ type: "step-done", time: clock.now(), step });
      if (step.kind === "deliver") {
        good++;
        outbox.add({ type: "status", time: clock.now(), status: status() });
      }
      outbox.flush();
    },
    finished: () => cell.send({ type: "finished" }),
    report,
  };
  const dispatcher = new Dispatcher(order, floor, Math.max(1, lookAhead));
  const work: CellWork = {
    now: () => clock.now(),
    makeReady: (afresh, signal) => equipment.makeReady(afresh, signal),
    dispatch() {
      let left = false;
      // Not in the middle of the chart's transition, where a subscriber's command could not take effect at once.
      queueMicrotask(() => {
        outbox.flush();
        if (!left) dispatcher.resume();
      });
      return () => {
        left = true;
        dispatcher.pause();
      };
    },
    halt: (mode) => equipment.halt(mode),
    clear: (signal) => equipment.clear(signal),
    interruptSteps: () => dispatcher.interrupt(),
    rewindOrder() {
      dispatcher.rewind();
      good = 0;
    },
    deadlines: { prepare: PREPARE * graceScale, clear: CLEAR * graceScale },
  };
  const cell = createActor(cellMachine, { input: work, clock: chartClock(clock) }).start();

  function status(): CellStatus {
    const snapshot = cell.getSnapshot();
    return {
      state: stateOf(snapshot.value),
      commands: disposed ? [] : COMMANDS.filter((type) => snapshot.can({ type })),
      good,
      scrapped: 0,
      order: { part, count, plannedCycleTime, plannedMakespan },
      alarms: [...snapshot.context.alarms],
    };
  }

  let told = status();
  cell.subscribe(() => {
    const now = status();
    if (now.state === told.state && now.alarms.length === told.alarms.length) return;
    told = now;
    outbox.add({ type: "status", time: clock.now(), status: now });
    queueMicrotask(() => outbox.flush());
  });
  equipment.watch();

  return {
    status,
    command(type) {
      if (!status().commands.includes(type)) return false;
      cell.send({ type });
      outbox.flush();
      return true;
    },
    subscribe: (listener) => outbox.subscribe(listener),
    dispose() {
      if (disposed) return;
      disposed = true;
      outbox.close();
      dispatcher.pause();
      cell.stop();
      equipment.dispose();
    },
  };
}
