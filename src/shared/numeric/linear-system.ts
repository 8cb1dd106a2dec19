/** Gaussian elimination with row pivoting, in place: unlike a matrix library's, it allocates nothing when reused. */
export class LinearSystem {
  /** By rows. Fill it, then call `factor`. */
  readonly matrix: Float64Array
  private readonly pivots: Int32Array

  constructor(private readonly size: number) {
    this.matrix = new Float64Array(size * size)
    this.pivots = new Int32Array(size)
  }

  factor(): void {
    const { matrix, pivots, size } = this
    for (let column = 0; column < size; column++) {
      let pivot = column
      for (let row = column + 1; row < size; row++) {
        if (Math.abs(matrix[row * size + column]) > Math.abs(matrix[pivot * size + column])) pivot = row
      }
      pivots[column] = pivot
      for (let k = column; k < size && pivot !== column; k++) swap(matrix, column * size + k, pivot * size + k)
      for (let row = column + 1; row < size; row++) {
        const factor = (matrix[row * size + column] /= matrix[column * size + column])
        for (let k = column + 1; k < size; k++) matrix[row * size + k] -= factor * matrix[column * size + k]
      }
    }
  }

  /** Replaces the right-hand side by the solution. */
  solve(vector: Float64Array): void {
    const { matrix, pivots, size } = this
    for (let column = 0; column < size; column++) {
      swap(vector, column, pivots[column])
      for (let row = column + 1; row < size; row++) vector[row] -= matrix[row * size + column] * vector[column]
    }
    for (let row = size - 1; row >= 0; row--) {
      let sum = vector[row]
      for (let k = row + 1; k < size; k++) sum -= matrix[row * size + k] * vector[k]
      vector[row] = sum / matrix[row * size + row]
    }
  }
}

function swap(values: Float64Array, a: number, b: number): void {
  const kept = values[a]
  values[a] = values[b]
  values[b] = kept
}
