// A binary heap of whole numbers in typed arrays. The least key comes first, and among equal keys the least tie.
import { withRoom } from "./bits.ts";

export class Heap {
  size = 0;
  #keys = new Float64Array(8);
  #ties = new Float64Array(8);
  #items = new Int32Array(8);

  get top(): number {
    return this.#items[0];
  }

  get topKey(): number {
    return this.#keys[0];
  }

  get bytes(): number {
    return 20 * this.#items.length;
  }

  push(item: number, key: number, tie = 0): void {
    if (this.size === this.#items.length) this.#grow();
    const keys = this.#keys;
    const ties = this.#ties;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (keys[parent] < key || (keys[parent] === key && ties[parent] <= tie)) break;
      this.#put(at, this.#items[parent], keys[parent], ties[parent]);
      at = parent;
    }
    this.#put(at, item, key, tie);
  }

  pop(): number {
    const keys = this.#keys;
    const ties = this.#ties;
    const top = this.#items[0];
    const last = --this.size;
    const key = keys[last];
    const tie = ties[last];
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      const right = child + 1;
      if (right < last && (keys[right] < keys[child] || (keys[right] === keys[child] && ties[right] < ties[child])))
        child++;
      if (key < keys[child] || (key === keys[child] && tie <= ties[child])) break;
      this.#put(at, this.#items[child], keys[child], ties[child]);
      at = child;
    }
    this.#put(at, this.#items[last], key, tie);
    return top;
  }

  #put(at: number, item: number, key: number, tie: number): void {
    this.#items[at] = item;
    this.#keys[at] = key;
    this.#ties[at] = tie;
  }

  #grow(): void {
    this.#keys = withRoom(this.#keys, this.size + 1);
    this.#ties = withRoom(this.#ties, this.size + 1);
    this.#items = withRoom(this.#items, this.size + 1);
  }
}
