export type ShapeKey = 'settlingTime' | 'overshootPercent' | 'undershootPercent' | 'riseTime'

/** 1 for the highest value, -1 for the lowest (negated), 0 for the largest magnitude. */
export type Direction = 1 | -1 | 0

/** How a continuous loop searches its output after a unit step, less the final value. Times are in seconds. */
export interface StepShape {
  /** An overshoot or undershoot below this share of the final value is within the error of the arithmetic. */
  noise: number
  /** Any time up to `floor` may stand for an earlier one. */
  lastOutside(band: number, floor: number): number
  /** From any fixed moment. */
  firstReaching(level: number): number
  /** Of offset + transient; at least `floor`. */
  supremum(offset: number, direction: Direction, floor: number): number
}

/** These are relative to the final value, so an output that returns to zero has none of them. */
export function shapeFigure(key: ShapeKey, shape: StepShape, final: number, band: number, floor: number): number {
  if (final === 0) return Number.NaN
  const size = Math.abs(final)
  if (key === 'settlingTime') return shape.lastOutside(band * size, floor)
  if (key === 'riseTime') {
    const start = shape.firstReaching(-0.9 * final)
    return shape.firstReaching(-0.1 * final) - start
  }
  const overshoot = key === 'overshootPercent'
  const least = size * (floor / 100 + (overshoot ? 1 : 0))
  const peak = shape.supremum(final, final > 0 === overshoot ? 1 : -1, least) / size
  const excess = overshoot ? peak - 1 : peak
  return excess > shape.noise ? 100 * excess : 0
}
