// The cell's PackML chart, nested as in OPC 30050. Hold is taken in six states; Execute ends when the order does.
import { assign, fromCallback, fromPromise, setup } from "xstate";
import type { Alarm, CellCommand, CellState } from "./api.ts";
import { asFault, CELL, overdue } from "./faults.ts";
import type { StopMode } from "./ports.ts";

/** The work behind the chart. A signal aborts when the state that asked is left. */
export interface CellWork {
  now(): number;
  review(afterComplete: boolean, signal: AbortSignal): Promise<void>;
  allows(command: CellCommand): boolean;
  makeReady(afresh: boolean, signal: AbortSignal): Promise<void>;
  /** Returns a function that ends the dispatching. */
  dispatch(): () => void;
  halt(mode: StopMode): Promise<void>;
  clear(signal: AbortSignal): Promise<void>;
  interruptSteps(): void;
  /** In seconds. */
  deadlines: { prepare: number; clear: number };
}

interface CellContext {
  work: CellWork;
  alarms: Alarm[];
  /** Whether the order has reached Complete, so that Reset begins it anew. */
  completed: boolean;
}

type CellEvent = { type: CellCommand } | { type: "finished" } | { type: "fault" | "warning"; error: unknown };

/** The first alarms name the cause, so it is the later ones that a flood loses. */
const MOST_ALARMS = 100;

function latched({ alarms, work }: CellContext, error: unknown): Alarm[] {
  const { code, device, message, remedy } = asFault(CELL, error);
  const known = alarms.some((alarm) => alarm.code === code && alarm.device === device && alarm.message === message);
  if (known || alarms.length >= MOST_ALARMS) return alarms;
  return [...alarms, { time: work.now(), code, device, message, remedy }];
}

const theWork = ({ context }: { context: CellContext }): CellWork => context.work;

const chart = setup({
  types: { input: {} as CellWork, context: {} as CellContext, events: {} as CellEvent },
  actors: {
    review: fromPromise<void, CellContext>(({ input, signal }) => input.work.review(input.completed, signal)),
    prepareDevices: fromPromise<void, CellWork>(({ input, signal }) => input.makeReady(true, signal)),
    confirmReady: fromPromise<void, CellWork>(({ input, signal }) => input.makeReady(false, signal)),
    dispatchSteps: fromCallback<CellEvent, CellWork>(({ input }) => input.dispatch()),
    brakeOnPath: fromPromise<void, CellWork>(({ input }) => input.halt("controlled")),
    brakeFast: fromPromise<void, CellWork>(({ input }) => input.halt("fast")),
    clearFaults: fromPromise<void, CellWork>(({ input, signal }) => input.clear(signal)),
  },
  guards: { allowed: ({ context, event }) => context.work.allows(event.type as CellCommand) },
  actions: {
    latchAlarm: assign(({ context, event }) => ("error" in event ? { alarms: latched(context, event.error) } : {})),
    latchTimeout: assign(({ context }, task: "prepare" | "clear") => ({
      alarms: latched(context, overdue(CELL, `${task} its devices`, context.work.deadlines[task])),
    })),
    forgetAlarms: assign({ alarms: [] }),
    markCompleted: assign({ completed: true }),
    markOpen: assign({ completed: false }),
    interruptSteps: ({ context }) => context.work.interruptSteps(),
  },
  delays: {
    prepareDeadline: ({ context }) => context.work.deadlines.prepare,
    clearDeadline: ({ context }) => context.work.deadlines.clear,
  },
});

const fail = { target: "#Aborting", actions: "latchAlarm" } as const;
const whilePreparing = {
  after: { prepareDeadline: { target: "#Aborting", actions: { type: "latchTimeout", params: "prepare" } } },
  on: { hold: "Holding" },
} as const;
const reset = "#Resetting";

export const cellMachine = chart.createMachine({
  id: "cell",
  context: ({ input }) => ({ work: input, alarms: [], completed: false }),
  initial: "Cleared",
  on: { fault: { actions: "latchAlarm" }, warning: { actions: "latchAlarm" } },
  states: {
    Cleared: {
      initial: "Stopped",
      on: { abort: "Aborting", fault: fail },
      states: {
        Clearing: {
          entry: "forgetAlarms",
          invoke: { src: "clearFaults", input: theWork, onDone: "Stopped", onError: fail },
          after: { clearDeadline: { target: "#Aborting", actions: { type: "latchTimeout", params: "clear" } } },
        },
        Stopping: {
          entry: "interruptSteps",
          invoke: { src: "brakeOnPath", input: theWork, onDone: "Stopped", onError: fail },
        },
        Stopped: { on: { reset } },
        Running: {
          initial: "Resetting",
          on: { stop: "Stopping" },
          states: {
            Resetting: {
              id: "Resetting",
              entry: "forgetAlarms",
              exit: "markOpen",
              invoke: { src: "review", input: ({ context }) => context, onDone: "Idle", onError: fail },
            },
            Idle: { on: { start: { guard: "allowed", target: "Starting" } } },
            Starting: {
              invoke: { src: "prepareDevices", input: theWork, onDone: "Execute", onError: fail },
              ...whilePreparing,
            },
            Execute: {
              invoke: { src: "dispatchSteps", input: theWork },
              on: { hold: "Holding", suspend: "Suspending", finished: "Completing" },
            },
            Holding: { invoke: { src: "brakeOnPath", input: theWork, onDone: "Held", onError: fail } },
            Held: { on: { unhold: { guard: "allowed", target: "Unholding", actions: "forgetAlarms" } } },
            Unholding: {
              invoke: { src: "confirmReady", input: theWork, onDone: "Execute", onError: fail },
              ...whilePreparing,
            },
            Suspending: {
              invoke: { src: "brakeOnPath", input: theWork, onDone: "Suspended", onError: fail },
              on: { hold: "Holding" },
            },
            Suspended: {
              on: { unsuspend: { guard: "allowed", target: "Unsuspending", actions: "forgetAlarms" }, hold: "Holding" },
            },
            Unsuspending: {
              invoke: { src: "confirmReady", input: theWork, onDone: "Execute", onError: fail },
              on: { hold: "Holding" },
            },
            Completing: { invoke: { src: "brakeOnPath", input: theWork, onDone: "Complete", onError: fail } },
            Complete: { entry: "markCompleted", on: { reset } },
          },
        },
      },
    },
    Aborting: {
      id: "Aborting",
      entry: "interruptSteps",
      invoke: { src: "brakeFast", input: theWork, onDone: "Aborted" },
    },
    Aborted: { on: { clear: "Cleared.Clearing" } },
  },
});

/** The innermost of the nested states. */
export function stateOf(value: string | object): CellState {
  return typeof value === "string" ? (value as CellState) : stateOf(Object.values(value)[0]);
}
