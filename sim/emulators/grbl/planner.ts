// Grbl's motion: a queue of straight blocks, run with look-ahead. Millimetres and seconds, in machine coordinates.

export const BLOCKS = 15;
/** How far a corner is taken to be rounded, in working out the speed through it. */
const JUNCTION_DEVIATION = 0.01;
const SLICE = 0.001;

interface Block {
  target: number[];
  direction: number[];
  left: number;
  top: number;
  acceleration: number;
  /** The most at which it may be entered. */
  entry: number;
}

export class Planner {
  position: number[];
  speed = 0;
  blocks: Block[] = [];

  constructor(position: number[]) {
    this.position = position;
  }

  get end(): number[] {
    return this.blocks.at(-1)?.target ?? this.position;
  }

  /** `speeds` and `accelerations` are each axis's limits. */
  add(target: number[], feed: number, speeds: number[], accelerations: number[]): void {
    const change = target.map((value, axis) => value - this.end[axis]);
    const left = Math.hypot(...change);
    if (left < 1e-9) return;
    const direction = change.map((value) => value / left);
    const limit = (limits: number[]): number => Math.min(...limits.map((most, i) => most / Math.abs(direction[i])));
    const [top, acceleration] = [Math.min(feed, limit(speeds)), limit(accelerations)];
    const before = this.blocks.at(-1);
    const cosine = before?.direction.reduce((sum, value, axis) => sum + value * direction[axis], 0) ?? -1;
    const half = Math.sqrt(Math.max(0, Math.min(1, (1 + cosine) / 2)));
    const entry = Math.min(top, Math.sqrt((acceleration * JUNCTION_DEVIATION * half) / (1 - half)));
    this.blocks.push({ target, direction, left, top, acceleration, entry });
  }

  run(seconds: number, holding: boolean): void {
    for (let time = seconds; time > 1e-9 && this.blocks.length > 0; ) {
      const slice = Math.min(SLICE, time);
      const [block] = this.blocks;
      const change = block.acceleration * slice;
      const allowed = Math.min(block.top, Math.sqrt(this.exitSpeed() ** 2 + 2 * block.acceleration * block.left));
      this.speed = Math.min(allowed, holding ? Math.max(0, this.speed - change) : this.speed + change);
      // What is left of a slice goes to the next block, or a chain of short ones would run slow.
      time -= this.speed * slice > block.left ? block.left / this.speed : slice;
      block.left = Math.max(0, block.left - this.speed * slice);
      this.position = block.target.map((value, axis) => value - block.direction[axis] * block.left);
      if (block.left === 0) this.blocks.shift();
    }
    if (this.blocks.length === 0) this.speed = 0;
  }

  flush(): void {
    this.blocks = [];
    this.speed = 0;
  }

  private exitSpeed(): number {
    const stoppable = (exit: number, { entry, acceleration, left }: Block): number =>
      Math.min(entry, Math.sqrt(exit ** 2 + 2 * acceleration * left));
    return this.blocks.slice(1).reduceRight(stoppable, 0);
  }
}
