import { difference, norm, squaredDistance } from '../../numeric/vectors'
import { defineOptimizer, type Candidate, type Point, type SearchContext, type Steps } from '../optimizer'
import { LOCAL_SETTINGS, multistart } from '../parts/multistart'
import { QuadraticModel } from '../parts/quadratic-model'
import { indexOfBest } from '../parts/ranking'
import { trustStep } from '../parts/trust-step'
import { bestOf, evaluated } from '../population'

const TRUST_REGION_MAX_DIMENSION = 150

/** After Powell's NEWUOA and BOBYQA, with simpler steps for the model's minimum and for mending its points. */
export const trustRegion = defineOptimizer({
  name: 'trust-region',
  title: 'Trust region',
  summary: 'Fits a quadratic through 2·dimension + 1 points, and steps to its minimum within a trusted radius',
  settings: LOCAL_SETTINGS,
  maxDimension: TRUST_REGION_MAX_DIMENSION,
  search: (context, { step, tolerance, restart }) =>
    multistart(context, restart, (start) => trustRegionFrom(context, start, step, tolerance)),
})

/** `resolution` is Powell's ρ, the lower limit of the radius. It falls from `step` to `tolerance`. */
function* trustRegionFrom(context: SearchContext, start: Candidate, step: number, tolerance: number): Steps<Candidate> {
  let best = start
  let resolution = Math.min(step, 1 / 3)
  do {
    const others = stencil(best.point, resolution)
    const set = { points: [best.point, ...others], costs: [best.cost, ...(yield others)] }
    context.endGeneration(set.points, set.costs, resolution)
    if (set.costs.every(Number.isFinite)) resolution = yield* descend(context, new QuadraticModel(set), resolution, tolerance)
    best = bestOf(set)
    resolution /= 2
  } while (resolution >= Math.max(tolerance, 1e-14) && best.cost < Infinity)
  return best
}

/** Two points along each axis: one on either side, or both on one near a bound. */
function stencil(centre: Point, radius: number): Point[] {
  return Array.from(centre).flatMap((x, i) =>
    (x < radius ? [1, 2] : x > 1 - radius ? [-1, -2] : [1, -1]).map((count) => centre.with(i, x + count * radius)),
  )
}

/** Follows one model until it converges or breaks down. Returns the resolution that it reached. */
function* descend(context: SearchContext, model: QuadraticModel, firstResolution: number, tolerance: number): Steps<number> {
  const { points, costs } = model.set
  let resolution = firstResolution
  let radius = resolution
  if (!model.refit(radius)) return resolution

  for (;;) {
    if (model.needsRefit(radius) && !model.refit(radius)) return resolution
    const from = model.best
    const step = trustStep(model.gradient, model.hessian, from.point, radius)
    const length = Math.min(radius, norm(step))
    const expected = model.change(step)
    const wasSmallest = radius <= resolution
    let ratio = -1
    if (length >= resolution / 2 && expected < 0) {
      const trial = yield* evaluated(from.point.map((x, i) => x + step[i]))
      ratio = (trial.cost - from.cost) / expected
      radius = ratio <= 0.1 ? length / 2 : Math.max(radius / 2, ratio <= 0.7 ? length : Math.min(1, 2 * length))
      if (trial.cost < Infinity && !admit(model, leastUseful(model, trial, Math.max(resolution, radius)), trial))
        return resolution
      context.endGeneration(points, costs, radius)
    } else radius /= 10
    if (radius <= 1.5 * resolution) radius = resolution
    if (ratio > 0.1) continue

    const distances = points.map((point) => -squaredDistance(point, model.best.point))
    const farthest = indexOfBest(distances)
    const distance = Math.sqrt(-distances[farthest])
    if (distance > 2 * radius) {
      const mended = yield* evaluated(wellPoised(model, farthest, Math.max(resolution, Math.min(distance / 10, radius / 2))))
      if (mended.cost === Infinity || !admit(model, farthest, mended)) return resolution
      context.endGeneration(points, costs, radius)
    } else if (wasSmallest && ratio <= 0) {
      if (resolution <= Math.max(tolerance, 1e-14)) return resolution
      radius = resolution / 2
      resolution = Math.max(tolerance, resolution / 5)
      radius = Math.max(radius, resolution)
    }
  }
}

/** Even if the model breaks down, the set keeps a new best point. */
function admit(model: QuadraticModel, k: number, candidate: Candidate): boolean {
  if (model.replace(k, candidate)) return true
  model.set.points[k] = candidate.point
  model.set.costs[k] = candidate.cost
  return false
}

/** The point to give up for a new one: far ones first, as long as the set stays well poised. */
function leastUseful(model: QuadraticModel, trial: Candidate, radius: number): number {
  const centre = trial.cost < model.best.cost ? trial.point : model.best.point
  const scores = model.poisedness(trial.point).map((poisedness, k) => {
    if (k === model.bestIndex) return Infinity
    return -poisedness * Math.max(1, squaredDistance(model.set.points[k], centre) / (radius * radius)) ** 3
  })
  return indexOfBest(scores)
}

/** A point at that distance from the best to take the place of point k: towards it, or up its Lagrange function. */
function wellPoised(model: QuadraticModel, k: number, distance: number): Point {
  const centre = model.best.point
  const candidates = [difference(model.set.points[k], centre), model.lagrangeGradient(k)].flatMap((direction) => {
    const scale = distance / (norm(direction) || 1)
    return [scale, -scale].map((factor) => centre.map((x, i) => Math.min(1, Math.max(0, x + factor * direction[i]))))
  })
  return candidates[indexOfBest(candidates.map((candidate) => -model.poisedness(candidate)[k]))]
}
