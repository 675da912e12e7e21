// The open queues of the lazy search. They hold states, and share one cursor over each state's untried operators.
import { withRoom } from "./bits.ts";
import { Heap } from "./heap.ts";

/** A state's operators, in the order in which they are tried. */
export interface Choices {
  /** Preferred operators that the last step enabled. */
  chained: number[];
  preferred: number[];
  others: number[];
}

/** Turns that the queues of preferred operators gain whenever a heuristic reaches a new low. */
const BOOST = 1000;

// Each state's positions in the list of operators.
const FIRST = 0;
const CURSOR = 1;
const CHAINED_END = 2;
const PREFERRED_END = 3;
const END = 4;
const FIELDS = 5;

interface Queue {
  heap: Heap;
  byLandmarks: boolean;
  /** The position at which it stops taking a state's operators. */
  until: number;
  turns: number;
}

const queue = (until: number, byLandmarks: boolean): Queue => ({ heap: new Heap(), byLandmarks, until, turns: 0 });

export class Frontier {
  /** The step that `next` chose. */
  parent = -1;
  operator = -1;
  chained = false;
  readonly #queues = [
    queue(CHAINED_END, false),
    queue(PREFERRED_END, false),
    queue(PREFERRED_END, true),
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

  store(id: number, { chained, preferred, others }: Choices): void {
    this.#positions = withRoom(this.#positions, FIELDS * (id + 1));
    this.#positions[FIELDS * id + FIRST] = this.#stored;
    this.#positions[FIELDS * id + CHAINED_END] = this.#append(chained);
    this.#positions[FIELDS * id + PREFERRED_END] = this.#append(preferred);
    this.#positions[FIELDS * id + END] = this.#append(others);
  }

  /** Queues all the operators stored for a state, again if need be. */
  open(id: number, relaxedKey: number, landmarkKey: number): void {
    const first = this.#positions[FIELDS * id + FIRST];
    this.#positions[FIELDS * id + CURSOR] = first;
    const arrival = this.#opened++;
    for (const { heap, byLandmarks, until } of this.#queues) {
      // Among equals the oldest state goes first, but a chain is followed to its end.
      const tie = until === CHAINED_END ? -arrival : arrival;
      if (this.#positions[FIELDS * id + until] > first) heap.push(id, byLandmarks ? landmarkKey : relaxedKey, tie);
    }
  }

  boost(): void {
    for (const each of this.#queues) if (each.until !== END) each.turns -= BOOST;
  }

  /** False when nothing is left. */
  next(): boolean {
    const positions = this.#positions;
    let chosen: Queue | undefined;
    for (const each of this.#queues) {
      const { heap, until } = each;
      while (heap.size > 0 && positions[FIELDS * heap.top + CURSOR] >= positions[FIELDS * heap.top + until]) heap.pop();
      if (heap.size > 0 && (!chosen || each.turns < chosen.turns)) chosen = each;
    }
    if (!chosen) return false;
    chosen.turns++;
    this.parent = chosen.heap.top;
    const position = positions[FIELDS * this.parent + CURSOR]++;
    this.operator = this.#operators[position];
    this.chained = position < positions[FIELDS * this.parent + CHAINED_END];
    return true;
  }

  #append(operators: number[]): number {
    this.#operators = withRoom(this.#operators, this.#stored + operators.length);
    for (const operator of operators) this.#operators[this.#stored++] = operator;
    return this.#stored;
  }
}
