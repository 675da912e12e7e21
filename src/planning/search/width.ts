// Best-first width search, BFWS(f5) (Lipovetzky and Geffner). It prefers states that show a new fact or pair of facts,
// and so crosses the plateaus where idle machines can move in many ways that bring the goal no nearer.
import { type Bits, bitRows, bitsOf, exclude, has, members, withRoom } from "./bits.ts";
import { RelaxedPlan } from "./ff.ts";
import { Heap } from "./heap.ts";
import type { Context, Ending, Search } from "./search.ts";
import { StateSpace } from "./state-space.ts";

/** With more facts than this, the tables of pairs would fill the memory. */
const MAX_PAIRED_FACTS = 4000;
const NOT_NOVEL = 3;

/** The facts and pairs of facts seen so far in each group of states. */
class Novelty {
  bytes = 0;
  readonly #words: number;
  readonly #rows: number;
  /** A row of partners for each fact, then a row of single facts. */
  readonly #tables = new Map<number, Int32Array>();

  constructor(factCount: number, words: number) {
    this.#words = words;
    this.#rows = factCount <= MAX_PAIRED_FACTS ? factCount : 0;
  }

  /** The size of the smallest new set. Every pair without one of the `fresh` facts must be known already. */
  record(group: number, state: Bits, fresh: readonly number[]): number {
    const words = this.#words;
    let table = this.#tables.get(group);
    if (!table) {
      table = new Int32Array((this.#rows + 1) * words);
      this.#tables.set(group, table);
      this.bytes += table.byteLength;
    }
    let novelty = NOT_NOVEL;
    for (let word = 0; word < words; word++) {
      if ((state[word] & ~table[this.#rows * words + word]) !== 0) novelty = 1;
      table[this.#rows * words + word] |= state[word];
    }
    if (this.#rows === 0) return novelty;
    for (const fact of fresh) {
      for (let word = 0; word < words; word++) {
        for (let unseen = state[word] & ~table[fact * words + word]; unseen !== 0; unseen &= unseen - 1) {
          table[(32 * word + 31 - Math.clz32(unseen & -unseen)) * words + (fact >>> 5)] |= 1 << fact;
          novelty = Math.min(novelty, 2);
        }
        table[fact * words + word] |= state[word];
      }
    }
    return novelty;
  }
}

/** Looks for any plan. States are grouped by their unmet goals, and by their progress along the last relaxed plan. */
export function* widthSearch({ model, best, random, maxBytes }: Context): Search<Ending> {
  const words = model.start.length;
  const relaxed = new RelaxedPlan(
    model,
    model.costs.map(() => 1),
  );
  const novelty = new Novelty(model.factCount, words);
  const space = new StateSpace(words);
  /** Sets of the facts of a relaxed plan that a path has yet to reach. */
  const checklists = new StateSpace(words);
  const open = new Heap();
  const [state, successor, checklist, shorter] = bitRows(4, model.factCount);
  /** For each state, its checklist (-1 where a goal has just been met) and how many facts it has ticked off. */
  let checklistOf = Int32Array.of(-1);
  let tickedOf = Int32Array.of(0);
  const unmet = (bits: Bits): number => model.goal.reduce((count, fact) => count + (has(bits, fact) ? 0 : 1), 0);

  const generate = (id: number, operator: number, goalsBefore: number): void => {
    const known = space.size;
    const next = space.intern(model.apply(state, operator, successor));
    if (next < known) return;
    space.link(next, id, operator, space.cost[id] + 1);
    checklistOf = withRoom(checklistOf, space.size);
    tickedOf = withRoom(tickedOf, space.size);
    const { adds } = model.operators[operator];
    const goalsLeft = unmet(successor);
    const ticks = adds.filter((fact) => has(checklist, fact));
    shorter.set(checklist);
    for (const fact of ticks) exclude(shorter, fact);
    checklistOf[next] = goalsLeft < goalsBefore ? -1 : checklists.intern(shorter);
    tickedOf[next] = goalsLeft < goalsBefore ? 0 : tickedOf[id] + ticks.length;
    const fresh = goalsLeft === goalsBefore && ticks.length === 0 ? adds : members(successor);
    const width = novelty.record(goalsLeft * model.factCount + tickedOf[next], successor, fresh);
    open.push(next, (width * model.factCount + goalsLeft) * model.factCount - tickedOf[next], space.cost[next]);
  };

  space.link(space.intern(model.start), -1, -1, 0);
  open.push(0, 0);
  while (open.size > 0) {
    const id = open.pop();
    const goalsLeft = unmet(space.read(id, state));
    if (goalsLeft === 0) {
      best.offer(space.pathTo(id));
      return "improved";
    }
    const bytes = space.bytes + open.bytes + novelty.bytes + checklists.bytes + 2 * tickedOf.byteLength;
    if (bytes > maxBytes) return "out-of-memory";
    const operators = relaxed.estimate(state) < Infinity ? random.shuffle(model.applicable(state)) : [];
    if (checklistOf[id] >= 0) checklists.read(checklistOf[id], checklist);
    else {
      const facts = model.operators.flatMap(({ adds }, operator) => (relaxed.prefers(operator) ? adds : []));
      checklist.set(bitsOf(facts, model.factCount));
    }
    for (const operator of operators) generate(id, operator, goalsLeft);
    yield 2 * model.size + operators.length * (150 + 10 * words + 4 * model.goal.length);
  }
  return "proved";
}
