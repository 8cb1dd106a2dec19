import { dot } from './vectors'

/** Writes the residuals at `point` into `out`. */
export type Residuals = (point: readonly number[], out: Float64Array) => void

export interface Minimum {
  point: number[]
  sumOfSquares: number
}

export interface LeastSquaresProblem {
  residuals: Residuals
  size: number
  lower: readonly number[]
  upper: readonly number[]
  /** For each parameter, a change that is small but clear of rounding. */
  probes: (point: readonly number[]) => number[]
}

/** Each column's product with each: the matrix of the normal equations. */
export function normalMatrix(columns: readonly Float64Array[]): number[][] {
  const lower = columns.map((a, i) => columns.map((b, j) => (j <= i ? dot(a, b) : 0)))
  return lower.map((row, i) => row.map((value, j) => (j <= i ? value : lower[j][i])))
}

/** Solves a few normal equations. An unknown that the earlier ones already account for is set to zero. */
export function solveNormal(matrix: number[][], right: number[]): number[] {
  const rows = matrix.map((row, i) => [...row, right[i]])
  const size = rows.length
  const isFree = rows.map(() => false)
  for (let i = 0; i < size; i++) {
    isFree[i] = rows[i][i] > 1e-12 * matrix[i][i]
    for (let j = i + 1; isFree[i] && j < size; j++) {
      const factor = rows[j][i] / rows[i][i]
      for (let k = i; k <= size; k++) rows[j][k] -= factor * rows[i][k]
    }
  }
  const solution = rows.map(() => 0)
  for (let i = size - 1; i >= 0; i--) {
    if (isFree[i]) solution[i] = (rows[i][size] - solution.reduce((sum, value, k) => sum + rows[i][k] * value, 0)) / rows[i][i]
  }
  return solution
}

/** Levenberg and Marquardt's method within bounds, on whole residual vectors. It stops at a relative gain below `tolerance`. */
export function minimiseSquares(
  problem: LeastSquaresProblem,
  start: readonly number[],
  iterations: number,
  tolerance: number,
): Minimum {
  const { residuals, size, lower, upper } = problem
  const bounded = (point: readonly number[]): number[] => point.map((value, i) => Math.min(upper[i], Math.max(lower[i], value)))
  let point = bounded(start)
  let [current, trial] = [new Float64Array(size), new Float64Array(size)]
  const slopes = point.map(() => new Float64Array(size))
  residuals(point, current)
  let sumOfSquares = dot(current, current)
  let damping = 1e-4

  for (let iteration = 0; iteration < iterations; iteration++) {
    problem.probes(point).forEach((probe, i) => {
      const step = point[i] + probe > upper[i] ? -probe : probe
      const slope = slopes[i]
      residuals(point.with(i, point[i] + step), slope)
      for (let k = 0; k < size; k++) slope[k] = (slope[k] - current[k]) / step
    })
    const descent = slopes.map((slope) => -dot(slope, current))
    const isPinned = point.map((value, i) => (descent[i] < 0 ? value <= lower[i] : value >= upper[i]))
    const curvature = slopes.map((a, i) => slopes.map((b, j) => (isPinned[i] || isPinned[j] ? 0 : dot(a, b))))
    const before = sumOfSquares
    for (let attempt = 0; attempt < 10 && sumOfSquares === before; attempt++) {
      const damped = curvature.map((row, i) => row.with(i, row[i] * (1 + damping)))
      const move = solveNormal(damped, descent)
      if (!(move.reduce((sum, value, i) => sum + value * descent[i], 0) > tolerance * before)) break
      const candidate = bounded(point.map((value, i) => value + move[i]))
      residuals(candidate, trial)
      const sum = dot(trial, trial)
      if (sum < before) [point, sumOfSquares, current, trial] = [candidate, sum, trial, current]
      damping = sum < before ? damping / 10 : Math.max(1e-5, damping * 10)
    }
    if (!(before - sumOfSquares > tolerance * before)) break
  }
  return { point, sumOfSquares }
}
