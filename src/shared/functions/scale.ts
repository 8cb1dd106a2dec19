import { objectiveOfCost } from '../design/cost-objective'

/** How a function's costs become the values and errors that the user sees. */
export interface Scale {
  sense: 'minimise' | 'maximise' | 'design'
  /** The best value that the function has, if it is known. */
  optimum?: number
}

/** A design's value is its objective, and is infinite where the design is unstable or breaks a strict limit. */
export function valueOfCost({ sense }: Scale, cost: number): number {
  if (sense === 'design') return cost < 0 ? objectiveOfCost(cost) : Infinity
  return sense === 'maximise' ? 0 - cost : cost
}

/** Rounding can take a formula this far, relatively, below its true minimum. */
const ROUNDING = 1e-11

/** How much worse `value` is than `optimum`: their difference or, for a design, that as a share of the optimum. */
export function errorOfValue({ sense }: Scale, value: number, optimum: number): number {
  if (!Number.isFinite(value)) return Infinity
  const error = sense === 'design' ? value / optimum - 1 : sense === 'maximise' ? optimum - value : value - optimum
  return error < 0 && error > -ROUNDING * Math.abs(optimum) - ROUNDING ? 0 : error
}

export function errorName({ sense }: Scale): string {
  return sense === 'design' ? 'Relative error' : 'Error'
}
