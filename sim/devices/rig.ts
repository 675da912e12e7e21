// What the simulated devices share: the world kept up to the clock, their pace, and a way to wait.
import type { Clock } from "../../src/control/ports.ts";
import type { World } from "../world/world.ts";

export interface Rig {
  /** Of the clock, against real time. */
  speed: number;
  /** Brings the world up to the clock, and returns the time. */
  sync(): number;
  /** How many times longer than nominal the next action takes. */
  pace(): number;
  /** Resolves when `secondsLeft`, which is asked again after each wait, is 0. */
  wait(secondsLeft: () => number, signal: AbortSignal): Promise<void>;
}

/** Keeps a wait from being lost in the rounding of a clock that has run for weeks. */
const SHORTEST_WAIT = 1e-6;
/** A stop can shorten a wait that has begun, so none is longer than this. */
const LONGEST_WAIT = 2;

export function createRig(world: World, clock: Clock, jitter: number, seed: number): Rig {
  const random = seededRandom(seed);
  const sync = (): number => {
    world.advanceTo(clock.now());
    return world.time;
  };
  const wait = (secondsLeft: () => number, signal: AbortSignal): Promise<void> =>
    new Promise((resolve, reject) => {
      let cancel: (() => void) | undefined;
      const abandon = (): void => {
        cancel?.();
        reject(signal.reason);
      };
      const look = (): void => {
        sync();
        const seconds = secondsLeft();
        if (seconds > 0) {
          if (!cancel) signal.addEventListener("abort", abandon, { once: true });
          cancel = clock.after(Math.max(SHORTEST_WAIT, Math.min(LONGEST_WAIT, seconds)), look);
          return;
        }
        if (cancel) signal.removeEventListener("abort", abandon);
        resolve();
      };
      if (signal.aborted) abandon();
      else look();
    });
  return { speed: clock.speed ?? 1, sync, wait, pace: () => 1 + jitter * (2 * random() - 1) };
}

/** From 0 up to 1: a counter, scrambled by multiplying and folding. */
export function seededRandom(seed: number): () => number {
  let counter = Math.imul(seed, 0x2c1b3c6d);
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}
