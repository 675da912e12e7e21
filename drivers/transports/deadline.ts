// Deadlines in real time, for waits on a device.

const SLICES = 6;

/**
 * Calls back after `seconds`, and returns a function that cancels the call. It counts in slices, so that a pause of
 * this process, during which an answer may have come and lain unread, is not held against the device.
 */
export function deadline(seconds: number, callback: () => void): () => void {
  let left = SLICES;
  const timer = setInterval(
    () => {
      if (--left > 0) return;
      clearInterval(timer);
      callback();
    },
    Math.ceil((1000 * seconds) / SLICES),
  );
  return () => clearInterval(timer);
}

/** Waits for `work` to end, well or badly, but for no longer than `seconds`. */
export function atMost(seconds: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const cancel = deadline(seconds, resolve);
    const end = (): void => {
      cancel();
      resolve();
    };
    work.then(end, end);
  });
}
