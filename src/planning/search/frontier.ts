// The open queues of the lazy search. They hold states, and share one cursor over each state's untried operators.
import { withRoom } from "./bits.ts";
import { Heap } from "./heap.ts";

/** Turns that the preferred queues gain whenever a heuristic reaches a new low. */
const BOOST = 1000;

// A state's four positions in the list of operators.
const FIRST = 0;
const CURSOR = 1;
const PREFERRED_END = 2;
const END = 3;

interface Queue {
  heap: Heap;
  /** Where it stops taking a state's operators. */
  until: typeof PREFERRED_END | typeof END;
  boosted: boolean;
  turns: number;
}

const queue = (until: Queue["until"], boosted: boolean): Queue => ({ heap: new Heap(), until, boosted, turns: 0 });

export class Frontier {
  /** The step that `next` chose. */
  parent = -1;
  operator = -1;
  readonly #queues = [
    queue(PREFERRED_END, true),
    queue(PREFERRED_END, true),
    queue(END, false),
    queue(END, false),
    queue(END, true),
  ];
  #positions = new Int32Array(0);
  #operators = new Int32Array(0);
  #stored = 0;
  #opened = 0;

  get bytes(): number {
    let bytes = this.#positions.byteLength + this.#operators.byteLength;
    for (const { heap } of this.#queues) bytes += heap.bytes;
    return bytes;
  }

  store(id: number, preferred: number[], others: number[]): void {
    this.#positions = withRoom(this.#positions, 4 * id + 4);
    this.#operators = withRoom(this.#operators, this.#stored + preferred.length + others.length);
    this.#positions[4 * id + FIRST] = this.#stored;
    for (const operator of preferred) this.#operators[this.#stored++] = operator;
    this.#positions[4 * id + PREFERRED_END] = this.#stored;
    for (const operator of others) this.#operators[this.#stored++] = operator;
    this.#positions[4 * id + END] = this.#stored;
  }

  /** Queues all the operators stored for a state, again if need be. Equal keys are served in order of arrival. */
  open(id: number, relaxedKey: number, landmarkKey: number, novel: boolean): void {
    this.#positions[4 * id + CURSOR] = this.#positions[4 * id + FIRST];
    const arrival = this.#opened++;
    for (let i = 0; i < 4; i++) this.#queues[i].heap.push(id, i % 2 === 0 ? relaxedKey : landmarkKey, arrival);
    if (novel) this.#queues[4].heap.push(id, landmarkKey, relaxedKey);
  }

  boost(): void {
    for (const each of this.#queues) if (each.boosted) each.turns -= BOOST;
  }

  /** False when nothing is left. */
  next(): boolean {
    const positions = this.#positions;
    let chosen: Queue | undefined;
    for (const each of this.#queues) {
      const { heap, until } = each;
      while (heap.size > 0 && positions[4 * heap.top + CURSOR] >= positions[4 * heap.top + until]) heap.pop();
      if (heap.size > 0 && (!chosen || each.turns < chosen.turns)) chosen = each;
    }
    if (!chosen) return false;
    chosen.turns++;
    this.parent = chosen.heap.top;
    this.operator = this.#operators[positions[4 * this.parent + CURSOR]++];
    return true;
  }
}
