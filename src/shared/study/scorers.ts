import { errorOfValue, valueOfCost } from '../functions/scale'
import type { TestFunction } from '../functions/test-function'

/** A run's value, free of noise, after so many evaluations. It holds until the next entry. */
export interface Trace {
  evaluations: number[]
  values: number[]
}

export interface TraceOptions {
  /** About how many entries a trace may have. */
  points: number
  /** The evaluation at which the error comes within this is kept exactly, if the optimum is known. */
  tolerance: number
}

/** Watches a run, and says what it achieved. */
export interface Scorer {
  /** Called for every evaluation, counted from 1, with the true cost and the one that the optimizer saw. */
  observe(evaluations: number, x: Float64Array, cost: number, seen: number): void
  endGeneration?(population: () => number[][], costs: readonly number[]): void
  finish(complete: boolean): { value: number; trace: Trace }
}

/** Scores the point that the optimizer takes for its best; under noise, that need not be the best that it tried. */
export function bestPointScorer({ info }: TestFunction, budget: number, { points, tolerance }: TraceOptions): Scorer {
  const trace: Trace = { evaluations: [], values: [] }
  const growth = budget ** (1 / points)
  let lowestSeen = Infinity
  let value = valueOfCost(info, Infinity)
  let within = false
  /** Up to this evaluation, an improvement replaces the last entry. */
  let replaceUntil = 0
  return {
    observe: (evaluations, _x, cost, seen) => {
      if (!(seen < lowestSeen) || seen === -Infinity) return
      lowestSeen = seen
      value = valueOfCost(info, cost)
      if (!Number.isFinite(value)) return
      const crosses = info.optimum !== undefined && within !== errorOfValue(info, value, info.optimum) <= tolerance
      if (crosses) within = !within
      const replaces = evaluations <= replaceUntil
      const at = trace.values.length - (replaces ? 1 : 0)
      trace.evaluations[at] = evaluations
      trace.values[at] = value
      if (crosses) replaceUntil = 0
      else if (!replaces) replaceUntil = evaluations * growth
    },
    finish: () => ({ value, trace }),
  }
}

const TRACKING_SAMPLES = 1000

/**
 * Scores a moving function by the mean, over evenly spaced moments, of the present value of the member that the optimizer
 * last took for its best. Those evaluations are outside the budget. A run that ends early keeps its last point to the end.
 */
export function trackingScorer(target: TestFunction, budget: number, { points }: TraceOptions): Scorer {
  const trace: Trace = { evaluations: [], values: [] }
  const samples = Math.min(budget, TRACKING_SAMPLES)
  const held = new Float64Array(target.lower.length)
  let lowestSeen = Infinity
  let hasGeneration = false
  let taken = 0
  let sum = 0
  const sampleUpTo = (evaluations: number): void => {
    while (taken < samples && ((taken + 1) * budget) / samples <= evaluations) {
      const at = Math.ceil((++taken * budget) / samples)
      const cost = target.cost(held, (at - 1) / budget)
      sum += Number.isFinite(cost) ? cost : Infinity
      if (taken % Math.ceil(samples / points) !== 0 || !Number.isFinite(cost)) continue
      trace.evaluations.push(at)
      trace.values.push(valueOfCost(target.info, cost))
    }
  }
  return {
    observe: (evaluations, x, _cost, seen) => {
      if (!hasGeneration && (evaluations === 1 || seen < lowestSeen)) {
        held.set(x)
        if (seen < lowestSeen) lowestSeen = seen
      }
      sampleUpTo(evaluations)
    },
    endGeneration: (population, costs) => {
      hasGeneration = true
      held.set(population()[costs.reduce((best, cost, n) => (cost < costs[best] ? n : best), 0)])
    },
    finish: (complete) => {
      if (complete) sampleUpTo(budget)
      return { value: valueOfCost(target.info, taken > 0 ? sum / taken : Infinity), trace }
    },
  }
}
