// A timed event graph. Its period is its maximum cycle ratio: the most time round any circuit, per lap that the circuit
// spans. Bellman-Ford passes look for a circuit that beats the period so far, and raise the period to it.
import { withRoom } from "../search/bits.ts";

const EPSILON = 1e-6;

/** Nodes are added in an order that respects every wait within a lap. Nothing is allocated once it has grown. */
export class EventGraph {
  size = 0;
  durations = new Float64Array(0);
  /** Each node's start, after `period`, `settle` or `longestPath`. */
  times = new Float64Array(0);
  /** Pairs: a node, and a later node of the same lap that waits for it. In the order of the second. */
  private waits = new Int32Array(0);
  private waitCount = 0;
  /** Triples: a node, a node that waits for it, and how many laps later. */
  private wraps = new Int32Array(0);
  private wrapCount = 0;
  /** What sets each node's time: an earlier node, or -1 for nothing, or -2 less the offset of a wrap. */
  private causes = new Int32Array(0);
  /** Where the chain of causes within the lap begins. */
  private roots = new Int32Array(0);
  private marks = new Int32Array(0);
  /** The nodes of the circuit that sets the period, latest first. */
  readonly circuit: number[] = [];
  /** Waits looked at, ever. */
  work = 0;

  /** Empties it, and makes room for this many nodes. */
  reset(nodes: number): void {
    this.size = this.waitCount = this.wrapCount = 0;
    if (nodes <= this.durations.length) return;
    this.durations = withRoom(this.durations, nodes);
    this.times = withRoom(this.times, nodes);
    this.causes = withRoom(this.causes, nodes);
    this.roots = withRoom(this.roots, nodes);
    this.marks = withRoom(this.marks, nodes);
  }

  addNode(duration: number): number {
    this.durations[this.size] = duration;
    this.marks[this.size] = -1;
    return this.size++;
  }

  /** The newest node waits for an earlier one. */
  waitFor(node: number): void {
    if (this.marks[node] === this.size) return;
    this.marks[node] = this.size;
    if (this.waitCount + 2 > this.waits.length) this.waits = withRoom(this.waits, this.waitCount + 2);
    this.waits[this.waitCount++] = node;
    this.waits[this.waitCount++] = this.size - 1;
  }

  wrap(from: number, to: number, laps: number): void {
    if (this.wrapCount + 3 > this.wraps.length) this.wraps = withRoom(this.wraps, this.wrapCount + 3);
    this.wraps[this.wrapCount++] = from;
    this.wraps[this.wrapCount++] = to;
    this.wraps[this.wrapCount++] = laps;
  }

  /** Those within a lap come first, in the order of their nodes. */
  eachWait(visit: (from: number, to: number, laps: number) => void): void {
    const { waits, wraps } = this;
    for (let i = 0; i < this.waitCount; i += 2) visit(waits[i], waits[i + 1], 0);
    for (let i = 0; i < this.wrapCount; i += 3) visit(wraps[i], wraps[i + 1], wraps[i + 2]);
  }

  /** At least `least`. Stops as soon as it is known to be above `limit`. */
  period(least: number, limit: number): number {
    this.begin(0);
    this.circuit.length = 0;
    let period = least;
    this.forwards();
    while (period <= limit && this.acrossLaps(period)) {
      this.forwards();
      period = this.worstCircuit(period);
    }
    return period;
  }

  /** Sets the times of the steady state: as early as the critical circuit allows. */
  settle(period: number): void {
    for (const floor of this.circuit.length > 0 ? [-Infinity, 0] : [0]) {
      this.begin(floor);
      this.times[this.circuit[0] ?? 0] = 0;
      do this.forwards();
      while (this.acrossLaps(period));
      if (!this.times.subarray(0, this.size).includes(-Infinity)) return;
    }
  }

  /** The time that one lap takes on its own. Its critical path is left in `circuit`. */
  longestPath(): number {
    const { times, durations, causes, circuit } = this;
    this.begin(0);
    this.forwards();
    let last = -1;
    let end = 0;
    for (let node = 0; node < this.size; node++) {
      if (times[node] + durations[node] < end) continue;
      end = times[node] + durations[node];
      last = node;
    }
    circuit.length = 0;
    for (let node = last; node >= 0; node = causes[node]) circuit.push(node);
    return end;
  }

  private begin(time: number): void {
    for (let node = 0; node < this.size; node++) {
      this.times[node] = time;
      this.causes[node] = -1;
      this.roots[node] = node;
    }
  }

  private forwards(): void {
    const { waits, waitCount, times, durations, causes, roots } = this;
    this.work += waitCount;
    for (let i = 0; i < waitCount; i += 2) {
      const from = waits[i];
      const to = waits[i + 1];
      const time = times[from] + durations[from];
      if (time <= times[to]) continue;
      times[to] = time;
      causes[to] = from;
      roots[to] = roots[from];
    }
  }

  private acrossLaps(period: number): boolean {
    const { wraps, wrapCount, times, durations, causes, roots } = this;
    const slack = EPSILON + period * 1e-12;
    let changed = false;
    for (let i = 0; i < wrapCount; i += 3) {
      const to = wraps[i + 1];
      const time = times[wraps[i]] + durations[wraps[i]] - period * wraps[i + 2];
      if (time <= times[to] + slack) continue;
      times[to] = time;
      causes[to] = -2 - i;
      roots[to] = to;
      changed = true;
    }
    return changed;
  }

  /** Follows causes from lap to lap, by way of the roots, until they come round. */
  private worstCircuit(period: number): number {
    const { wraps, wrapCount, causes, roots, marks } = this;
    for (let i = 0; i < wrapCount; i += 3) marks[wraps[i + 1]] = -1;
    let worst = period;
    for (let i = 0; i < wrapCount; i += 3) {
      let node = wraps[i + 1];
      while (causes[node] < -1 && marks[node] < 0) {
        marks[node] = i;
        node = roots[wraps[-2 - causes[node]]];
      }
      if (causes[node] < -1 && marks[node] === i) worst = this.measure(node, worst);
    }
    return worst;
  }

  /** The ratio of the circuit through `first`, which becomes the critical one, if that is above `worst`. */
  private measure(first: number, worst: number): number {
    const { wraps, causes, durations, circuit } = this;
    const before = circuit.length;
    let time = 0;
    let laps = 0;
    let node = first;
    do {
      circuit.push(node);
      time += durations[node];
      const cause = causes[node];
      if (cause < -1) laps += wraps[-cause];
      node = cause < -1 ? wraps[-2 - cause] : cause;
    } while (node !== first && node >= 0 && circuit.length - before <= this.size);
    if (node !== first || time / laps <= worst) {
      circuit.length = before;
      return worst;
    }
    circuit.copyWithin(0, before).length -= before;
    return time / laps;
  }
}
