import { normalMatrix, solveNormal } from '../../numeric/least-squares'
import { dot } from '../../numeric/vectors'
import { medianSize } from '../fitting/noise'

export interface Regression {
  factors: number[]
  /** For every row, also those that were left out. */
  errors: Float64Array
  /** 1 for a row that was fitted, 0 for an outlier. */
  kept: Float64Array
  /** The share of the kept rows' sum of squares that is left. */
  unexplained: number
  /** The usual size of an error. */
  scatter: number
}

export function regress(target: Float64Array, columns: Float64Array[], kept: Float64Array): Regression {
  const masked = columns.map((column) => times(column, kept))
  const factors = solveNormal(
    normalMatrix(masked),
    masked.map((column) => dot(column, target)),
  )
  const errors = target.slice()
  columns.forEach((column, j) => {
    for (let i = 0; i < errors.length; i++) errors[i] -= factors[j] * column[i]
  })
  const share = dot(times(errors, kept), errors) / dot(times(target, kept), target)
  return { factors, errors, kept, unexplained: Number.isNaN(share) ? 1 : share, scatter: medianSize(errors) / 0.6745 }
}

/** Least squares without the rows that are missed by far, and by more than `tolerance`. */
export function regressRobustly(
  target: Float64Array,
  columns: Float64Array[],
  tolerance: number,
  first: Float64Array = new Float64Array(target.length).fill(1),
): Regression {
  let fit = regress(target, columns, first)
  for (let round = 0; round < 4; round++) {
    const { errors, kept: before } = fit
    const allowed = allowance(fit, target, tolerance)
    const kept = errors.map((error, i) => Number(Math.abs(error) <= allowed(target[i])))
    if (kept.every((value, i) => value === before[i])) break
    fit = regress(target, columns, kept)
  }
  return fit
}

/** The error up to which a row with this target is no outlier. A law that is only near misses large changes by more. */
export function allowance({ scatter }: Regression, target: Float64Array, tolerance: number): (value: number) => number {
  const limit = 6 * Math.max(scatter, tolerance)
  const share = Math.min(0.3, limit / medianSize(target))
  return (value) => Math.max(limit, share * Math.abs(value))
}

function times(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length)
  for (let i = 0; i < a.length; i++) product[i] = a[i] * b[i]
  return product
}

export function valuesAt(rows: readonly number[], value: (row: number) => number): Float64Array {
  const values = new Float64Array(rows.length)
  for (let i = 0; i < rows.length; i++) values[i] = value(rows[i])
  return values
}
