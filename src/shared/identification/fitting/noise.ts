import { differences, rangeOf, rootMeanSquare } from '../signals/series'

/** The deviation of white noise that would give these second differences; unlike first ones, they hardly see a slope. */
export function whiteNoiseOf(values: Float64Array): number {
  return rootMeanSquare(differences(differences(values))) / Math.sqrt(6) || 0
}

/** The same from their median, so that a few steps do not count. */
export function typicalNoiseOf(values: Float64Array): number {
  const bends = differences(differences(values))
  return Math.max(medianSize(bends) / 0.6745 / Math.sqrt(6), resolutionOf(values) / Math.sqrt(12))
}

/** The smallest step between two samples; 0 for a signal that only takes a few levels. */
export function resolutionOf(values: Float64Array): number {
  let smallest = Infinity
  for (let i = 1; i < values.length; i++) smallest = Math.min(smallest, Math.abs(values[i] - values[i - 1]) || Infinity)
  return smallest <= rangeOf(values) / 4 ? smallest : 0
}

/** The median magnitude, of a few thousand values at most. */
export function medianSize(values: Float64Array): number {
  const stride = Math.ceil(values.length / 5000)
  const sizes = new Float64Array(Math.ceil(values.length / stride) || 0)
  for (let i = 0; i < sizes.length; i++) sizes[i] = Math.abs(values[i * stride])
  return sizes.sort()[sizes.length >> 1] ?? 0
}

/** The mean over `reach` samples either side. */
export function smoothed(values: Float64Array, reach: number): Float64Array {
  const sums = new Float64Array(values.length + 1)
  for (let i = 0; i < values.length; i++) sums[i + 1] = sums[i] + values[i] - values[0]
  const result = new Float64Array(values.length)
  for (let i = 0; i < values.length; i++) {
    const from = Math.max(0, i - reach)
    const to = Math.min(values.length, i + reach + 1)
    result[i] = values[0] + (sums[to] - sums[from]) / (to - from)
  }
  return result
}
