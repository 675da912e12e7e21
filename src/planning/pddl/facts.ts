// The grounder's tables: every atom met so far, and an index over those that can become true.
import type { Atom } from "../task.ts";

export interface Fact extends Atom {
  initial: boolean;
  /** Can become true if deletes are ignored. */
  reached: boolean;
  /** Is in the index. Facts enter it one at a time. */
  indexed: boolean;
  /** Some action adds or deletes it. */
  changed: boolean;
  /** Its number in the task, or -1. */
  id: number;
}

const NONE: readonly Fact[] = [];

/** The facts of one predicate. */
export class Relation {
  readonly #predicate: string;
  readonly #byArgs = new Map<string, Fact>();
  readonly #indexed: Fact[] = [];
  readonly #byPosition: Map<string, Fact[]>[] = [];

  constructor(predicate: string) {
    this.#predicate = predicate;
  }

  find(args: readonly string[]): Fact | undefined {
    return this.#byArgs.get(args.join(" "));
  }

  intern(args: readonly string[]): Fact {
    const key = args.join(" ");
    let fact = this.#byArgs.get(key);
    if (!fact) {
      fact = {
        predicate: this.#predicate,
        args,
        initial: false,
        reached: false,
        indexed: false,
        changed: false,
        id: -1,
      };
      this.#byArgs.set(key, fact);
    }
    return fact;
  }

  index(fact: Fact): void {
    fact.indexed = true;
    this.#indexed.push(fact);
    fact.args.forEach((object, position) => {
      this.#byPosition[position] ??= new Map();
      const same = this.#byPosition[position].get(object);
      if (same) same.push(fact);
      else this.#byPosition[position].set(object, [fact]);
    });
  }

  /** A short list that holds every indexed fact with these arguments, where "" stands for any. */
  candidates(args: readonly string[]): readonly Fact[] {
    let shortest: readonly Fact[] = this.#indexed;
    for (let position = 0; position < args.length && shortest.length > 0; position++) {
      if (args[position] === "") continue;
      const same = this.#byPosition[position].get(args[position]) ?? NONE;
      if (same.length < shortest.length) shortest = same;
    }
    if (shortest.length <= 1 || args.includes("")) return shortest;
    const fact = this.find(args);
    return fact?.indexed ? [fact] : NONE;
  }
}

export class Facts {
  readonly #relations = new Map<string, Relation>();

  of(predicate: string): Relation {
    let relation = this.#relations.get(predicate);
    if (!relation) {
      relation = new Relation(predicate);
      this.#relations.set(predicate, relation);
    }
    return relation;
  }

  intern(atom: Atom): Fact {
    return this.of(atom.predicate).intern(atom.args);
  }
}
