// The cheapest one-to-one assignment of rows to columns, by the Hungarian method with shortest augmenting paths.

export interface Assignment {
  rowOf: number[];
  /** What it adds to the cheapest total, at least, to pair this row and column. These extras add up. */
  extra(row: number, column: number): number;
}

/** `costs` holds `size` rows, one after the other. */
export function assign(costs: Float64Array, size: number): Assignment {
  const rowPrice = new Float64Array(size);
  const columnPrice = new Float64Array(size + 1);
  // The column after the last is where each new row starts out.
  const rowOf = new Int32Array(size + 1).fill(-1);
  const previous = new Int32Array(size);
  const distance = new Float64Array(size + 1);
  const reached = new Uint8Array(size + 1);
  for (let added = 0; added < size; added++) {
    rowOf[size] = added;
    distance.fill(Infinity)[size] = 0;
    reached.fill(0);
    let column = size;
    while (rowOf[column] >= 0) {
      reached[column] = 1;
      const row = rowOf[column];
      const base = distance[column] - rowPrice[row];
      let nearest = -1;
      for (let other = 0; other < size; other++) {
        if (reached[other]) continue;
        const through = base + costs[row * size + other] - columnPrice[other];
        if (through < distance[other]) {
          distance[other] = through;
          previous[other] = column;
        }
        if (nearest < 0 || distance[other] < distance[nearest]) nearest = other;
      }
      column = nearest;
    }
    for (let other = 0; other <= size; other++) {
      if (!reached[other]) continue;
      rowPrice[rowOf[other]] += distance[column] - distance[other];
      columnPrice[other] -= distance[column] - distance[other];
    }
    for (; column !== size; column = previous[column]) rowOf[column] = rowOf[previous[column]];
  }
  return {
    rowOf: Array.from(rowOf.subarray(0, size)),
    extra: (row, column) => costs[row * size + column] - rowPrice[row] - columnPrice[column],
  };
}
