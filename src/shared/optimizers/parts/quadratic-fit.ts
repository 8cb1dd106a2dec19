import { choleskyRow, solveFactored, solveLower, type Matrix } from '../../numeric/small-matrices'
import { dot, zeroVectors } from '../../numeric/vectors'
import type { Point } from '../optimizer'
import type { Population } from '../population'

/** The best point weighs this many times the worst. */
const TOP_WEIGHT = 20
const RIDGE = 1e-13

export function quadraticTerms(dimension: number): number {
  return ((dimension + 1) * (dimension + 2)) / 2
}

/**
 * A weighted least-squares quadratic; with few points it has no cross terms, or is linear. It is fitted in coordinates
 * in which the points have unit covariance, so a narrow valley does not spoil the normal equations.
 */
export class QuadraticFit {
  private terms = 0
  private readonly centre: Float64Array
  /** The Cholesky factor of the points' covariance. */
  private readonly frame: Matrix
  private readonly normal: Matrix
  /** The constant, the slopes, the squares, then the cross terms. */
  private readonly coefficients: Float64Array
  private readonly hessian: Matrix
  private readonly z: Float64Array
  private readonly basis: Float64Array
  /** For each term, its weighted value at every point. */
  private readonly columns: Matrix
  private readonly heights: Float64Array

  constructor(
    private readonly dimension: number,
    mostPoints: number,
  ) {
    const terms = quadraticTerms(dimension)
    this.centre = new Float64Array(dimension)
    this.frame = zeroVectors(dimension, dimension)
    this.normal = zeroVectors(terms, terms)
    this.coefficients = new Float64Array(terms)
    this.hessian = zeroVectors(dimension, dimension)
    this.z = new Float64Array(dimension)
    this.basis = new Float64Array(terms)
    this.columns = zeroVectors(terms, mostPoints)
    this.heights = new Float64Array(mostPoints)
  }

  /** The points come best first. False if they do not fix a model. */
  fit({ points, costs }: Population): boolean {
    const { dimension, columns, heights, normal, coefficients } = this
    const count = points.length
    const terms = (this.terms =
      [quadraticTerms(dimension), 2 * dimension + 1, dimension + 1].find((size) => count >= 1.1 * size) ?? 0)
    const range = costs[count - 1] - costs[0]
    if (terms === 0 || !(range > 0 && range < Infinity) || !this.whiten(points)) return false

    for (let k = 0; k < count; k++) {
      const weight = TOP_WEIGHT - ((TOP_WEIGHT - 1) * k) / (count - 1)
      const basis = this.basisAt(points[k])
      for (let i = 0; i < terms; i++) columns[i][k] = weight * basis[i]
      heights[k] = (weight * (costs[k] - costs[0])) / range
    }
    coefficients.fill(0)
    for (let i = 0; i < terms; i++) {
      gramRow(columns, i, count, normal[i])
      normal[i][i] *= 1 + RIDGE
      coefficients[i] = leadingDot(columns[i], heights, count)
      if (!choleskyRow(normal, normal, i)) return false
    }
    solveFactored(normal, coefficients, terms)
    return true
  }

  /** Good for ranking only: the costs are shifted and scaled. */
  valueAt(point: Point): number {
    return leadingDot(this.basisAt(point), this.coefficients, this.terms)
  }

  /** Nothing unless the model curves up in every direction. */
  minimum(): Point | undefined {
    const { dimension: n, coefficients, hessian, z } = this
    if (this.terms <= n + 1) return undefined
    for (let i = 0, cross = 2 * n + 1; i < n; i++) {
      for (let j = 0; j < i; j++) hessian[i][j] = coefficients[cross++]
      hessian[i][i] = 2 * coefficients[1 + n + i]
      z[i] = -coefficients[1 + i]
      if (!choleskyRow(hessian, hessian, i)) return undefined
    }
    solveFactored(hessian, z, n)
    return this.centre.map((x, i) => x + dot(this.frame[i], z))
  }

  private whiten(points: readonly Point[]): boolean {
    const { centre, frame, dimension } = this
    const isFull = this.terms === quadraticTerms(dimension)
    centre.set(points[0])
    for (let i = 0; i < dimension; i++) {
      const offsets = this.columns[i]
      for (let k = 0; k < points.length; k++) offsets[k] = points[k][i] - centre[i]
      for (let j = 0; j <= i; j++)
        frame[i][j] = isFull || j === i ? leadingDot(offsets, this.columns[j], points.length) / points.length : 0
      if (!choleskyRow(frame, frame, i)) return false
    }
    return true
  }

  private basisAt(point: Point): Float64Array {
    const { dimension: n, z, basis, centre } = this
    for (let i = 0; i < n; i++) z[i] = point[i] - centre[i]
    solveLower(this.frame, z, n)
    basis[0] = 1
    for (let i = 0, cross = 2 * n + 1; i < n; i++) {
      basis[1 + i] = z[i]
      basis[1 + n + i] = z[i] * z[i]
      for (let j = 0; j < i; j++) basis[cross++] = z[i] * z[j]
    }
    return basis
  }
}

function leadingDot(a: Float64Array, b: Float64Array, count: number): number {
  let sum = 0
  for (let k = 0; k < count; k++) sum += a[k] * b[k]
  return sum
}

/** The products of column `i` with those up to it. This is most of a fit's time, and four at once halve it. */
function gramRow(columns: Matrix, i: number, count: number, row: Float64Array): void {
  const column = columns[i]
  let j = 0
  for (; j + 3 <= i; j += 4) {
    const a = columns[j]
    const b = columns[j + 1]
    const c = columns[j + 2]
    const d = columns[j + 3]
    let sumA = 0
    let sumB = 0
    let sumC = 0
    let sumD = 0
    for (let k = 0; k < count; k++) {
      const value = column[k]
      sumA += value * a[k]
      sumB += value * b[k]
      sumC += value * c[k]
      sumD += value * d[k]
    }
    row[j] = sumA
    row[j + 1] = sumB
    row[j + 2] = sumC
    row[j + 3] = sumD
  }
  for (; j <= i; j++) row[j] = leadingDot(column, columns[j], count)
}
