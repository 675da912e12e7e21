// A rate limit for each client, with room for a burst: a leaky bucket, kept as the time at which it will be empty.

/** Past this many, the buckets that have run dry are forgotten. */
const TIDY_AT = 1000;

export class RateLimit {
  private readonly interval: number;
  private readonly burst: number;
  private readonly emptyAt = new Map<string, number>();

  constructor(perSecond: number, burst: number) {
    this.interval = 1 / perSecond;
    this.burst = burst;
  }

  /** Books a request, and returns the seconds until its turn. If that is over `patience`, it books nothing. */
  book(key: string, now: number, patience = 0): number | undefined {
    if (this.emptyAt.size >= TIDY_AT) for (const [one, time] of this.emptyAt) if (time <= now) this.emptyAt.delete(one);
    const backlog = Math.max(0, (this.emptyAt.get(key) ?? now) - now) + this.interval;
    const wait = Math.max(0, backlog - (this.burst + 0.5) * this.interval);
    if (wait > patience) return undefined;
    this.emptyAt.set(key, now + backlog);
    return wait;
  }
}
