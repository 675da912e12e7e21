// State management: the world before and after each step of a partial plan, as one domain that holds the values of all
// the variables. Beyond the paper, a step's domains start without the values that its own facts exclude.
import { type Bits, exclude, has, include } from "../../search/bits.ts";
import type { Model } from "../../search/model.ts";
import { areMutex } from "../../search/mutexes.ts";
import { everything } from "../core/sets.ts";
import { Domain, type Store } from "../core/store.ts";
import { ANY, changes, findVariables, type Variables } from "../core/variables.ts";
import type { Moment } from "./ordering.ts";

export interface Surroundings {
  before: Domain;
  after: Domain;
}

export class States {
  readonly #model: Model;
  readonly #variables: Variables;
  /** Each variable's first bit, and then the number of bits. */
  readonly #offsets = [0];
  /** The parts of words that the variables take up. */
  readonly #fields: { word: number; mask: number; endsVariable: boolean }[] = [];
  readonly #transitions = new Map<number, Record<"before" | "after" | "changed", Bits>>();

  constructor(model: Model) {
    this.#model = model;
    this.#variables = findVariables(model);
    let bit = 0;
    for (const { facts } of this.#variables.variables) {
      const end = bit + facts.length + 1;
      while (bit < end) {
        const word = bit >>> 5;
        let mask = 0;
        for (; bit < end && bit >>> 5 === word; bit++) mask |= 1 << bit;
        this.#fields.push({ word, mask, endsVariable: bit === end });
      }
      this.#offsets.push(end);
    }
  }

  /** For the steps that stand for the start and the goal. */
  ends(): Surroundings[] {
    const start = this.#allowing([]).fill(0);
    for (const [i, { init }] of this.#variables.variables.entries()) include(start, this.#offsets[i] + init);
    return [start, this.#allowing(this.#model.goal)]
      .map((bits) => new Domain(bits))
      .map((at) => ({ before: at, after: at }));
  }

  /** Posts the state transition and the frame axioms of a new step. */
  surround(store: Store, operator: number): Surroundings {
    const transition = this.#transitions.get(operator) ?? this.#transition(operator);
    this.#transitions.set(operator, transition);
    const [before, after] = [new Domain(transition.before.slice()), new Domain(transition.after.slice())];
    store.post([before, after], () => {
      transition.changed.forEach((changed, word) => {
        store.keepInWord(after, word, before.bits[word] | changed);
        store.keepInWord(before, word, after.bits[word] | changed);
      });
      if (!this.#agree(before.bits, before.bits)) store.fail();
    });
    return { before, after };
  }

  /** State sequencing: steps in a row share a state, and steps that cannot share one are not in a row. */
  postSequencing(store: Store, first: Moment, after: Domain, second: Moment, before: Domain): void {
    store.post([first.time, second.time, second.mayLead, after, before], () => {
      if (first.latest + 1 < second.earliest || !first.canPrecede(second)) return;
      const [firstFixed, secondFixed] = [first.earliest === first.latest, second.earliest === second.latest];
      const ordered = !has(second.mayLead.bits, first.index);
      if (!firstFixed && !secondFixed && !ordered) return;
      if (!this.#agree(after.bits, before.bits)) {
        if (firstFixed) store.remove(second.time, first.earliest + 1);
        if (secondFixed) store.remove(first.time, second.earliest - 1);
        if (!ordered) return;
        store.keepBetween(second.time, first.earliest + 2, second.slots);
        store.keepBetween(first.time, 0, second.latest - 2);
      } else if (firstFixed && secondFixed) {
        store.keep(after, before.bits);
        store.keep(before, after.bits);
      }
    });
  }

  /** Whether every variable has a value in both. */
  #agree(one: Bits, other: Bits): boolean {
    let common = 0;
    for (const { word, mask, endsVariable } of this.#fields) {
      common |= one[word] & other[word] & mask;
      if (!endsVariable) continue;
      if (common === 0) return false;
      common = 0;
    }
    return true;
  }

  /** The values that can go with these facts. */
  #allowing(holding: readonly number[]): Bits {
    const { compatible } = this.#model;
    const bits = everything(this.#offsets[this.#offsets.length - 1]);
    for (const [i, { facts }] of this.#variables.variables.entries()) {
      if (facts.some((fact) => holding.includes(fact))) exclude(bits, this.#offsets[i] + facts.length);
      for (const [value, fact] of facts.entries()) {
        if (compatible && holding.some((other) => areMutex(compatible, fact, other)))
          exclude(bits, this.#offsets[i] + value);
      }
    }
    return bits;
  }

  #transition(operator: number): Record<"before" | "after" | "changed", Bits> {
    const { needs, adds, deletes } = this.#model.operators[operator];
    const after = this.#allowing([...adds, ...needs.filter((fact) => !deletes.includes(fact))]);
    const changed = new Int32Array(after.length);
    for (const { variable, gives, clears } of this.#variables.touches[operator].filter(changes)) {
      const first = this.#offsets[variable];
      for (let value = 0; first + value < this.#offsets[variable + 1]; value++) {
        include(changed, first + value);
        if (gives === ANY ? clears.includes(value) : value !== gives) exclude(after, first + value);
      }
    }
    return { before: this.#allowing(needs), after, changed };
  }
}
