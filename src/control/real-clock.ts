// The clock of production, and of a simulated cell that someone watches.
import type { Clock } from "./ports.ts";

/** `setTimeout` fires at once if it is given more milliseconds than this. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** Seconds since the call, times `speed`. Setting the computer's date does not move it. */
export function realClock(speed = 1): Clock {
  if (!(speed > 0 && Number.isFinite(speed))) throw new RangeError(`A clock's speed must be above 0, not ${speed}.`);
  const origin = performance.now();
  const now = (): number => ((performance.now() - origin) / 1000) * speed;
  return {
    speed,
    now,
    after(seconds, callback) {
      const due = now() + seconds;
      const wait = (): ReturnType<typeof setTimeout> =>
        setTimeout(wake, Math.max(0, Math.min(LONGEST_TIMEOUT, Math.ceil(((due - now()) / speed) * 1000))));
      // A timeout may fire a little early, and a long delay takes several.
      function wake(): void {
        if (now() < due) timeout = wait();
        else callback();
      }
      let timeout = wait();
      return () => clearTimeout(timeout);
    },
  };
}
