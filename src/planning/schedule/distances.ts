// The least time from the start of each activity to the start of each other: what the searches ask all the time.
import { Heap } from "../search/heap.ts";
import type { Arc } from "./problem.ts";

export class Distances {
  readonly size: number;
  private readonly table: Float64Array;

  private constructor(size: number, table: Float64Array) {
    this.size = size;
    this.table = table;
  }

  /** By Johnson's method. `times` has one time for each node, and meets every arc. */
  static of(arcs: readonly Arc[], times: readonly number[]): Distances {
    const size = times.length;
    const table = new Float64Array(size * size).fill(-Infinity);
    const out = times.map((): Arc[] => []);
    for (const arc of arcs) out[arc.from].push(arc);
    const heap = new Heap();
    for (let source = 0; source < size; source++) {
      const row = table.subarray(source * size, (source + 1) * size);
      row[source] = 0;
      heap.push(source, times[source]);
      while (heap.size > 0) {
        const { top: node, topKey } = heap;
        heap.pop();
        if (topKey > times[node] - row[node]) continue;
        for (const { to, lag } of out[node]) {
          if (row[node] + lag <= row[to]) continue;
          row[to] = row[node] + lag;
          heap.push(to, times[to] - row[to]);
        }
      }
    }
    return new Distances(size, table);
  }

  copy(): Distances {
    return new Distances(this.size, this.table.slice());
  }

  /** −Infinity, if `to` may be any time before `from`. */
  least(from: number, to: number): number {
    return this.table[from * this.size + to];
  }

  allows(from: number, to: number, lag: number): boolean {
    return this.least(to, from) + lag <= 0;
  }

  /** Adds an arc that `allows` accepts. */
  post(from: number, to: number, lag: number): void {
    const { size, table } = this;
    const moved: number[] = [];
    for (let node = 0; node < size; node++)
      if (lag + table[to * size + node] > table[from * size + node]) moved.push(node);
    for (let row = 0; row < table.length; row += size) {
      const through = table[row + from] + lag;
      if (through <= table[row + to]) continue;
      for (const node of moved) table[row + node] = Math.max(table[row + node], through + table[to * size + node]);
    }
  }
}
