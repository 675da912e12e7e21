// A controller on fake devices: two arms, a belt, a press, a gun, an emergency stop and a guard.
import { expect } from "vitest";
import { createController } from "../../src/control/controller.ts";
import { timePath } from "../../src/motion/trajectory.ts";
import { FakeArm, FakeBelt, FakeGripper, FakeGun, FakeMachine, Floor } from "./fakes.ts";

/** A move over one radian takes 2.5 s. */
export function move(arm, from, to) {
  const points = [from, (from + to) / 2, to].map((angle) => [angle, -angle]);
  return { type: "move", arm, trajectory: timePath("joint", points, 0.5, 1) };
}
export const grip = (arm = "left") => ({ type: "grip", arm, seconds: 0.4, what: "the housing", where: "the infeed" });
export const release = (arm = "left") => ({ type: "release", arm, seconds: 0.4 });
export const press = { type: "run-machine", machine: "press", operation: "seat-bearing", seconds: 3 };
export const index = (until = true) => ({
  type: "index",
  conveyor: "belt",
  sensor: "eye",
  until,
  overrun: 1,
  seconds: 3,
});

export function step(id, commands, after = [], kind = "move") {
  return { id, after, device: "left", kind, label: `step ${id}`, commands, plannedStart: id, plannedDuration: 1 };
}

export function orderOf(steps) {
  const list = typeof steps === "function" ? steps : () => steps;
  return { part: "gearbox", count: 1, plannedMakespan: 10, plannedCycleTime: 5, steps: list };
}

export function makeCell(steps, options = {}) {
  const floor = new Floor();
  const { clock } = floor;
  const inputs = { eye: false, stop: true, door: true };
  const left = new FakeArm(floor);
  const right = new FakeArm(floor);
  const hand = new FakeGripper(floor);
  const machine = new FakeMachine(floor);
  const gun = new FakeGun();
  const belt = new FakeBelt(floor, () => {
    inputs.eye = !inputs.eye;
  });
  const homing = { seconds: 0, finished: 0 };
  const faultListeners = new Set();
  const input = (name) => {
    if (inputs[name] instanceof Error) throw inputs[name];
    return inputs[name];
  };
  const armMethods = ["move", "stop", "reset"];
  const devices = {
    arms: new Map(Object.entries({ left, right }).map(([name, arm]) => [name, floor.port(name, arm, armMethods)])),
    grippers: new Map([["left", floor.port("hand", hand, ["open", "close"])]]),
    conveyors: new Map([["belt", floor.port("belt", belt, ["run", "stop"])]]),
    machines: new Map([["press", floor.port("press", machine, ["start", "acknowledge"])]]),
    guns: new Map([["gun", floor.port("gun", gun, ["close"])]]),
    signals: {
      read: floor.port("signals", { read: input }, []).read,
      async waitFor(name, value, signal) {
        await floor.until(() => inputs[name] !== !value, signal);
        input(name);
      },
    },
    interlocks: [
      { signal: "stop", kind: "e-stop" },
      { signal: "door", kind: "guard" },
    ],
    clear: floor.port("cell", { clear() {} }, ["clear"]).clear,
    async prepare(signal) {
      floor.calls.push("cell.prepare");
      const end = clock.now() + homing.seconds;
      const cancel = floor.later(homing.seconds, () => {});
      await floor.until(() => clock.now() >= end, signal).finally(cancel);
      homing.finished++;
    },
    onFault(listener) {
      faultListeners.add(listener);
      return () => faultListeners.delete(listener);
    },
  };
  const controller = createController({ devices, clock, order: orderOf(steps), ...options });
  const events = [];
  controller.subscribe((event) => events.push(event));
  const state = () => controller.status().state;

  async function reach(wanted) {
    const limit = clock.now() + 2000;
    await clock.run(() => state() === wanted || clock.now() > limit);
    expect(state(), JSON.stringify(controller.status().alarms)).toBe(wanted);
  }
  async function send(command, wanted) {
    expect(controller.command(command), `${command} in ${state()}`).toBe(true);
    await reach(wanted);
  }
  async function start(wanted = "Execute") {
    if (state() === "Aborted") await send("clear", "Stopped");
    await send("reset", "Idle");
    await send("start", wanted);
  }
  async function pass(seconds) {
    let over = false;
    clock.after(seconds, () => {
      over = true;
    });
    await clock.run(() => over);
  }
  return {
    ...{ floor, clock, left, right, hand, machine, gun, belt, homing, faultListeners },
    ...{ controller, events, state, reach, send, start, pass },
    set(name, value) {
      inputs[name] = value;
      floor.changed();
    },
    alarms: () => controller.status().alarms.map(({ device, code }) => `${device} ${code}`),
    ids: (type) => events.filter((event) => event.type === type).map((event) => event.step.id),
    timeOf: (type, id) => events.find((event) => event.type === type && event.step.id === id).time,
    states: () => events.filter((event) => event.type === "status").map((event) => event.status.state),
    /** The calls that set something going. */
    actuations: () => floor.calls.filter((call) => /\.(move|run|start|prepare)|^hand/.test(call)),
  };
}
