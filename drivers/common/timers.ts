// Waits in real seconds, for drivers that keep up a conversation with their device.

const TICK = 0.1;

/**
 * Calls back after `seconds` of listening, and returns a function that cancels the call. It counts ticks, so a pause
 * of this process, in which a reply may have come unread, is not blamed on the device.
 */
export function afterListening(seconds: number, callback: () => void): () => void {
  let left = Math.max(2, Math.round(seconds / TICK));
  const timer = setInterval(() => {
    if (--left > 0) return;
    clearInterval(timer);
    callback();
  }, TICK * 1000);
  return () => clearInterval(timer);
}

/** The pause in a polling loop, which a command can cut short. */
export class Pause {
  private end?: () => void;
  private skipNext = false;

  async wait(seconds: number): Promise<void> {
    if (!this.skipNext) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, seconds * 1000);
        this.end = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
    this.skipNext = false;
  }

  /** Ends the wait, or the next one if none has begun. */
  cut(): void {
    this.skipNext = true;
    this.end?.();
  }
}
