// Finds the arguments with which one action's conditions can hold: a join that always takes the shortest list next.
import type { Atom } from "../task.ts";
import type { Fact, Facts, Relation } from "./facts.ts";
import { type ActionSchema, EQUALS } from "./syntax.ts";

export interface JoinContext {
  facts: Facts;
  objectsOf(types: readonly string[]): ReadonlySet<string>;
  /** Whether some action adds or deletes atoms of this predicate. */
  isFluent(predicate: string): boolean;
  /** Called for each combination tried, and throws when there have been too many. */
  spend(schema: ActionSchema): void;
  found(join: Join, args: readonly string[]): void;
}

const UNBOUND = "";

export class Join {
  readonly schema: ActionSchema;
  /** The conditions that are looked up among the reached facts. */
  readonly needs: readonly Atom[];
  readonly #context: JoinContext;
  readonly #relations: Relation[];
  readonly #slots: Map<string, number>;
  readonly #ranges: ReadonlySet<string>[];
  readonly #equal: Atom[];
  readonly #forbidden: Atom[];
  readonly #binding: string[];
  readonly #matched: boolean[];
  #newest: Fact | undefined;
  #newestAt = 0;

  constructor(schema: ActionSchema, context: JoinContext) {
    this.schema = schema;
    this.#context = context;
    // A durative action may itself supply, at its start, what it needs later.
    const later = schema.end?.needs.filter((need) => !schema.adds.some((add) => add.predicate === need.predicate));
    const needs = [...schema.needs, ...(later ?? [])];
    this.needs = needs.filter((atom) => atom.predicate !== EQUALS);
    this.#equal = needs.filter((atom) => atom.predicate === EQUALS);
    this.#forbidden = [...schema.forbids, ...(schema.end?.forbids ?? [])].filter(
      (atom) => !context.isFluent(atom.predicate),
    );
    this.#relations = this.needs.map((atom) => context.facts.of(atom.predicate));
    this.#slots = new Map(schema.parameters.map((parameter, slot) => [parameter.name, slot]));
    this.#ranges = schema.parameters.map((parameter) => context.objectsOf(parameter.types));
    this.#binding = schema.parameters.map(() => UNBOUND);
    this.#matched = this.needs.map(() => false);
  }

  /** The atom's arguments, with the action's arguments in place of its variables. */
  bind(atom: Atom, args: readonly string[] = this.#binding): string[] {
    return atom.args.map((word) => args[this.#slots.get(word) ?? args.length] ?? word);
  }

  /** For an action with nothing to look up. */
  findAll(): void {
    this.#extend();
  }

  /** Finds the matches that the fact just indexed completes, as the condition at this position. */
  findWith(fact: Fact, position: number): void {
    this.#newest = fact;
    this.#newestAt = position;
    this.#match(position, fact);
  }

  #match(position: number, fact: Fact): void {
    this.#context.spend(this.schema);
    // A match that has the newest fact in several places belongs to the first of them, so each is found once.
    if (fact === this.#newest && position < this.#newestAt) return;
    const bound: number[] = [];
    const fits = this.needs[position].args.every((word, i) => {
      const slot = this.#slots.get(word);
      if (slot === undefined) return word === fact.args[i];
      if (this.#binding[slot] !== UNBOUND) return this.#binding[slot] === fact.args[i];
      bound.push(slot);
      this.#binding[slot] = fact.args[i];
      return this.#ranges[slot].has(fact.args[i]);
    });
    this.#matched[position] = true;
    if (fits) this.#extend();
    this.#matched[position] = false;
    for (const slot of bound) this.#binding[slot] = UNBOUND;
  }

  #extend(): void {
    if (this.#equal.some((atom) => this.#truth(atom) === false)) return;
    if (this.#forbidden.some((atom) => this.#truth(atom) === true)) return;
    let next = -1;
    let shortest: readonly Fact[] | undefined;
    for (let position = 0; position < this.needs.length; position++) {
      if (this.#matched[position]) continue;
      const candidates = this.#relations[position].candidates(this.bind(this.needs[position]));
      if (candidates.length === 0) return;
      if (shortest && shortest.length <= candidates.length) continue;
      next = position;
      shortest = candidates;
    }
    if (shortest) for (const fact of shortest) this.#match(next, fact);
    else this.#bindTheRest();
  }

  /** A parameter that no condition mentions takes every object of its type. */
  #bindTheRest(): void {
    const slot = this.#binding.indexOf(UNBOUND);
    if (slot < 0) {
      this.#context.found(this, [...this.#binding]);
      return;
    }
    for (const object of this.#ranges[slot]) {
      this.#context.spend(this.schema);
      this.#binding[slot] = object;
      this.#extend();
    }
    this.#binding[slot] = UNBOUND;
  }

  /** The value of a static atom, once all its variables are bound. */
  #truth(atom: Atom): boolean | undefined {
    const args = this.bind(atom);
    if (args.includes(UNBOUND)) return undefined;
    if (atom.predicate === EQUALS) return args[0] === args[1];
    return this.#context.facts.of(atom.predicate).find(args)?.initial ?? false;
  }
}
