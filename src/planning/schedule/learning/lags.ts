// Propagates time lags, some of which hold only if a yes-or-no variable says so.
import type { Reason, Trail } from "./trail.ts";

/** The guard of a lag that always holds. Any other guard is a side of a variable from 0 to 1, at its highest. */
export const ALWAYS = -1;
const highest = (guard: number): number => 1 - (guard & 1);

/** Side `to` is at least side `from` plus `lag`. */
interface Edge {
  readonly index: number;
  readonly from: number;
  readonly to: number;
  readonly lag: number;
  readonly guard: number;
}

export class Lags implements Reason {
  private readonly trail: Trail;
  private readonly edges: Edge[] = [];
  /** By side: the edges that start from it or are guarded by it. */
  private readonly woken: Edge[][];

  constructor(trail: Trail) {
    this.trail = trail;
    this.woken = Array.from(trail.bounds, () => []);
  }

  /** Between two variables. */
  add(first: number, second: number, lag: number, guard: number): void {
    this.addEdge(2 * first, 2 * second, lag, guard);
    this.addEdge(2 * second + 1, 2 * first + 1, lag, guard);
  }

  propagate(side: number): boolean {
    const { trail } = this;
    const { bounds } = trail;
    for (const edge of this.woken[side]) {
      const { from, to, guard } = edge;
      const value = bounds[from] + edge.lag;
      if (value <= bounds[to]) continue;
      if (guard === ALWAYS || bounds[guard] === highest(guard)) {
        if (this.closesCycle(edge) || !trail.raise(to, value, this, edge.index, trail.latest[from])) return false;
      } else if (value + bounds[to ^ 1] > 0)
        trail.raise(guard ^ 1, highest(guard ^ 1), this, edge.index, bounds[to ^ 1]);
    }
    return true;
  }

  explain(event: number, value: number, literals: number[]): void {
    const { side, a, b } = this.trail;
    const { from, to, lag, guard } = this.edges[a[event]];
    if (side[event] !== to) literals.push(to ^ 1, b[event], from, 1 - lag - b[event]);
    else if (guard === ALWAYS) literals.push(from, value - lag);
    else literals.push(from, value - lag, guard, highest(guard));
  }

  private addEdge(from: number, to: number, lag: number, guard: number): void {
    const edge = { index: this.edges.length, from, to, lag, guard };
    this.edges.push(edge);
    this.woken[from].push(edge);
    if (guard !== ALWAYS) this.woken[guard].push(edge);
  }

  /** A bound that pushes itself would creep up to the horizon. The guards on its way are a conflict at any time. */
  private closesCycle(edge: Edge): boolean {
    const { trail } = this;
    const { side, reason, a, b, latest, levelStarts } = trail;
    const first = levelStarts.length > 0 ? levelStarts[levelStarts.length - 1] : 0;
    if (latest[edge.to] < first) return false;
    let end = latest[edge.from];
    while (end >= first && side[end] !== edge.to && reason[end] === this) end = b[end];
    if (end < first || side[end] !== edge.to) return false;
    const guards = [edge.guard];
    for (let event = latest[edge.from]; event !== end; event = b[event]) guards.push(this.edges[a[event]].guard);
    trail.conflict = guards.filter((guard) => guard !== ALWAYS).flatMap((guard) => [guard, highest(guard)]);
    return true;
  }
}
