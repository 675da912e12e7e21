// The fdp-structure for plans of one length: levels of literals with a set of actions between each two, under the
// paper's consistency rules (its definitions 4, 5, 7 and 8).
import { bitsOf, has, include, members } from "../../search/bits.ts";
import type { Model } from "../../search/model.ts";
import { everything, intersect, isWithin, meet, subtract, unite } from "../core/sets.ts";
import { Domain, Store } from "../core/store.ts";
import type { Tables } from "./tables.ts";

export class Structure {
  readonly store = new Store();
  /** For each level, the literals that may still hold there. */
  readonly literals: Domain[];
  /** For each step, the actions that may still be taken. */
  readonly actions: Domain[];
  readonly #model: Model;
  readonly #tables: Tables;

  constructor(model: Model, tables: Tables, length: number, relevance: boolean) {
    const { factCount, operators, goal } = model;
    this.#model = model;
    this.#tables = tables;
    const domains = (count: number, size: number): Domain[] =>
      Array.from({ length: count }, () => new Domain(everything(size)));
    this.literals = domains(length + 1, 2 * factCount);
    this.actions = domains(length, operators.length);
    const relevant = [...domains(length, factCount), new Domain(bitsOf(goal, factCount))];
    for (let step = 0; step < length; step++) {
      this.#postTransition(this.literals[step], this.actions[step], this.literals[step + 1]);
      if (step > 0) this.#postOrder(this.actions[step - 1], this.actions[step]);
      if (relevance) this.#postRelevance(step, relevant[step], relevant[step + 1]);
    }
    for (let fact = 0; fact < factCount; fact++)
      this.#rule(this.literals[0], 2 * fact + Number(has(model.start, fact)));
    for (const fact of goal) this.#rule(this.literals[length], 2 * fact + 1);
  }

  /** Rules a literal out. */
  #rule(level: Domain, literal: number): void {
    this.store.remove(level, literal);
    if (!has(level.bits, literal ^ 1)) this.store.fail();
  }

  #postTransition(before: Domain, actions: Domain, after: Domain): void {
    const { needing, making } = this.#tables;
    const left = actions.bits.slice();
    this.store.post([before, actions, after], () => {
      left.set(actions.bits);
      for (let literal = 0; literal < making.length; literal++) {
        // Falsified effect; falsified precondition; effect required.
        if (!has(after.bits, literal)) subtract(left, making[literal]);
        if (has(before.bits, literal)) continue;
        if (literal % 2 === 0) subtract(left, needing[literal]);
        if (!has(after.bits, literal ^ 1)) intersect(left, making[literal]);
      }
      this.store.keep(actions, left);
      for (let literal = 0; literal < making.length; literal++) {
        const [was, will, opposite] = [has(before.bits, literal), has(after.bits, literal), literal ^ 1];
        // Forward persistency; all actions delete.
        if (will && ((!was && !meet(left, making[literal])) || isWithin(left, making[opposite])))
          this.#rule(after, literal);
        // Backward persistency; opposite always required.
        if (was && ((!will && !meet(left, making[opposite])) || isWithin(left, needing[opposite])))
          this.#rule(before, literal);
      }
    });
  }

  /** Each action needs one on either side with which it makes an ordered 2-sequence. */
  #postOrder(first: Domain, second: Domain): void {
    const { followers } = this.#tables;
    if (!followers) return;
    const supported = second.bits.slice();
    this.store.post([first, second], () => {
      supported.fill(0);
      for (const action of members(first.bits)) {
        if (meet(followers[action], second.bits)) unite(supported, followers[action]);
        else this.store.remove(first, action);
      }
      this.store.keep(second, supported);
    });
  }

  /** In a shortest plan, every step gains a fact that the goal or a later step needs. */
  #postRelevance(step: number, now: Domain, next: Domain): void {
    const { needing, making } = this.#tables;
    const [before, actions] = [this.literals[step], this.actions[step]];
    const [useful, wanted] = [actions.bits.slice(), now.bits.slice()];
    this.store.post([before, actions, next], () => {
      useful.fill(0);
      for (const fact of members(next.bits)) if (has(before.bits, 2 * fact + 1)) unite(useful, making[2 * fact]);
      this.store.keep(actions, useful);
      wanted.set(next.bits);
      for (let fact = 0; fact < this.#model.factCount; fact++) {
        if (!has(wanted, fact) && meet(actions.bits, needing[2 * fact])) include(wanted, fact);
      }
      this.store.keep(now, wanted);
    });
  }
}
