// A partial plan as an incremental constraint problem: each new step or causal link brings its variables and constraints.
import type { Model } from "../../search/model.ts";
import { areMutex } from "../../search/mutexes.ts";
import { ALWAYS } from "../../search/strips.ts";
import { Store } from "../core/store.ts";
import { Moment, postPrecedence, postThreat, postUniqueTime } from "./ordering.ts";
import type { States, Surroundings } from "./states.ts";

export interface Step {
  /** -1 for the start and the goal. */
  operator: number;
  adds: readonly number[];
  moment: Moment;
  world: Surroundings | undefined;
}

export interface OpenGoal {
  fact: number;
  consumer: Step;
}

interface Link extends OpenGoal {
  producer: Step;
}

export class PartialPlan {
  readonly store = new Store();
  /** The start, the goal, and then the others as they were added. */
  readonly steps: Step[] = [];
  /** Replaced and never changed, so that a checkpoint can keep it. */
  open: readonly OpenGoal[] = [];
  readonly #moments: Moment[] = [];
  readonly #links: Link[] = [];
  readonly #model: Model;
  readonly #slots: number;
  readonly #states: States | undefined;

  /** For a plan of exactly `length` steps. */
  constructor(model: Model, length: number, states: States | undefined) {
    this.#model = model;
    this.#slots = length + 2;
    this.#states = states;
    const [first, last] = states?.ends() ?? [];
    const start = this.#place(-1, [], model.init, first);
    const goal = this.#place(-1, model.goal, [], last);
    this.store.keepBetween(start.moment.time, 0, 0);
    this.store.keepBetween(goal.moment.time, length + 1, length + 1);
  }

  /** How many more steps fit. */
  get room(): number {
    return this.#slots - this.steps.length;
  }

  /** Returns the way back to the plan as it is now. */
  checkpoint(): () => void {
    const { open } = this;
    const [mark, steps, links] = [this.store.mark, this.steps.length, this.#links.length];
    return () => {
      this.store.undo(mark);
      this.steps.length = steps;
      this.#moments.length = steps;
      this.#links.length = links;
      this.open = open;
    };
  }

  addStep(operator: number): Step {
    const { needs, adds } = this.#model.operators[operator];
    const step = this.#place(operator, needs, adds, this.#states?.surround(this.store, operator));
    postPrecedence(this.store, this.steps[0].moment, step.moment);
    postPrecedence(this.store, step.moment, this.steps[1].moment);
    for (const link of this.#links) this.#protect(link, step);
    return step;
  }

  addLink(producer: Step, goal: OpenGoal): void {
    const link = { ...goal, producer };
    this.open = this.open.filter((other) => other !== goal);
    this.#links.push(link);
    postPrecedence(this.store, producer.moment, goal.consumer.moment);
    for (const step of this.steps) this.#protect(link, step);
  }

  #place(operator: number, needs: readonly number[], adds: readonly number[], world?: Surroundings): Step {
    const { store } = this;
    const moment = new Moment(this.steps.length, this.#slots);
    for (const other of this.steps) {
      if (!world || !other.world) continue;
      this.#states?.postSequencing(store, other.moment, other.world.after, moment, world.before);
      this.#states?.postSequencing(store, moment, world.after, other.moment, other.world.before);
    }
    const step = { operator, adds, moment, world };
    this.steps.push(step);
    this.#moments.push(moment);
    postUniqueTime(store, this.#moments);
    this.open = this.open.concat(needs.filter((fact) => fact !== ALWAYS).map((fact) => ({ fact, consumer: step })));
    return step;
  }

  /** Another producer counts as a threat too, so that no plan is met twice with different links. */
  #protect({ producer, fact, consumer }: Link, step: Step): void {
    if (step.operator < 0 || step === producer || step === consumer) return;
    const { compatible, operators } = this.#model;
    const { needs, adds, deletes } = operators[step.operator];
    const excludes = (other: number): boolean => compatible !== undefined && areMutex(compatible, fact, other);
    if (deletes.includes(fact) || adds.includes(fact) || needs.some(excludes) || adds.some(excludes))
      postThreat(this.store, step.moment, producer.moment, consumer.moment);
  }
}
