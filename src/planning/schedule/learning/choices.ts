// What to decide next: the open literal that took part in the most recent conflicts (VSIDS).
import type { Trail } from "./trail.ts";

/** "The variable is at least the value", which a decision makes true or false. */
export interface Question {
  readonly variable: number;
  readonly value: number;
  activity: number;
  /** In the heap, or −1. */
  place: number;
}

const DECAY = 0.95;
const MAX_QUESTIONS = 100_000;

export class Choices {
  private readonly trail: Trail;
  private readonly known: (Map<number, Question> | undefined)[] = [];
  private readonly heap: Question[] = [];
  /** Those taken off the heap, and the level from which on each has an answer. */
  private readonly answered: Question[] = [];
  private readonly answeredAt: number[] = [];
  private increment = 1;

  constructor(trail: Trail) {
    this.trail = trail;
  }

  bump(side: number, bound: number): void {
    const variable = side >> 1;
    const value = side & 1 ? 1 - bound : bound;
    this.known[variable] ??= new Map();
    let question = this.known[variable].get(value);
    if (!question) {
      question = { variable, value, activity: 0, place: -1 };
      this.known[variable].set(value, question);
      this.rise(question, this.heap.length);
    }
    question.activity += this.increment;
    if (question.place >= 0) this.rise(question, question.place);
  }

  /** After each conflict. */
  decay(): void {
    this.increment /= DECAY;
    if (this.increment < 1e100) return;
    for (const question of [...this.heap, ...this.answered]) question.activity /= this.increment;
    this.increment = 1;
  }

  next(): Question | undefined {
    const { bounds, levelStarts } = this.trail;
    while (this.heap.length > 0) {
      const question = this.heap[0];
      const { variable, value } = question;
      if (bounds[2 * variable] < value && -bounds[2 * variable + 1] >= value) return question;
      this.removeTop();
      if (levelStarts.length === 0) this.known[variable]?.delete(value);
      else {
        this.answered.push(question);
        this.answeredAt.push(levelStarts.length);
      }
    }
    return undefined;
  }

  backtrack(level: number): void {
    const { answered, answeredAt, heap } = this;
    let kept = answered.length;
    while (kept > 0 && answeredAt[kept - 1] > level) this.rise(answered[--kept], heap.length);
    answered.length = answeredAt.length = kept;
    // With a fine unit of time, new questions never stop coming. The end of the heap holds the idle ones.
    if (level === 0 && heap.length > MAX_QUESTIONS)
      for (const { variable, value } of heap.splice(MAX_QUESTIONS / 2)) this.known[variable]?.delete(value);
  }

  private rise(question: Question, from: number): void {
    const { heap } = this;
    let place = from;
    for (; place > 0 && heap[(place - 1) >> 1].activity < question.activity; place = (place - 1) >> 1)
      this.put(heap[(place - 1) >> 1], place);
    this.put(question, place);
  }

  private removeTop(): void {
    const { heap } = this;
    heap[0].place = -1;
    const last = heap.pop();
    if (!last || heap.length === 0) return;
    let place = 0;
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && heap[child + 1].activity > heap[child].activity) child++;
      if (heap[child].activity <= last.activity) break;
      this.put(heap[child], place);
      place = child;
    }
    this.put(last, place);
  }

  private put(question: Question, place: number): void {
    this.heap[place] = question;
    question.place = place;
  }
}
