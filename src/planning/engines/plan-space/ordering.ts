// The constraints on when the steps of a partial plan happen: precedence, threats and unique times.
import { has } from "../../search/bits.ts";
import { everything, greatest, isSingle, least, sizeOf } from "../core/sets.ts";
import { Domain, type Store } from "../core/store.ts";

/** Bounds on times alone do not show that one step is before another, so the order is kept beside them. */
export class Moment {
  readonly index: number;
  readonly time: Domain;
  /** The steps, present or yet to come, that it may be before, and after. Both hold its own index. */
  readonly mayLead: Domain;
  readonly mayTrail: Domain;
  readonly domains: Domain[];
  /** The number of times, and of steps: the plan's length, with the start and the goal. */
  readonly slots: number;

  constructor(index: number, slots: number) {
    this.index = index;
    this.slots = slots;
    this.domains = [0, 1, 2].map(() => new Domain(everything(slots)));
    [this.time, this.mayLead, this.mayTrail] = this.domains;
  }

  get earliest(): number {
    return least(this.time.bits);
  }

  get latest(): number {
    return greatest(this.time.bits);
  }

  canPrecede(other: Moment): boolean {
    return has(this.mayLead.bits, other.index) && this.earliest < other.latest;
  }
}

function enforceOrder(store: Store, first: Moment, second: Moment): void {
  const { slots } = first;
  store.keep(second.mayLead, first.mayLead.bits);
  store.remove(second.mayLead, first.index);
  store.keep(first.mayTrail, second.mayTrail.bits);
  store.remove(first.mayTrail, second.index);
  if (!has(second.mayLead.bits, second.index)) store.fail();
  // Every step on either side takes up a time of its own.
  store.keepBetween(second.time, Math.max(first.earliest + 1, slots - sizeOf(second.mayLead.bits)), slots);
  store.keepBetween(first.time, 0, Math.min(second.latest, sizeOf(first.mayTrail.bits)) - 1);
}

export function postPrecedence(store: Store, first: Moment, second: Moment): void {
  const watched = [first.time, first.mayLead, second.time, second.mayTrail];
  store.post(watched, () => enforceOrder(store, first, second));
}

/** The threat comes before the producer or after the consumer. */
export function postThreat(store: Store, threat: Moment, producer: Moment, consumer: Moment): void {
  store.post([...threat.domains, ...producer.domains, ...consumer.domains], () => {
    if (!threat.canPrecede(producer)) enforceOrder(store, consumer, threat);
    else if (!consumer.canPrecede(threat)) enforceOrder(store, threat, producer);
  });
}

/** Extends the all-different constraint over `moments`, a list that only grows at its end, to its last member. */
export function postUniqueTime(store: Store, moments: readonly Moment[]): void {
  const newest = moments[moments.length - 1];
  for (const { time } of moments)
    if (time !== newest.time && isSingle(time.bits)) store.remove(newest.time, least(time.bits));
  store.post([newest.time], () => {
    // If as many steps lie within its span of times as the span has times, the others must keep out (Hall).
    const { earliest, latest } = newest;
    const outside = moments.filter((other) => other.earliest < earliest || other.latest > latest);
    const spare = latest - earliest + 1 - (moments.length - outside.length);
    if (spare < 0) store.fail();
    if (spare !== 0) return;
    for (const other of outside) for (let time = earliest; time <= latest; time++) store.remove(other.time, time);
  });
}
