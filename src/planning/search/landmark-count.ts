// LAMA's landmark heuristic: the cost of the landmarks that the path to a state has not reached, or needs again.
import { type Bits, bitsOf, has, hasAll, include, withRoom, wordsFor } from "./bits.ts";
import type { Landmark } from "./landmarks.ts";
import type { Model } from "./model.ts";

export class LandmarkCount {
  readonly #model: Model;
  readonly #landmarks: Landmark[];
  readonly #firstCost: number[];
  readonly #againCost: number[];
  /** For each state in turn, the landmarks reached on the first path to it. */
  #history = new Int32Array(0);
  readonly #before: Bits;
  readonly #reached: Bits;
  /** The facts of the landmarks that are due next. */
  readonly #due: Bits;

  constructor(model: Model, landmarks: Landmark[], costs: Float64Array) {
    const cheapest = (operators: number[]): number =>
      operators.length === 0 ? 0 : operators.reduce((least, operator) => Math.min(least, costs[operator]), Infinity);
    this.#model = model;
    this.#landmarks = landmarks;
    this.#againCost = landmarks.map(({ facts }) => cheapest(facts.flatMap((fact) => model.achievers[fact])));
    this.#firstCost = landmarks.map(({ firstAchievers }, i) => Math.max(cheapest(firstAchievers), this.#againCost[i]));
    this.#before = new Int32Array(wordsFor(landmarks.length));
    this.#reached = this.#before.slice();
    this.#due = bitsOf([], model.factCount);
  }

  get bytes(): number {
    return this.#history.byteLength;
  }

  /** The parent, unless it is -1, must have been estimated before. */
  estimate(state: Bits, id: number, parent: number): number {
    const landmarks = this.#landmarks;
    const before = this.#before;
    const reached = this.#reached;
    const words = before.length;
    for (let word = 0; word < words; word++) before[word] = parent < 0 ? 0 : this.#history[parent * words + word];
    reached.set(before);
    for (let i = 0; i < landmarks.length; i++) {
      if (!has(before, i) && holds(state, landmarks[i]) && hasAll(before, landmarks[i].after)) include(reached, i);
    }
    this.#history = withRoom(this.#history, (id + 1) * words);
    this.#history.set(reached, id * words);

    let total = 0;
    this.#due.fill(0);
    for (let i = 0; i < landmarks.length; i++) {
      const landmark = landmarks[i];
      if (!has(reached, i)) {
        total += this.#firstCost[i];
        if (hasAll(reached, landmark.after)) for (const fact of landmark.facts) include(this.#due, fact);
      } else if (!holds(state, landmark) && (landmark.isGoal || !hasAll(reached, landmark.neededFor))) {
        total += this.#againCost[i];
      }
    }
    return total;
  }

  /** Whether the operator reaches a landmark that is due in the state last estimated. */
  prefers(operator: number): boolean {
    return this.#model.operators[operator].adds.some((fact) => has(this.#due, fact));
  }
}

function holds(state: Bits, { facts }: Landmark): boolean {
  for (let i = 0; i < facts.length; i++) if (has(state, facts[i])) return true;
  return false;
}
