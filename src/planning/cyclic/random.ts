// Seeded choices, so that a search can be repeated exactly.

export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) ^ 0x6a09e667 || 1;
    for (let i = 0; i < 8; i++) this.next();
  }

  /** From 0 up to 1, by xorshift. */
  next(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (Math.imul(this.state, 0x2545f491) >>> 0) / 2 ** 32;
  }

  below(count: number): number {
    return (this.next() * count) | 0;
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** 0, or with this probability one more, and so on. */
  streak(probability: number): number {
    let length = 0;
    while (this.chance(probability)) length++;
    return length;
  }
}
