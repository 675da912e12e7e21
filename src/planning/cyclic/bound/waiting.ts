// The time that a resource must stand idle between two of its steps, because another resource has to get from the one
// to the other. An arm that stays at a machine waits for the job. An emptied station waits while the arm takes the part
// away and brings the next.
import { Heap } from "../../search/heap.ts";
import { edgesBy } from "../structure/routes.ts";
import { shareGroup } from "../structure/shop.ts";
import type { Arc, Lane, Scope } from "./lanes.ts";

/** Arcs at one node that look alike to every other lane. */
export interface Bundle {
  /** Indices into the lane's arcs. */
  arcs: number[];
  /** For each other lane that they are steps of, the nodes of it that they may end at, or start from. */
  elsewhere: Map<Lane, number[]>;
}

export class Waiting {
  private readonly scope: Scope;
  private readonly outgoing: Map<Lane, Arc[][]>;
  /** For each deed, the lanes in which it is exclusive, with its arcs there. */
  private readonly appearances: Map<Lane, Arc[]>[];

  constructor(scope: Scope, lanes: readonly Lane[]) {
    this.scope = scope;
    this.outgoing = new Map(lanes.map((lane) => [lane, edgesBy("from", lane.arcs, lane.nodes.length)]));
    this.appearances = scope.deeds.map(() => new Map());
    for (const lane of lanes) {
      for (const arc of lane.arcs) {
        const known = this.appearances[arc.deed];
        if (arc.exclusive) (known.get(lane) ?? known.set(lane, []).get(lane))?.push(arc);
      }
    }
  }

  /** Steps with no product in them have little to wait for, and all go in one bundle. */
  bundles(lane: Lane, arcs: readonly number[], end: "from" | "to"): Bundle[] {
    const bundles = new Map<number, Bundle>();
    for (const index of arcs) {
      const { deed, exclusive } = lane.arcs[index];
      const key = exclusive && this.scope.deeds[deed].edge ? deed : -1;
      const others = key < 0 ? [] : [...this.appearances[deed]].filter(([other]) => other !== lane);
      const elsewhere = new Map(others.map(([other, there]) => [other, there.map((arc) => arc[end])]));
      const bundle = bundles.get(key) ?? { arcs: [], elsewhere };
      bundles.set(key, bundle);
      bundle.arcs.push(index);
    }
    return [...bundles.values()];
  }

  /** The least idle time at `node` between each of `before` and each of `after`. Infinity if that cannot come next. */
  gaps(lane: Lane, node: number, before: readonly Bundle[], after: readonly Bundle[]): number[][] {
    const { shop, deeds } = this.scope;
    const held = lane.nodes[node];
    const verdicts: boolean[] = [];
    const isRival = (one: number): boolean =>
      held.some((other) => one === (other ^ 1) || (one !== other && shareGroup(shop, one, other)));
    const isBarred = (deed: number): boolean => {
      const { action } = deeds[deed];
      verdicts[action] ??= shop.exchanges[action].requires.some(isRival);
      return verdicts[action] || lane.deeds.has(deed);
    };
    return before.map((one) => this.gapsAfter(one, after, isBarred));
  }

  private gapsAfter(before: Bundle, after: readonly Bundle[], isBarred: (deed: number) => boolean): number[] {
    const gaps = after.map(() => 0);
    for (const [other, starts] of before.elsewhere) {
      if (!after.some(({ elsewhere }) => elsewhere.has(other))) continue;
      const times = this.travel(other, starts, isBarred);
      after.forEach(({ elsewhere }, i) => {
        const ends = elsewhere.get(other);
        if (ends) gaps[i] = Math.max(gaps[i], Math.min(...ends.map((end) => times[end])));
      });
    }
    return gaps;
  }

  /** The least time to each node of `lane`, without the deeds that cannot happen while the waiting lane stands still. */
  private travel(lane: Lane, starts: readonly number[], isBarred: (deed: number) => boolean): Float64Array {
    const { shop, deeds } = this.scope;
    const times = new Float64Array(lane.nodes.length).fill(Infinity);
    const settled = new Uint8Array(lane.nodes.length);
    const open = new Heap();
    for (const start of starts) {
      times[start] = 0;
      open.push(start, 0);
    }
    while (open.size > 0) {
      const at = open.pop();
      if (settled[at]) continue;
      settled[at] = 1;
      for (const { to, deed, exclusive } of this.outgoing.get(lane)?.[at] ?? []) {
        const { action } = deeds[deed];
        const time = times[at] + (exclusive ? shop.ticks[action] : 0);
        if (time >= times[to] || isBarred(deed)) continue;
        times[to] = time;
        open.push(to, time);
      }
    }
    return times;
  }
}
