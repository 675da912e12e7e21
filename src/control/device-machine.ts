// The chart of one device's actor: it works under a deadline, and brakes until it is seen to be at rest.
import { assertEvent, assign, fromPromise, setup } from "xstate";
import { type DeviceCommand, secondsOf } from "../program/steps.ts";
import { asFault, overdue, stopUnconfirmed } from "./faults.ts";
import { DeviceFault, type StopMode } from "./ports.ts";
import type { Timing } from "./timing.ts";
import type { Unit } from "./units/unit.ts";

export interface DeviceInput {
  unit: Unit;
  timing: Timing;
  report: (fault: DeviceFault) => void;
}

interface Halt {
  mode: StopMode;
  /** Called when the device is at rest, or when a fault has been reported and no more can be learned. */
  ended: () => void;
}

export type Failed = (fault: DeviceFault) => void;

type DeviceEvent =
  | { type: "work"; command: DeviceCommand; signal: AbortSignal; confirmed: () => void; failed: Failed }
  | { type: "confirmed" }
  | ({ type: "halt" } & Halt);

function plannedTime(command: DeviceCommand): number {
  return command.type === "index" ? Math.max(command.seconds, command.overrun) : secondsOf(command);
}

function task(command: DeviceCommand): string {
  if (command.type === "grip") return `grip ${command.what} at ${command.where}`;
  if (command.type === "run-machine") return `finish ${command.operation}`;
  if (command.type === "signal") return `see ${Object.keys(command.until).join(" and ") || "its outputs"} change`;
  if (command.type === "index") return `run until ${command.sensor} read ${command.until ? "on" : "off"}, and stop,`;
  return `finish its ${command.type}`;
}

export const deviceMachine = setup({
  types: {
    input: {} as DeviceInput,
    context: {} as DeviceInput & { halt?: Halt; job: { command?: DeviceCommand; failed?: Failed } },
    events: {} as DeviceEvent,
  },
  actors: {
    brake: fromPromise<void, { unit: Unit; mode: StopMode }>(async ({ input: { unit, mode }, signal }) => {
      if (!(await unit.halt(mode, signal))) throw stopUnconfirmed(unit.name);
    }),
    isActive: fromPromise<boolean, DeviceInput>(({ input, signal }) =>
      input.timing.answer(input.unit.active(), signal),
    ),
  },
  actions: {
    // An action and not an invoked actor, whose making would cost more than the rest of a command in a dry run.
    perform: ({ context: { unit, report, job }, event, self }) => {
      assertEvent(event, "work");
      const { command, signal, confirmed, failed } = event;
      job.command = command;
      job.failed = failed;
      const end = (tell: () => void): void => {
        job.command = undefined;
        tell();
        // Mostly the next command has come by now, and the device has no rest between the two.
        if (!job.command && !signal.aborted) self.send({ type: "confirmed" });
      };
      unit.perform(command, signal).then(
        () => end(confirmed),
        (error) => {
          if (!signal.aborted) end(() => failed(asFault(unit.name, error)));
          else if (error instanceof DeviceFault) report(error);
        },
      );
    },
    noteHalt: assign(({ event }) => {
      assertEvent(event, "halt");
      return { halt: event };
    }),
    endHalt: ({ context }) => context.halt?.ended(),
    // Its refusal is already an alarm; all that matters now is what it reads.
    repeatStop: ({ context }) => void context.unit.tell("fast").catch(() => {}),
    abandon: ({ context }) => context.unit.abandon(),
    reportOverdue: ({ context: { unit, timing, job } }) => {
      if (job.command) job.failed?.(overdue(unit.name, task(job.command), timing.allowed(plannedTime(job.command))));
    },
    reportUnconfirmed: ({ context }) => context.report(stopUnconfirmed(context.unit.name)),
    reportError: ({ context, event }) => {
      if ("error" in event) context.report(asFault(context.unit.name, event.error));
    },
  },
  guards: { readsActive: ({ event }) => "output" in event && event.output === true },
  delays: {
    nextLook: 1,
    workDeadline: ({ context, event }) => {
      assertEvent(event, "work");
      return context.timing.allowed(plannedTime(event.command));
    },
    stopDeadline: ({ context }) => context.timing.allowed(context.unit.brakingTime()),
  },
}).createMachine({
  id: "device",
  context: ({ input }) => ({ ...input, job: {} }),
  initial: "Resting",
  on: { halt: { target: ".Braking", actions: "noteHalt" } },
  states: {
    Resting: { on: { work: { target: "Working", actions: "perform" } } },
    Working: {
      on: { confirmed: "Resting", work: { target: "Working", reenter: true, actions: "perform" } },
      after: { workDeadline: { actions: "reportOverdue" } },
    },
    Braking: {
      invoke: {
        src: "brake",
        input: ({ context }) => ({ unit: context.unit, mode: context.halt?.mode ?? "fast" }),
        onDone: { target: "Resting", actions: "endHalt" },
        onError: { target: "InDoubt", actions: "reportError" },
      },
      after: { stopDeadline: { target: "InDoubt", actions: "reportUnconfirmed" } },
    },
    InDoubt: {
      entry: "abandon",
      invoke: {
        src: "isActive",
        input: ({ context }) => context,
        onDone: [{ guard: "readsActive", target: "RunningAway" }, { target: "Faulted" }],
        onError: { target: "Faulted", actions: "reportUnconfirmed" },
      },
    },
    RunningAway: { entry: ["reportUnconfirmed", "repeatStop"], after: { nextLook: "InDoubt" } },
    // At rest too late, or out of reach. The halt ends, since only Clear can restore a link, and Clear asks again.
    Faulted: { entry: "endHalt" },
  },
});
