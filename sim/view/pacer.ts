// Decides when to draw and how finely, so that a slow renderer leaves the processor to the page and the controller.

export type Quality = "auto" | "best" | "fast";

/** Milliseconds. A picture that takes longer than `SLOW` is followed by a rest. */
const SLOW = 50;
/** How long nothing must change before a coarse picture is drawn again in full. */
const SETTLE = 350;
/** Pictures in a row that must agree before the resolution changes. */
const PATIENCE = 6;
const COARSEST = 0.5;

export class Pacer {
  quality: Quality = "auto";
  /** Canvas pixels to a CSS pixel, finest first, each with the milliseconds a picture may take at it. */
  private readonly levels: { ratio: number; budget: number }[];
  private level = 0;
  /** Counts up for slow pictures, and down for quick ones. */
  private verdict = 0;
  private changed = true;
  private lastChange = 0;
  private cost = 0;
  private restUntil = 0;
  private drawn = 0;

  constructor(devicePixelRatio: number) {
    const dense = devicePixelRatio > 1 ? [{ ratio: Math.min(2, devicePixelRatio), budget: 40 }] : [];
    // A soft picture is worse to watch than a jerky one, so it is the last resort.
    this.levels = [...dense, { ratio: 1, budget: 500 }, { ratio: 0.75, budget: Number.POSITIVE_INFINITY }];
  }

  invalidate(now: number): void {
    this.changed = true;
    this.lastChange = now;
  }

  /** The pixel ratio to draw at now, or undefined to draw nothing. */
  next(now: number, steering: boolean): number | undefined {
    if (now < this.restUntil && !steering) return undefined;
    const finest = this.levels[0].ratio;
    if (this.changed) this.drawn = this.ratioInMotion(steering);
    else if (this.drawn < finest && now - this.lastChange > SETTLE + this.cost) this.drawn = finest;
    else return undefined;
    this.changed = false;
    return this.drawn;
  }

  /** The picture that `next` asked for is on the screen, and took `cost` milliseconds. */
  finished(now: number, cost: number): void {
    const { levels, level } = this;
    this.restUntil = cost > SLOW ? now + Math.min(500, cost / 4) : 0;
    if (this.drawn !== levels[level].ratio) return;
    this.cost = cost;
    const finer = levels[level - 1];
    const roomy = finer !== undefined && cost * (finer.ratio / this.drawn) ** 2 < finer.budget * 0.8;
    const vote = cost > levels[level].budget ? 1 : roomy ? -1 : 0;
    this.verdict = vote === Math.sign(this.verdict) ? this.verdict + vote : vote;
    if (Math.abs(this.verdict) < PATIENCE) return;
    this.level += vote;
    this.verdict = 0;
  }

  private ratioInMotion(steering: boolean): number {
    if (this.quality === "best") return this.levels[0].ratio;
    if (this.quality === "fast" || (steering && this.cost > 2 * SLOW)) return COARSEST;
    return this.levels[this.level].ratio;
  }
}
