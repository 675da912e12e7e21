// The firmware's homing routine. Each `yield` waits for the next step, and is given its length in seconds.
import type { Axis } from "./axis.ts";

type Routine<Result> = Generator<void, Result, number>;
export type Homing = Routine<string>;

export interface Homer {
  axes: Axis[];
  restSteps: readonly number[];
  /** The emergency stop ends the step pulses, and the routine goes on without them. */
  stopped(): boolean;
  warn(line: string): void;
}

const GROUP_SIZES = [6, 3, 2, 1];

/** Returns the reply. */
export function* home(homer: Homer, sequence: string): Homing {
  if (sequence.length !== 7) return "ER: Invalid sequence length.";
  const size = GROUP_SIZES[Number(sequence[0])];
  if (!size || !/^[0-5]+$/.test(sequence)) return "ER: Invalid calibration sequence.";
  const order = [...sequence.slice(1)].map((digit) => homer.axes[Number(digit)]);
  const counts = homer.axes.map(() => 0);
  for (let first = 0; first < 6; first += size) {
    const group = order.slice(first, first + size);
    const pressed = group.filter((axis) => axis.pressed);
    if (pressed.length > 0 && !(yield* backOff(homer, pressed))) {
      return "ER: Failed to move away from limit switches at the start.";
    }
    if (!(yield* seek(homer, group))) return "ER: Failed to move to limit switches.";
    for (const axis of group) {
      counts[homer.axes.indexOf(axis)] = 5 * axis.steps;
      axis.setEncoder(axis.switchAt);
    }
    if (!(yield* backOff(homer, group))) return "ER: Failed to move away from limit switches.";
    yield* goToRest(homer, group);
  }
  return `JC${counts.map((count, j) => "ABCDEF"[j] + count).join("")}`;
}

function* repeat(limit: number, done: (elapsed: number) => boolean, act: (seconds: number) => void): Routine<boolean> {
  for (let elapsed = 0; !done(elapsed); ) {
    if (elapsed > limit) return false;
    const seconds = yield;
    act(seconds);
    elapsed += seconds;
  }
  return true;
}

function* delay(): Routine<true> {
  for (let left = 1; left > 0; ) left -= yield;
  return true;
}

function creep(homer: Homer, axis: Axis, way: number, seconds: number): void {
  const rate = axis === homer.axes[4] ? 250 : 500;
  if (!homer.stopped()) axis.creep(rate * way * axis.towardSwitch, seconds);
}

function* seek(homer: Homer, group: Axis[]): Routine<boolean> {
  const act = (seconds: number): void => {
    for (const axis of group.filter(({ pressed }) => !pressed)) {
      creep(homer, axis, 1, seconds);
      // The firmware looks at the switch after each motor step, far more often than this does.
      if (axis.pressed) axis.angle = axis.switchAt;
    }
  };
  return (yield* repeat(20, () => group.every(({ pressed }) => pressed), act)) && (yield* delay());
}

function* backOff(homer: Homer, group: Axis[]): Routine<boolean> {
  const done = (elapsed: number): boolean => elapsed >= 4 && !group.some(({ pressed }) => pressed);
  const act = (seconds: number): void => {
    for (const axis of group) creep(homer, axis, -1, seconds);
  };
  return (yield* repeat(10, done, act)) && (yield* delay());
}

function* goToRest(homer: Homer, group: Axis[]): Routine<void> {
  const rest = (axis: Axis): number => homer.restSteps[homer.axes.indexOf(axis)];
  const act = (seconds: number): void => {
    for (const axis of homer.stopped() ? [] : group) {
      axis.aim(rest(axis));
      axis.run(seconds);
    }
  };
  const there = yield* repeat(12, () => group.every((axis) => Math.abs(axis.steps - rest(axis)) <= 5), act);
  if (!there) homer.warn("WN: Failed to return to original position post calibration.");
}
