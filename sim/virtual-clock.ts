// A clock that jumps from one timer to the next, so that a run takes only as long as its computation.
import type { Clock } from "../src/control/ports.ts";

interface Timer {
  time: number;
  callback: () => void;
}

/** How many timers fire before the event loop gets a turn, for signals and progress lines. */
const TURN = 2048;

export class VirtualClock implements Clock {
  private time = 0;
  /** Latest first. A cell has a few timers for each device, and most new ones are the next to fire. */
  private readonly timers: Timer[] = [];
  private readonly outside = new Set<Promise<unknown>>();

  now(): number {
    return this.time;
  }

  after(seconds: number, callback: () => void): () => void {
    const { timers } = this;
    const timer = { time: this.time + Math.max(0, seconds), callback };
    let index = timers.length;
    for (; index > 0 && timers[index - 1].time <= timer.time; index--) timers[index] = timers[index - 1];
    timers[index] = timer;
    return () => {
      const found = timers.indexOf(timer);
      if (found >= 0) timers.splice(found, 1);
    };
  }

  /** Time stands still until work that takes real time, such as planning, has ended. */
  standStillFor<T>(work: Promise<T>): Promise<T> {
    const ended = (): boolean => this.outside.delete(watched);
    const watched: Promise<unknown> = work.then(ended, ended);
    this.outside.add(watched);
    return work;
  }

  /** Fires timers in order, letting promises settle between them, until `done` or until none is left. */
  async run(done: () => boolean): Promise<void> {
    await new Promise(setImmediate);
    for (let fired = 1; !done(); fired++) {
      if (this.outside.size > 0) {
        await Promise.all(this.outside);
        await new Promise(setImmediate);
        continue;
      }
      const timer = this.timers.pop();
      if (!timer) return;
      this.time = timer.time;
      timer.callback();
      // A tick queued from inside a promise job runs only once every promise job has.
      await new Promise((resolve) => (fired % TURN === 0 ? setImmediate(resolve) : process.nextTick(resolve)));
    }
  }
}
