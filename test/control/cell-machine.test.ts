import { describe, expect, it } from "vitest";
import { createActor, fromPromise } from "xstate";
import { getShortestPaths } from "xstate/graph";
import { COMMANDS } from "../../src/control/api.ts";
import { cellMachine, stateOf } from "../../src/control/cell-machine.ts";
import { makeCell, move, step } from "./fake-cell.ts";

const ON_STATE_COMPLETE = {
  Clearing: "Stopped",
  Starting: "Execute",
  Stopping: "Stopped",
  Aborting: "Aborted",
  Holding: "Held",
  Unholding: "Execute",
  Suspending: "Suspended",
  Unsuspending: "Execute",
  Resetting: "Idle",
  Completing: "Complete",
};
const STATES = [
  ...Object.keys(ON_STATE_COMPLETE),
  "Stopped",
  "Idle",
  "Suspended",
  "Execute",
  "Aborted",
  "Held",
  "Complete",
];
const allBut = (...states) => STATES.filter((state) => !states.includes(state));
/** PackML's table: where each command leads, and the states that accept it. */
const TABLE = {
  reset: ["Resetting", ["Stopped", "Complete"]],
  start: ["Starting", ["Idle"]],
  stop: ["Stopping", allBut("Stopping", "Stopped", "Clearing", "Aborting", "Aborted")],
  hold: ["Holding", ["Execute", "Suspended", "Starting", "Suspending", "Unsuspending", "Unholding"]],
  unhold: ["Unholding", ["Held"]],
  suspend: ["Suspending", ["Execute"]],
  unsuspend: ["Unsuspending", ["Suspended"]],
  abort: ["Aborting", allBut("Aborting", "Aborted")],
  clear: ["Clearing", ["Aborted"]],
};

const nothing = () => {};
const work = {
  now: () => 0,
  allows: () => true,
  dispatch: () => nothing,
  interruptSteps: nothing,
  deadlines: { prepare: 1, clear: 1 },
};
const stateComplete = (snapshot) => Object.keys(snapshot.children).map((id) => ({ type: `xstate.done.actor.${id}` }));
const paths = getShortestPaths(cellMachine, {
  input: work,
  events: (snapshot) => [...[...COMMANDS, "finished"].map((type) => ({ type })), ...stateComplete(snapshot)],
  serializeState: (snapshot) => stateOf(snapshot.value),
});

describe("the PackML chart", () => {
  it("reaches all 17 states and no other", () => {
    expect(paths.map((path) => stateOf(path.state.value)).sort()).toEqual(STATES.toSorted());
  });

  it.each(paths.map((path) => [stateOf(path.state.value), path]))(
    "completes and faults as it should in %s",
    (state, path) => {
      const endless = fromPromise(() => new Promise(nothing));
      const actors = Object.fromEntries(Object.keys(cellMachine.implementations.actors).map((name) => [name, endless]));
      const after = (events) => {
        const clock = { setTimeout: nothing, clearTimeout: nothing };
        const actor = createActor(cellMachine.provide({ actors }), { input: work, clock }).start();
        for (const event of [...path.steps.slice(1).map(({ event }) => event), ...events]) actor.send(event);
        return actor.getSnapshot();
      };
      expect(stateOf(after(stateComplete(path.state)).value)).toBe(ON_STATE_COMPLETE[state] ?? state);
      const faulted = after([{ type: "fault", error: new Error("smoke") }]);
      expect(stateOf(faulted.value)).toBe(state === "Aborted" ? state : "Aborting");
      expect(faulted.context.alarms).toHaveLength(1);
    },
  );
});

describe("a controller", () => {
  it.each(paths.map((path) => [stateOf(path.state.value), path]))(
    "takes the table's commands in %s",
    async (state, path) => {
      for (const command of COMMANDS) {
        const cell = makeCell([step(0, [move("left", 0, 1)])]);
        cell.floor.latency = () => 0.01;
        for (const { event, state: next } of path.steps.slice(1)) {
          if (COMMANDS.includes(event.type)) cell.controller.command(event.type);
          else await cell.reach(stateOf(next.value));
        }
        const [target, accepting] = TABLE[command];
        const accepted = accepting.includes(state);
        expect(cell.state()).toBe(state);
        expect(cell.controller.status().commands.includes(command), command).toBe(accepted);
        expect(cell.controller.command(command), command).toBe(accepted);
        expect(cell.state(), command).toBe(accepted ? target : state);
        cell.controller.dispose();
      }
    },
  );

  it("begins in Stopped, and moves nothing before Start", async () => {
    const cell = makeCell([step(0, [move("left", 0, 1)])]);
    expect(cell.state()).toBe("Stopped");
    await cell.send("abort", "Aborted");
    await cell.send("clear", "Stopped");
    await cell.send("reset", "Idle");
    await cell.pass(1000);
    expect([cell.state(), cell.actuations()]).toEqual(["Idle", []]);
  });
});
