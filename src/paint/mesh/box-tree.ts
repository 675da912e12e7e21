// A bounding-volume hierarchy in flat arrays, for triangles and for points. Tuning and the film put millions of
// queries to it, so its users walk the arrays themselves.
import type { Vec3 } from "../../model/geometry.ts";

export class BoxTree {
  /** Six numbers a node: the centre, then the half-sizes. */
  readonly boxes: Float64Array;
  /** A node holds `items` from `first` up to `end`. Its first child follows it; `skip` is the node after its subtree. */
  readonly first: Int32Array;
  readonly end: Int32Array;
  readonly skip: Int32Array;
  readonly items: Int32Array;
  size = 0;

  /** Each item is `corners` points in a row of `coordinates`. */
  constructor(coordinates: Float64Array, corners: number, leafSize: number) {
    const count = coordinates.length / (3 * corners);
    this.boxes = new Float64Array(12 * count);
    [this.first, this.end, this.skip] = [0, 0, 0].map(() => new Int32Array(2 * count));
    this.items = new Int32Array(count).map((_, i) => i);
    const centres = new Float64Array(3 * count);
    for (let i = 0; i < coordinates.length; i++) {
      centres[3 * Math.floor(i / (3 * corners)) + (i % 3)] += coordinates[i] / corners;
    }
    const build = (first: number, end: number): void => {
      const node = this.size++;
      [this.first[node], this.end[node]] = [first, end];
      if (end - first > leafSize) {
        const middle = this.partition(centres, first, end);
        build(first, middle);
        build(middle, end);
      }
      this.skip[node] = this.size;
      for (let axis = 0; axis < 3; axis++) this.enclose(node, axis, coordinates, corners);
    };
    if (count > 0) build(0, count);
  }

  /** Offers each item whose leaf comes within `radius` of a point, until `visit` answers true. */
  someNear([x, y, z]: Vec3, radius: number, visit: (item: number) => boolean): boolean {
    const { boxes, skip, items } = this;
    for (let node = 0; node < this.size; ) {
      const dx = Math.max(0, Math.abs(boxes[6 * node] - x) - boxes[6 * node + 3]);
      const dy = Math.max(0, Math.abs(boxes[6 * node + 1] - y) - boxes[6 * node + 4]);
      const dz = Math.max(0, Math.abs(boxes[6 * node + 2] - z) - boxes[6 * node + 5]);
      const near = dx * dx + dy * dy + dz * dz <= radius * radius;
      if (near && skip[node] === node + 1) {
        for (let i = this.first[node]; i < this.end[node]; i++) if (visit(items[i])) return true;
      }
      node = near ? node + 1 : skip[node];
    }
    return false;
  }

  private enclose(node: number, axis: number, coordinates: Float64Array, corners: number): void {
    const { boxes, skip } = this;
    let [low, high] = [Infinity, -Infinity];
    const include = (centre: number, half: number): void => {
      low = Math.min(low, centre - half);
      high = Math.max(high, centre + half);
    };
    for (let child = node + 1; child < skip[node]; child = skip[child]) {
      include(boxes[6 * child + axis], boxes[6 * child + 3 + axis]);
    }
    for (let i = this.first[node]; skip[node] === node + 1 && i < this.end[node]; i++) {
      for (let k = 0; k < corners; k++) include(coordinates[3 * (corners * this.items[i] + k) + axis], 1e-9);
    }
    boxes[6 * node + axis] = (low + high) / 2;
    boxes[6 * node + 3 + axis] = (high - low) / 2;
  }

  /** Splits at the mean of the centres, on the axis where they vary most. */
  private partition(centres: Float64Array, first: number, end: number): number {
    const { items } = this;
    let [axis, split, widest] = [0, 0, -1];
    for (let k = 0; k < 3; k++) {
      let total = 0;
      let squares = 0;
      for (let i = first; i < end; i++) {
        total += centres[3 * items[i] + k];
        squares += centres[3 * items[i] + k] ** 2;
      }
      const spread = squares - total ** 2 / (end - first);
      if (spread > widest) [axis, split, widest] = [k, total / (end - first), spread];
    }
    let middle = first;
    for (let i = first; i < end; i++) {
      const item = items[i];
      if (centres[3 * item + axis] >= split) continue;
      items[i] = items[middle];
      items[middle++] = item;
    }
    return middle > first && middle < end ? middle : (first + end) >> 1;
  }
}
