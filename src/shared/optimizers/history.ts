import type { MappingState, Point } from './optimizer'

/** One generation. Diversity is the distance to the population's mean, in the problem's own coordinates. */
export interface HistoryRow {
  generation: number
  evaluations: number
  bestSoFar: number
  /** Counted from 1. */
  bestIndex: number
  best: number
  lowerQuartile: number
  median: number
  mean: number
  upperQuartile: number
  worst: number
  diversity: number
  diversityMin: number
  diversityMax: number
  /** The mutation step, as a share of each range. */
  step?: number
  /** Of MVMO's best particle, by coordinate; in the explorer only. */
  mapping?: MappingState[]
}

const ROWS_PER_E_FOLD = 50

/** Rows thin out geometrically, so a history stays small at any length and a row, once sent, is never withdrawn. */
export function nextRecordedGeneration(generation: number): number {
  return generation + Math.max(1, Math.floor(generation / ROWS_PER_E_FOLD))
}

type PopulationSummary = Omit<HistoryRow, 'generation' | 'evaluations' | 'bestSoFar' | 'step' | 'mapping'>

/** `widths` are the sides of the problem's box. */
export function summarisePopulation(
  population: readonly Point[],
  costs: readonly number[],
  widths: Float64Array,
): PopulationSummary {
  const sorted = new Float64Array(costs)
  sorted.sort()
  let sum = 0
  for (let n = 0; n < sorted.length; n++) sum += sorted[n]
  const { diversity, diversityMin, diversityMax } = diversityOf(population, widths)
  return {
    bestIndex: costs.indexOf(sorted[0]) + 1,
    best: sorted[0],
    lowerQuartile: quantile(sorted, 0.25),
    median: quantile(sorted, 0.5),
    mean: sum / sorted.length,
    upperQuartile: quantile(sorted, 0.75),
    worst: sorted[sorted.length - 1],
    diversity,
    diversityMin,
    diversityMax,
  }
}

function quantile(sorted: Float64Array, share: number): number {
  const position = share * (sorted.length - 1)
  const below = sorted[Math.floor(position)]
  const above = sorted[Math.ceil(position)]
  return below === above ? below : below + (position - Math.floor(position)) * (above - below)
}

function diversityOf(
  population: readonly Point[],
  widths: Float64Array,
): Pick<HistoryRow, 'diversity' | 'diversityMin' | 'diversityMax'> {
  const centre = new Float64Array(widths.length)
  for (const point of population) for (let i = 0; i < centre.length; i++) centre[i] += point[i]
  for (let i = 0; i < centre.length; i++) centre[i] /= population.length
  let sum = 0
  let diversityMin = Infinity
  let diversityMax = 0
  for (const point of population) {
    let square = 0
    for (let i = 0; i < centre.length; i++) square += ((point[i] - centre[i]) * widths[i]) ** 2
    const distance = Math.sqrt(square)
    sum += distance
    diversityMin = Math.min(diversityMin, distance)
    diversityMax = Math.max(diversityMax, distance)
  }
  return { diversity: sum / population.length, diversityMin, diversityMax }
}
