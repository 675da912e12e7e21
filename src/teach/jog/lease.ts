// Leave to move, which runs out unless it is renewed. It is counted in real milliseconds from when a pulse was sent,
// and not from when its echo came, so an echo that was held up on the network cannot move anything.

export const PULSE_MILLISECONDS = 20;
const LEASE = 100;
/** After a silence this long the button has to be pressed again. */
const PATIENCE = 2000;

export class Lease {
  private until = 0;
  private heard = performance.now();
  private ended = false;
  private timer?: ReturnType<typeof setTimeout>;
  private term = new AbortController();
  private wake?: () => void;

  /** `pulse` is the `performance.now()` at which the pulse left. */
  renew(pulse: number): void {
    const now = performance.now();
    if (this.ended || pulse > now || pulse + LEASE <= Math.max(now, this.until)) return;
    this.until = pulse + LEASE;
    this.heard = now;
    if (this.term.signal.aborted) this.term = new AbortController();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.term.abort(), this.until - now);
    this.wake?.();
  }

  /** The time that finding a way took is not held against the pendant. */
  ready(): void {
    this.heard = performance.now();
  }

  end(): void {
    this.ended = true;
    clearTimeout(this.timer);
    this.term.abort();
    this.wake?.();
  }

  /** Waits for leave. The signal aborts when that runs out; undefined means that none will come. */
  async granted(): Promise<AbortSignal | undefined> {
    while (!this.ended && (this.term.signal.aborted || performance.now() >= this.until)) {
      const left = this.heard + PATIENCE - performance.now();
      if (left <= 0) return undefined;
      let timer: ReturnType<typeof setTimeout> | undefined;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        timer = setTimeout(resolve, left);
      });
      clearTimeout(timer);
    }
    return this.ended ? undefined : this.term.signal;
  }
}
