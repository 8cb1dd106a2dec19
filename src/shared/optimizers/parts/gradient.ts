import { norm } from '../../numeric/vectors'
import type { Candidate, Steps } from '../optimizer'
import { evaluated } from '../population'

/** One evaluation per coordinate, the other way at a bound. A difference that is not finite counts as 0. */
export function* forwardGradient({ point, cost }: Candidate, probe: number): Steps<Float64Array> {
  const gradient = new Float64Array(point.length)
  const moved = point.slice()
  for (let i = 0; i < point.length; i++) {
    moved[i] += point[i] + probe <= 1 && point[i] + probe >= 0 ? probe : -probe
    const [movedCost] = yield [moved]
    const slope = (movedCost - cost) / (moved[i] - point[i])
    gradient[i] = Number.isFinite(slope) ? slope : 0
    moved[i] = point[i]
  }
  return gradient
}

/** Twice the evaluations, and exact for a quadratic. */
export function* centralGradient(at: Candidate, probe: number): Steps<Float64Array> {
  const ahead = yield* forwardGradient(at, probe)
  const behind = yield* forwardGradient(at, -probe)
  return ahead.map((slope, i) => slope / 2 + behind[i] / 2)
}

/** Drops the components that would carry a descent out of the box. */
export function withinBox(gradient: Float64Array, point: Float64Array): Float64Array {
  return gradient.map((slope, i) => ((slope > 0 ? point[i] <= 0 : point[i] >= 1) ? 0 : slope))
}

/**
 * Moves a fixed distance against the gradient, for dimension + 1 evaluations; nothing where there is no slope.
 * The probe is a tenth of the distance, so that it reaches across the plateaus of a cost with rounded arguments.
 */
export function* gradientStep(from: Candidate, distance: number): Steps<Candidate | undefined> {
  const gradient = withinBox(yield* forwardGradient(from, Math.min(0.1, distance / 10)), from.point)
  const length = norm(gradient)
  if (length === 0) return undefined
  return yield* evaluated(from.point.map((coordinate, i) => coordinate - distance * (gradient[i] / length)))
}
