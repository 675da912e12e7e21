// Deadlines and pauses, all on the cell's clock.
import type { ActorOptions, AnyActorLogic } from "xstate";
import type { Clock } from "./ports.ts";

/** Work may take this many times as long as planned, and the grace on top. */
const SLOWNESS = 3;

export class Timing {
  readonly clock: Clock;
  private readonly grace: number;

  constructor(clock: Clock, grace: number) {
    this.clock = clock;
    this.grace = grace;
  }

  /** How long to wait for something that should take `seconds`. */
  allowed(seconds: number): number {
    return SLOWNESS * seconds + this.grace;
  }

  /** Rejects when `signal` aborts. */
  pause(seconds: number, signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const cancel = this.clock.after(seconds, () => {
        signal.removeEventListener("abort", abandon);
        resolve();
      });
      function abandon(): void {
        cancel();
        reject(signal.reason);
      }
      signal.addEventListener("abort", abandon, { once: true });
    });
  }

  /** A device's answer to a question that should take no time. Rejects if it is late, or if `signal` aborts. */
  answer<T>(question: Promise<T>, signal: AbortSignal): Promise<T> {
    return new Promise((resolve, reject) => {
      const fail = (error: unknown): void => {
        release();
        reject(error);
      };
      const abandon = (): void => fail(signal.reason);
      const cancel = this.clock.after(this.grace, () => fail(new Error(`no answer came in ${this.grace} s`)));
      function release(): void {
        cancel();
        signal.removeEventListener("abort", abandon);
      }
      signal.addEventListener("abort", abandon);
      question.then((value) => {
        release();
        resolve(value);
      }, fail);
      if (signal.aborted) abandon();
    });
  }
}

/** The clock as XState wants it. The charts give their delays in seconds. */
export function chartClock(clock: Clock): ActorOptions<AnyActorLogic>["clock"] {
  return {
    setTimeout: (callback, seconds) => clock.after(seconds, callback),
    clearTimeout: (cancel: () => void) => cancel(),
  };
}
