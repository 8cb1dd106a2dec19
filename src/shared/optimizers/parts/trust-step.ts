import { multiply, type Matrix } from '../../numeric/small-matrices'
import { addScaled, dot, norm } from '../../numeric/vectors'
import type { Point } from '../optimizer'
import { withinBox } from './gradient'

/**
 * Roughly minimises g·s + s·Hs/2 within the radius and the box, by Steihaug's truncated conjugate gradients.
 * A coordinate that reaches a bound is held there, and the rest begin afresh.
 */
export function trustStep(gradient: Float64Array, hessian: Matrix, from: Point, radius: number): Float64Array {
  const n = from.length
  const step = new Float64Array(n)
  const free = withinBox(gradient, from).map((slope, i) => Number(slope === gradient[i]))
  // Dividing the model by its slope keeps every square below from overflowing.
  const unit = norm(gradient)
  const residual = gradient.map((slope, i) => (-free[i] * slope) / unit)
  const direction = residual.slice()

  for (let iteration = 0, square = dot(residual, residual); iteration < 2 * n && square > 1e-20; iteration++) {
    const curved = multiply(hessian, direction).map((value) => value / unit)
    const curvature = dot(direction, curved)
    const [dd, sd] = [dot(direction, direction), dot(step, direction)]
    const toEdge = (Math.sqrt(sd * sd + dd * Math.max(0, radius * radius - dot(step, step))) - sd) / dd
    let length = curvature > 0 ? Math.min(toEdge, square / curvature) : toEdge
    let blocked = -1
    for (let i = 0; i < n; i++) {
      const toBound = direction[i] === 0 ? Infinity : ((direction[i] > 0 ? 1 : 0) - from[i] - step[i]) / direction[i]
      if (toBound < length) [length, blocked] = [Math.max(0, toBound), i]
    }
    if (!Number.isFinite(length)) break
    addScaled(step, length, direction)
    if (length === toEdge) break

    if (blocked >= 0) free[blocked] = 0
    for (let i = 0; i < n; i++) residual[i] = free[i] * (residual[i] - length * curved[i])
    const previous = square
    square = dot(residual, residual)
    for (let i = 0; i < n; i++) direction[i] = residual[i] + (blocked >= 0 ? 0 : (square / previous) * direction[i])
  }
  return step
}
