// The distance graph under a temporal network: how bounds spread along it, and which arcs account for one.

/** Times that differ by less are the same, so that rounding never makes a clash. */
export const TOLERANCE = 1e-6;

export interface Vertex<Tag> {
  earliest: number;
  latest: number;
  readonly into: Set<Arc<Tag>>;
  readonly out: Set<Arc<Tag>>;
}

/** `to` is at least `lag` after `from`. */
export interface Arc<Tag> {
  from: Vertex<Tag>;
  to: Vertex<Tag>;
  lag: number;
  readonly tag: Tag;
}

export function link<Tag>(arc: Arc<Tag>): void {
  arc.from.out.add(arc);
  arc.to.into.add(arc);
}

/** False if it was not linked. */
export const unlink = <Tag>(arc: Arc<Tag>): boolean => arc.from.out.delete(arc) && arc.to.into.delete(arc);

export const isTight = <Tag>({ from, to, lag }: Arc<Tag>): boolean => from.earliest + lag >= to.earliest - TOLERANCE;

/** What a push did to a vertex: its time before, and the arc that moved it last. */
export type Moves<Tag> = Map<Vertex<Tag>, { before: number; by: Arc<Tag> }>;

/** Raises earliest times from these arcs on. It does not go on from `origin`, and ends once `watched` moves. */
export function pushLater<Tag>(arcs: Iterable<Arc<Tag>>, origin: Vertex<Tag>, watched?: Vertex<Tag>): Moves<Tag> {
  const moves: Moves<Tag> = new Map();
  const queue = new Set<Vertex<Tag>>();
  const relax = (arc: Arc<Tag>) => {
    const time = arc.from.earliest + arc.lag;
    if (time <= arc.to.earliest + TOLERANCE) return;
    moves.set(arc.to, { before: moves.get(arc.to)?.before ?? arc.to.earliest, by: arc });
    arc.to.earliest = time;
    if (arc.to !== origin) queue.add(arc.to);
  };
  for (const arc of arcs) relax(arc);
  for (const vertex of queue) {
    if (watched && moves.has(watched)) break;
    queue.delete(vertex);
    for (const arc of vertex.out) relax(arc);
  }
  return moves;
}

/** Lowers the latest times of all that leads to `start`. */
export function pullEarlier<Tag>(start: Vertex<Tag>): void {
  const queue = new Set([start]);
  for (const vertex of queue) {
    queue.delete(vertex);
    for (const { from, lag } of vertex.into) {
      if (vertex.latest - lag >= from.latest - TOLERANCE) continue;
      from.latest = vertex.latest - lag;
      queue.add(from);
    }
  }
}

/** A shortest run of arcs, from time 0 on, that keeps `vertex` from being earlier. */
export function support<Tag>(vertex: Vertex<Tag>): Arc<Tag>[] {
  const onward = new Map<Vertex<Tag>, Arc<Tag> | undefined>([[vertex, undefined]]);
  const run: Arc<Tag>[] = [];
  for (const reached of onward.keys()) {
    if (reached.earliest <= TOLERANCE) {
      for (let arc = onward.get(reached); arc; arc = onward.get(arc.to)) run.push(arc);
      break;
    }
    for (const arc of reached.into) if (isTight(arc) && !onward.has(arc.from)) onward.set(arc.from, arc);
  }
  return run;
}
