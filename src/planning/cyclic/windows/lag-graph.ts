// An event graph with windows, which are arcs that point back in time. Bellman-Ford passes look for a circuit that
// gains time. One that spans laps forwards is cured by a longer period; any other is a clash, which no period cures.

const EPSILON = 1e-6;

/** `to` starts at least `lag` after the `from` of `laps` laps before. */
export interface Arc {
  from: number;
  to: number;
  lag: number;
  laps: number;
  /** The window that it stands for, if any. */
  window?: number;
}

export interface Solution {
  period: number;
  /** The earliest starts, none of them below 0. */
  times: Float64Array;
  /** By how much the windows had to be widened in all. */
  overrun: number;
  /** The last circuit to lengthen the period, and the first to widen a window. Latest arc first. */
  circuit?: Arc[];
  clash?: { arcs: Arc[]; excess: number };
}

export class LagGraph {
  /** Quickest if they are roughly in the order of time. */
  readonly arcs: Arc[] = [];
  /** Arcs looked at, ever. */
  work = 0;
  private readonly size: number;

  constructor(size: number) {
    this.size = size;
  }

  wait(from: number, to: number, lag: number, laps: number): void {
    this.arcs.push({ from, to, lag, laps });
  }

  /** `closer`, `laps` laps on, starts at most `reach` after `opener` does. */
  limit(window: number, opener: number, closer: number, reach: number, laps: number): void {
    this.arcs.push({ from: closer, to: opener, lag: -reach, laps: -laps, window });
  }

  /**
   * The least period from `least` up that keeps the windows, or with `fixed`, just that one, which the waits alone must
   * allow. `narrowing` takes something off each window.
   */
  solve(least: number, fixed: boolean, narrowing?: (window: number) => number): Solution {
    const { arcs } = this;
    const lags = arcs.map(({ lag, window }) => (narrowing && window !== undefined ? lag + narrowing(window) : lag));
    const solution: Solution = { period: least, times: new Float64Array(this.size), overrun: 0 };
    for (let found = this.relax(lags, solution); found; found = this.relax(lags, solution)) {
      const circuit = found.map((arc) => arcs[arc]);
      const time = found.reduce((sum, arc) => sum + lags[arc], 0);
      const laps = circuit.reduce((sum, arc) => sum + arc.laps, 0);
      const window = found.find((arc) => arcs[arc].window !== undefined);
      if (window === undefined || (laps > 0 && !fixed)) {
        solution.period = time / laps;
        solution.circuit = circuit;
      } else {
        const excess = time - laps * solution.period;
        lags[window] -= excess;
        solution.overrun += excess;
        solution.clash ??= { arcs: circuit, excess };
      }
    }
    return solution;
  }

  /** Sets the times, or returns a circuit that gains time. */
  private relax(lags: readonly number[], { times, period }: Solution): number[] | undefined {
    const { arcs } = this;
    const causes = new Int32Array(this.size).fill(-1);
    const slack = EPSILON + period * 1e-12;
    times.fill(0);
    for (;;) {
      let changed = false;
      this.work += arcs.length;
      for (let i = 0; i < arcs.length; i++) {
        const { from, to, laps } = arcs[i];
        const time = times[from] + lags[i] - laps * period;
        if (time <= times[to] + slack) continue;
        times[to] = time;
        causes[to] = i;
        changed = true;
      }
      const circuit = changed ? this.circuitIn(causes) : undefined;
      if (circuit || !changed) return circuit;
    }
  }

  private circuitIn(causes: Int32Array): number[] | undefined {
    const { arcs } = this;
    const marks = new Int32Array(this.size).fill(-1);
    for (let first = 0; first < this.size; first++) {
      let node = first;
      for (; causes[node] >= 0 && marks[node] < 0; node = arcs[causes[node]].from) marks[node] = first;
      if (marks[node] !== first) continue;
      const circuit = [causes[node]];
      for (let at = arcs[causes[node]].from; at !== node; at = arcs[causes[at]].from) circuit.push(causes[at]);
      return circuit;
    }
    return undefined;
  }
}
