import { addScaled, dot, zeroVectors } from './vectors'

/** Rows. These routines run once per generation or evaluation of a search, so they work in place where they can. */
export type Matrix = Float64Array[]

export function identity(size: number): Matrix {
  const matrix = zeroVectors(size, size)
  matrix.forEach((row, i) => (row[i] = 1))
  return matrix
}

export function multiply(matrix: Matrix, vector: Float64Array): Float64Array {
  const product = new Float64Array(matrix.length)
  for (let i = 0; i < matrix.length; i++) product[i] = dot(matrix[i], vector)
  return product
}

/** Writes row `i` of the lower triangular L with L·Lᵀ = matrix, given the rows above. False unless positive definite. */
export function choleskyRow(matrix: Matrix, factor: Matrix, i: number): boolean {
  const row = factor[i]
  for (let j = 0; j <= i; j++) {
    const above = factor[j]
    let rest = matrix[i][j]
    for (let k = 0; k < j; k++) rest -= row[k] * above[k]
    row[j] = j < i ? rest / above[j] : Math.sqrt(rest)
  }
  return row[i] > 0
}

/** Gauss-Jordan elimination with row pivoting; nothing for a singular matrix. `matrix` is used up. */
export function invert(matrix: Matrix): Matrix | undefined {
  const size = matrix.length
  const inverse = identity(size)
  for (let column = 0; column < size; column++) {
    let pivot = column
    for (let i = column + 1; i < size; i++) if (Math.abs(matrix[i][column]) > Math.abs(matrix[pivot][column])) pivot = i
    const scale = 1 / matrix[pivot][column]
    if (!Number.isFinite(scale)) return undefined
    for (const rows of [matrix, inverse]) {
      const row = rows[pivot]
      for (let j = 0; j < size; j++) row[j] *= scale
      rows[pivot] = rows[column]
      rows[column] = row
    }
    for (let i = 0; i < size; i++) {
      const factor = i === column ? 0 : -matrix[i][column]
      if (factor === 0) continue
      addScaled(matrix[i], factor, matrix[column])
      addScaled(inverse[i], factor, inverse[column])
    }
  }
  return inverse
}

/** Solves L·x = vector in place, over the first `size` rows. */
export function solveLower(factor: Matrix, vector: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    const row = factor[i]
    let rest = vector[i]
    for (let j = 0; j < i; j++) rest -= row[j] * vector[j]
    vector[i] = rest / row[i]
  }
}

/** Solves L·Lᵀ·x = vector in place, over the first `size` rows. */
export function solveFactored(factor: Matrix, vector: Float64Array, size: number): void {
  solveLower(factor, vector, size)
  for (let i = size - 1; i >= 0; i--) {
    const row = factor[i]
    vector[i] /= row[i]
    for (let j = 0; j < i; j++) vector[j] -= row[j] * vector[i]
  }
}
