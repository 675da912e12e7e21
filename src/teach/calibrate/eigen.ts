// Eigenvalues and eigenvectors of a small symmetric matrix, by Jacobi's rotations.

const SWEEPS = 30;

/** Least value first. */
export function eigen(matrix: readonly number[][]): { value: number; vector: number[] }[] {
  const a = matrix.map((row) => [...row]);
  const vectors = a.map((row, i) => row.map((_, j): number => (i === j ? 1 : 0)));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let p = 0; p < a.length; p++) {
      for (let q = p + 1; q < a.length; q++) {
        if (a[p][q] === 0) continue;
        const angle = Math.atan((2 * a[p][q]) / (a[q][q] - a[p][p])) / 2;
        const [c, s] = [Math.cos(angle), Math.sin(angle)];
        for (const row of a) [row[p], row[q]] = [c * row[p] - s * row[q], s * row[p] + c * row[q]];
        for (const rows of [a, vectors]) {
          const [one, other] = [rows[p], rows[q]];
          rows[p] = one.map((value, k) => c * value - s * other[k]);
          rows[q] = one.map((value, k) => s * value + c * other[k]);
        }
      }
    }
  }
  return vectors.map((vector, i) => ({ value: a[i][i], vector })).sort((x, y) => x.value - y.value);
}

/** The sum of a·bᵀ over pairs of three-vectors. */
export function outerSum(as: readonly number[][], bs: readonly number[][]): number[][] {
  return [0, 1, 2].map((i) => [0, 1, 2].map((j) => as.reduce((sum, a, k) => sum + a[i] * bs[k][j], 0)));
}

export function meanOf(points: readonly number[][]): number[] {
  return points[0].map((_, i) => points.reduce((sum, point) => sum + point[i], 0) / points.length);
}

export function centred(points: readonly number[][]): number[][] {
  const mean = meanOf(points);
  return points.map((point) => point.map((value, i) => value - mean[i]));
}

/** The root mean square error of one touch. Fitting `unknowns` numbers hides a part of it, which is put back. */
export function residualOf(errors: readonly number[], unknowns: number): number {
  return Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / (errors.length - unknowns / 3));
}
