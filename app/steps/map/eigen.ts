// The small, exact steps of a PCA. They run on the processor in double precision, whatever the backend.

/** A vector that keeps less than this share of its length was, within single precision, a mix of those before it. */
const DEPENDENT = 1e-6;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Orthonormal rows that span what those of `matrix` do (Gram and Schmidt). A row that adds nothing becomes zero. */
export function orthonormalRows(matrix: Float32Array, width: number): Float32Array {
  const values = Float64Array.from(matrix);
  const rows = Array.from({ length: values.length / width }, (_, i) => values.subarray(i * width, (i + 1) * width));
  rows.forEach((row, index) => {
    const before = Math.sqrt(dot(row, row));
    for (const earlier of rows.slice(0, index)) {
      const overlap = dot(row, earlier);
      for (let i = 0; i < width; i++) row[i] -= overlap * earlier[i];
    }
    const length = Math.sqrt(dot(row, row));
    const scale = length > DEPENDENT * before ? 1 / length : 0;
    for (let i = 0; i < width; i++) row[i] *= scale;
  });
  return Float32Array.from(values);
}

function rotate(a: number[], b: number[], cos: number, sin: number): void {
  for (let i = 0; i < a.length; i++) [a[i], b[i]] = [cos * a[i] - sin * b[i], sin * a[i] + cos * b[i]];
}

/** The eigenvalues and unit eigenvectors of a symmetric matrix, largest first (Jacobi's rotations). */
export function symmetricEigen(matrix: number[][]): { value: number; vector: number[] }[] {
  const a = matrix.map((row) => [...row]);
  const vectors = a.map((row, i) => row.map((_, j) => Number(i === j)));
  const negligible = 1e-12 * Math.hypot(...a.flat());
  for (let turned = true; turned;) {
    turned = false;
    for (let p = 0; p < a.length; p++) {
      for (let q = p + 1; q < a.length; q++) {
        if (!(Math.abs(a[p][q]) > negligible)) continue;
        turned = true;
        const angle = Math.atan((2 * a[p][q]) / (a[q][q] - a[p][p])) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        rotate(a[p], a[q], cos, sin);
        for (const row of a) [row[p], row[q]] = [cos * row[p] - sin * row[q], sin * row[p] + cos * row[q]];
        a[p][q] = a[q][p] = 0;
        rotate(vectors[p], vectors[q], cos, sin);
      }
    }
  }
  return vectors.map((vector, i) => ({ value: a[i][i], vector })).sort((x, y) => y.value - x.value);
}
