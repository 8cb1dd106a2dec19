import { invert, multiply, type Matrix } from '../../numeric/small-matrices'
import { addScaled, difference, dot, squaredDistance, zeroVectors } from '../../numeric/vectors'
import type { Candidate, Point } from '../optimizer'
import type { Population } from '../population'
import { indexOfBest } from './ranking'

/**
 * A quadratic through a set of points, too few to fix it. Each new point changes its Hessian as little as possible
 * in the Frobenius norm (Powell, 2004). `inverse` is that of the linear system for this change, in coordinates
 * about `origin` and in units of `scale`; its column k holds the Lagrange function of point k.
 */
export class QuadraticModel {
  readonly hessian: Matrix
  /** At the best point. */
  readonly gradient: Float64Array
  bestIndex: number

  private origin: Point
  private scale = 1
  private scaled: Float64Array[] = []
  private inverse: Matrix = []

  /** The costs must be finite. Call `refit` before anything else. */
  constructor(readonly set: Population) {
    this.bestIndex = indexOfBest(set.costs)
    this.origin = this.best.point
    this.hessian = zeroVectors(this.origin.length, this.origin.length)
    this.gradient = new Float64Array(this.origin.length)
  }

  get best(): Candidate {
    return { point: this.set.points[this.bestIndex], cost: this.set.costs[this.bestIndex] }
  }

  /** The change in cost that the model expects of a step from the best point. */
  change(step: Float64Array): number {
    return dot(this.gradient, step) + dot(step, multiply(this.hessian, step)) / 2
  }

  /** Rounding errors grow when the points have moved far from the origin, or drawn together. */
  needsRefit(radius: number): boolean {
    return squaredDistance(this.origin, this.best.point) > 1000 * radius * radius || radius < this.scale / 100
  }

  /** Solves the system afresh about the best point. False if the points have become degenerate. */
  refit(radius: number): boolean {
    const { points, costs } = this.set
    this.origin = this.best.point
    this.scale = radius
    this.scaled = points.map((point) => this.toScaled(point))
    const system = this.scaled.map((point) => this.basis(point))
    const size = system[0].length
    for (let j = points.length; j < size; j++)
      system.push(new Float64Array(size).map((_, k) => (k < points.length ? system[k][j] : 0)))
    const inverse = invert(system)
    if (!inverse) return false
    this.inverse = inverse
    const errors = new Float64Array(size)
    points.forEach((point, k) => (errors[k] = costs[k] - this.best.cost - this.change(difference(point, this.origin))))
    return this.add(multiply(inverse, errors))
  }

  /** For each point, how well the set would be poised with `point` in its place. */
  poisedness(point: Point): number[] {
    const { values, beta } = this.lagrangeAt(point)
    return this.scaled.map((_, k) => Math.abs(this.inverse[k][k] * beta + values[k] * values[k]))
  }

  /** The slope of point k's Lagrange function at the best point. */
  lagrangeGradient(k: number): Float64Array {
    return this.gradientOf(this.inverse[k])
  }

  /** Puts a new point in the place of point k. False if that breaks the model. */
  replace(k: number, { point, cost }: Candidate): boolean {
    const { inverse, best } = this
    const step = difference(point, best.point)
    const error = cost - best.cost - this.change(step)
    const { values, beta } = this.lagrangeAt(point)
    const [alpha, tau] = [inverse[k][k], values[k]]
    const sigma = alpha * beta + tau * tau
    if (!(sigma > 1e-14)) return false

    // Powell's update of rank two.
    const column = inverse[k].slice()
    const residual = values.map((value, j) => Number(j === k) - value)
    for (let j = 0; j < inverse.length; j++) {
      addScaled(inverse[j], (alpha * residual[j] + tau * column[j]) / sigma, residual)
      addScaled(inverse[j], (tau * residual[j] - beta * column[j]) / sigma, column)
    }
    this.set.points[k] = point
    this.set.costs[k] = cost
    this.scaled[k] = this.toScaled(point)
    if (cost < best.cost) {
      addScaled(this.gradient, 1, multiply(this.hessian, step))
      this.bestIndex = k
    }
    return this.add(inverse[k].map((coefficient) => coefficient * error))
  }

  private toScaled(point: Point): Float64Array {
    return point.map((x, i) => (x - this.origin[i]) / this.scale)
  }

  private basis(scaled: Float64Array): Float64Array {
    const count = this.scaled.length
    const row = new Float64Array(count + 1 + scaled.length)
    for (let k = 0; k < count; k++) row[k] = dot(this.scaled[k], scaled) ** 2 / 2
    row[count] = 1
    row.set(scaled, count + 1)
    return row
  }

  private lagrangeAt(point: Point): { values: Float64Array; beta: number } {
    const scaled = this.toScaled(point)
    const basis = this.basis(scaled)
    const values = multiply(this.inverse, basis)
    return { values, beta: Math.max(0, dot(scaled, scaled) ** 2 / 2 - dot(basis, values)) }
  }

  private gradientOf(coefficients: Float64Array): Float64Array {
    const { scaled } = this
    const gradient = coefficients.slice(scaled.length + 1)
    scaled.forEach((point, k) => addScaled(gradient, coefficients[k] * dot(point, scaled[this.bestIndex]), point))
    return gradient.map((slope) => slope / this.scale)
  }

  private add(coefficients: Float64Array): boolean {
    addScaled(this.gradient, 1, this.gradientOf(coefficients))
    this.scaled.forEach((point, k) => {
      const weight = coefficients[k] / (this.scale * this.scale)
      for (let i = 0; i < point.length; i++) addScaled(this.hessian[i], weight * point[i], point)
    })
    return this.gradient.every(Number.isFinite)
  }
}
