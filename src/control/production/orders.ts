// The queue of orders. The first is the one in force.
import type { Journal, OrderRow, Standing } from "../journal/rows.ts";
import { Refused } from "./api.ts";

const LONGEST_QUEUE = 1000;
const LARGEST_ORDER = 10_000_000;

export class Orders {
  /** Those that have not ended. A cancelled one stays until its last part has left the cell. */
  readonly open: OrderRow[];
  /** The last to end, whose counts stay on show until another begins. */
  latest: OrderRow | undefined;
  private readonly journal: Journal;
  private readonly now: () => number;
  private lastId: number;

  constructor(journal: Journal, { orders, last }: Standing, now: () => number) {
    this.journal = journal;
    this.now = now;
    this.open = orders;
    this.lastId = last.order;
  }

  add(part: string, count: number): void {
    if (!Number.isInteger(count) || count < 1 || count > LARGEST_ORDER) {
      throw new Refused(`An order is for a whole number of parts, from 1 to ${LARGEST_ORDER}.`);
    }
    if (this.open.length >= LONGEST_QUEUE) throw new Refused(`The queue is full, with ${LONGEST_QUEUE} orders.`);
    const position = (this.open.at(-1)?.position ?? 0) + 1;
    const counts = { count, good: 0, scrapped: 0 };
    const times = { created: this.now(), ended: null, cycle_time: null };
    this.open.push(this.update({ id: ++this.lastId, part, ...counts, state: "queued", position, ...times }));
  }

  get(id: number): OrderRow {
    const order = this.open.find((candidate) => candidate.id === id);
    if (!order) throw new Refused(`Order ${id} is not in the queue.`);
    return order;
  }

  move(id: number, position: number): void {
    const order = this.get(id);
    if (order.state !== "queued") throw new Refused(`Order ${id} has begun, and keeps its place.`);
    const begun = this.open.filter(({ state }) => state !== "queued").length;
    this.open.splice(this.open.indexOf(order), 1);
    this.open.splice(begun + Math.max(0, position), 0, order);
    for (const [place, one] of this.open.entries()) if (one.position !== place) this.update(one, { position: place });
  }

  update(order: OrderRow, change: Partial<OrderRow> = {}): OrderRow {
    this.journal.put("orders", Object.assign(order, change));
    return order;
  }

  /** Ends each order that needs no more parts and has none in the cell. */
  closeFinished(hasParts: (order: OrderRow) => boolean): void {
    for (const order of this.open.filter(({ state, good, count }) => state === "cancelled" || good >= count)) {
      if (hasParts(order)) continue;
      if (order.good + order.scrapped > 0) this.latest = order;
      this.update(order, { state: order.good >= order.count ? "done" : "cancelled", ended: this.now() });
      this.open.splice(this.open.indexOf(order), 1);
    }
  }
}
