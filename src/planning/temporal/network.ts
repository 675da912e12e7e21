// An incremental simple temporal network (Dechter, Meiri and Pearl): a change costs only as much as it moves.
import { type Arc, isTight, link, pullEarlier, pushLater, support, unlink, type Vertex } from "./graph.ts";

/** A moment in time. Numbers are never used twice. */
export type Point = number;

/** Time 0. No point lies before it. */
export const ORIGIN: Point = 0;

/** An accepted constraint, to be handed to `retract`. */
export interface Constraint<Tag> {
  readonly ok: true;
  readonly arcs: readonly Arc<Tag>[];
}

/** A refused constraint. The network is as it was before. */
export interface Clash<Tag> {
  readonly ok: false;
  /** Of the constraints that cannot all hold, in the order of their cycle, the refused one first. */
  readonly tags: Tag[];
  /** By how much they miss. */
  readonly excess: number;
}

/**
 * Always consistent: putting every point at its earliest time meets every constraint.
 *
 * @example
 * const network = new TemporalNetwork<string>();
 * const [primed, coated] = [network.addPoint(), network.addPoint()];
 * network.constrain(ORIGIN, primed, 10, 10, "primer done");
 * network.constrain(primed, coated, 60, 300, "flash-off");
 * network.earliest(coated); // 70
 * network.latest(coated); // 310
 * network.constrain(ORIGIN, coated, 400, Infinity, "hold");
 * // { ok: false, tags: ["hold", "flash-off", "primer done"], excess: 90 }
 * network.drop(primed); // finished; `coated` keeps its window
 */
export class TemporalNetwork<Tag = string> {
  private readonly origin: Vertex<Tag> = { earliest: 0, latest: 0, into: new Set(), out: new Set() };
  private readonly vertices = new Map<Point, Vertex<Tag>>([[ORIGIN, this.origin]]);
  private nextPoint = 1;
  /** Latest times are found when first asked for, and kept up from then until something is loosened. */
  private latestKnown = false;
  /** For each open mark, how to take back what was done since. Without a mark, nothing is remembered. */
  private readonly trails: (() => void)[][] = [];

  /** How many points there are, besides the origin. */
  get size(): number {
    return this.vertices.size - 1;
  }

  addPoint(): Point {
    const point = this.nextPoint++;
    this.vertices.set(point, { earliest: 0, latest: Infinity, into: new Set(), out: new Set() });
    this.remember(() => this.vertices.delete(point));
    return point;
  }

  /** Asks that `min ≤ to − from ≤ max`. Either side may be infinite. */
  constrain(from: Point, to: Point, min: number, max: number, tag: Tag): Constraint<Tag> | Clash<Tag> {
    if (!(min < Infinity && max > -Infinity)) throw new RangeError(`No time lies between ${min} and ${max}.`);
    const arcs: Arc<Tag>[] = [
      { from: this.vertex(from), to: this.vertex(to), lag: min, tag },
      { from: this.vertex(to), to: this.vertex(from), lag: -max, tag },
    ].filter(({ lag }) => lag > -Infinity);
    const mark = this.mark();
    for (const arc of arcs) {
      const cycle = this.insert(arc);
      if (!cycle) continue;
      this.undo(mark);
      const excess = cycle.reduce((sum, { lag }) => sum + lag, 0);
      return { ok: false, tags: [...new Set(cycle.map((member) => member.tag))], excess };
    }
    this.keep(mark);
    return { ok: true, arcs };
  }

  earliest(point: Point): number {
    return this.vertex(point).earliest;
  }

  /** Infinity, if nothing bounds it. */
  latest(point: Point): number {
    if (!this.latestKnown) {
      for (const vertex of this.vertices.values()) vertex.latest = vertex === this.origin ? 0 : Infinity;
      pullEarlier(this.origin);
      this.latestKnown = true;
    }
    return this.vertex(point).latest;
  }

  /** Takes one constraint out, whenever it was added. One that is already gone is ignored. */
  retract({ arcs }: Constraint<Tag>): void {
    const removed = arcs.filter(unlink);
    this.latestKnown = false;
    // Only what hung on the arcs can move: it falls to 0, and is pushed up again by what remains.
    const loose = new Map<Vertex<Tag>, number>();
    const loosen = (arc: Arc<Tag>) => arc.to !== this.origin && isTight(arc) && loose.set(arc.to, arc.to.earliest);
    removed.forEach(loosen);
    for (const vertex of loose.keys()) vertex.out.forEach(loosen);
    for (const vertex of loose.keys()) vertex.earliest = 0;
    const remaining = [...loose.keys()].flatMap((vertex) => [...vertex.into]);
    pushLater(remaining, this.origin);
    this.remember(() => {
      removed.forEach(link);
      for (const [vertex, before] of loose) vertex.earliest = before;
    });
  }

  /**
   * Forgets a finished point, which is taken to have happened at its earliest time: constrain it to its real time
   * first. Its constraints on other points stay, as bounds from the origin, with their tags, and can be retracted.
   */
  drop(point: Point): void {
    if (point === ORIGIN) throw new RangeError("The origin cannot be dropped.");
    const vertex = this.vertex(point);
    for (const arc of new Set([...vertex.into, ...vertex.out])) {
      const { from, to, lag } = arc;
      unlink(arc);
      if (from === vertex) Object.assign(arc, { from: this.origin, lag: arc.lag + vertex.earliest });
      if (to === vertex) Object.assign(arc, { to: this.origin, lag: arc.lag - vertex.earliest });
      if (arc.from !== arc.to) link(arc);
      this.remember(() => {
        unlink(arc);
        link(Object.assign(arc, { from, to, lag }));
      });
    }
    this.vertices.delete(point);
    this.latestKnown = false;
    this.remember(() => this.vertices.set(point, vertex));
  }

  /** Starts to remember changes. Marks nest; close each with `undo` or `keep`, which close the later ones too. */
  mark(): number {
    return this.trails.push([]) - 1;
  }

  /** Takes back everything since the mark: points, constraints, retractions and drops. */
  undo(mark: number): void {
    for (const takeBack of this.close(mark).reverse()) takeBack();
    this.latestKnown = false;
  }

  /** Keeps the changes since the mark. An earlier mark can still undo them. */
  keep(mark: number): void {
    for (const takeBack of this.close(mark)) this.remember(takeBack);
  }

  private close(mark: number): (() => void)[] {
    if (!this.trails[mark]) throw new RangeError(`Mark ${mark} is not open.`);
    return this.trails.splice(mark).flat();
  }

  private remember(takeBack: () => void): void {
    this.trails.at(-1)?.push(takeBack);
  }

  private vertex(point: Point): Vertex<Tag> {
    const vertex = this.vertices.get(point);
    if (!vertex) throw new RangeError(`Point ${point} is not in the network.`);
    return vertex;
  }

  /** Adds the arc, or returns the cycle that it would close. */
  private insert(arc: Arc<Tag>): Arc<Tag>[] | undefined {
    const moves = pushLater([arc], this.origin, arc.from);
    const restore = () => {
      for (const [vertex, { before }] of moves) vertex.earliest = before;
    };
    const end = [arc.from, this.origin].find((vertex) => moves.has(vertex));
    if (end) {
      restore();
      const run: Arc<Tag>[] = [];
      for (let by = moves.get(end)?.by; by && by !== arc; by = moves.get(by.from)?.by) run.push(by);
      return [arc, ...run.reverse(), ...(end === arc.from ? [] : support(arc.from))];
    }
    link(arc);
    if (this.latestKnown && arc.to.latest - arc.lag < arc.from.latest) {
      arc.from.latest = arc.to.latest - arc.lag;
      pullEarlier(arc.from);
    }
    this.remember(() => {
      unlink(arc);
      restore();
    });
    return undefined;
  }
}
