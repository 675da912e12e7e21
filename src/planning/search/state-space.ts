// The states that one search has met, packed in a hash table, each with the cheapest known way to it.
import { type Bits, withRoom } from "./bits.ts";

export class StateSpace {
  size = 0;
  /** The cost of the way to each state; infinite until it is linked. */
  cost = new Float64Array(0);
  #parent = new Int32Array(0);
  #operator = new Int32Array(0);
  #states = new Int32Array(0);
  /** Open addressing. A slot holds a state's number plus one. */
  #slots = new Int32Array(16);
  readonly #words: number;

  constructor(words: number) {
    this.#words = words;
  }

  get bytes(): number {
    return 2 * this.cost.byteLength + this.#states.byteLength + this.#slots.byteLength;
  }

  /** The state's number, or -1. */
  find(state: Bits): number {
    return this.#slots[this.#slotOf(state, 0)] - 1;
  }

  /** The state's number. A new state gets the next one. */
  intern(state: Bits): number {
    const slot = this.#slotOf(state, 0);
    if (this.#slots[slot] > 0) return this.#slots[slot] - 1;
    const id = this.size++;
    if (id >= this.cost.length) {
      this.cost = withRoom(this.cost, this.size);
      this.#parent = withRoom(this.#parent, this.size);
      this.#operator = withRoom(this.#operator, this.size);
    }
    this.#states = withRoom(this.#states, this.size * this.#words);
    for (let word = 0; word < this.#words; word++) this.#states[id * this.#words + word] = state[word];
    this.cost[id] = Infinity;
    this.#slots[slot] = id + 1;
    if (2 * this.size > this.#slots.length) this.#rehash();
    return id;
  }

  read(id: number, into: Bits): Bits {
    for (let word = 0; word < this.#words; word++) into[word] = this.#states[id * this.#words + word];
    return into;
  }

  /** The first state has the parent -1. */
  link(id: number, parent: number, operator: number, cost: number): void {
    this.#parent[id] = parent;
    this.#operator[id] = operator;
    this.cost[id] = cost;
  }

  pathTo(id: number): number[] {
    const path: number[] = [];
    for (let at = id; this.#parent[at] >= 0; at = this.#parent[at]) path.push(this.#operator[at]);
    return path.reverse();
  }

  #slotOf(source: Int32Array, offset: number): number {
    const words = this.#words;
    let hash = 0;
    for (let word = 0; word < words; word++) {
      hash = Math.imul(hash ^ source[offset + word], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
      hash ^= hash >>> 13;
    }
    const mask = this.#slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      if (this.#slots[slot] === 0) return slot;
      const stored = (this.#slots[slot] - 1) * words;
      let word = 0;
      while (word < words && this.#states[stored + word] === source[offset + word]) word++;
      if (word === words) return slot;
    }
  }

  #rehash(): void {
    this.#slots = new Int32Array(2 * this.#slots.length);
    for (let id = 0; id < this.size; id++) this.#slots[this.#slotOf(this.#states, id * this.#words)] = id + 1;
  }
}
