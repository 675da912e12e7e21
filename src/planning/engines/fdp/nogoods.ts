// The states from which the search has failed. The paper keeps a state's distance to the end; we keep its distance from
// the start, which says the same at one length and still holds when the structure grows.
import { type Bits, withRoom, wordsFor } from "../../search/bits.ts";
import type { Model } from "../../search/model.ts";
import { StateSpace } from "../../search/state-space.ts";
import { unite } from "../core/sets.ts";
import type { StepBound } from "./step-bound.ts";

// A state's record: the earliest step it was met at, the plan length then, its step bound, and the actions tried.
const STEP = 0;
const LENGTH = 1;
const BOUND = 2;
const TRIED = 3;
const NEVER = 2 ** 30;

export class Nogoods {
  readonly #states: StateSpace;
  readonly #bound: StepBound;
  readonly #maxBytes: number;
  readonly #stride: number;
  readonly #nothing: Bits;
  #records = new Int32Array(0);

  /** When `maxBytes` is full no more states are learnt, which costs only time. */
  constructor(model: Model, bound: StepBound, maxBytes: number) {
    this.#states = new StateSpace(model.start.length);
    this.#bound = bound;
    this.#maxBytes = maxBytes;
    this.#nothing = new Int32Array(wordsFor(model.operators.length));
    this.#stride = TRIED + this.#nothing.length;
  }

  get size(): number {
    return this.#states.size;
  }

  /**
   * Notes that `allowed` will be tried from this state, and returns the actions that have failed there before; or
   * undefined if no shortest plan has this state at this step. A failure condemns only the actions that were allowed,
   * since the ordered 2-sequences bar different ones each time the state is reached.
   */
  enter(state: Bits, step: number, length: number, allowed: Bits): Bits | undefined {
    let id = this.#states.find(state);
    if (id < 0) {
      const bound = Math.min(NEVER, this.#bound.of(state));
      if (this.#states.bytes + this.#records.byteLength >= this.#maxBytes)
        return step + bound > length ? undefined : this.#nothing;
      id = this.#states.intern(state);
      this.#records = withRoom(this.#records, (id + 1) * this.#stride);
      this.#records.set([NEVER, 0, bound], id * this.#stride);
    }
    const record = this.#records.subarray(id * this.#stride, (id + 1) * this.#stride);
    if (step > record[STEP]) return undefined;
    const tried = record.subarray(TRIED);
    if (step < record[STEP] || length > record[LENGTH]) tried.fill(0);
    record[STEP] = step;
    record[LENGTH] = length;
    if (step + record[BOUND] > length) return undefined;
    const failed = tried.slice();
    unite(tried, allowed);
    return failed;
  }
}
