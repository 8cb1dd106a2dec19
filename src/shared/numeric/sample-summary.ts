export interface SampleSummary {
  best: number
  lowerQuartile: number
  median: number
  upperQuartile: number
  worst: number
  mean: number
  /** With n - 1 in the denominator; NaN for one value. */
  deviation: number
}

/** Interpolates linearly, as NumPy does, and copes with infinite values. NaN for an empty sample. */
export function quantileOfSorted(sorted: ArrayLike<number>, share: number): number {
  if (sorted.length === 0) return Number.NaN
  const position = share * (sorted.length - 1)
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]]
  return below === above ? below : below + (position % 1) * (above - below)
}

/** Lower is better. */
export function summariseSample(sample: readonly number[]): SampleSummary {
  const sorted = Float64Array.from(sample).toSorted()
  const [best, lowerQuartile, median, upperQuartile, worst] = [0, 0.25, 0.5, 0.75, 1].map((share) =>
    quantileOfSorted(sorted, share),
  )
  const mean = best === worst ? best : sorted.reduce((sum, value) => sum + value, 0) / sorted.length
  // Scaled, because the square of an error such as 1e-200 underflows.
  const scale = worst - best || 1
  const squares = sorted.reduce((sum, value) => sum + ((value - mean) / scale) ** 2, 0)
  const deviation = sorted.length < 2 ? Number.NaN : scale * Math.sqrt(squares / (sorted.length - 1))
  return { best, lowerQuartile, median, upperQuartile, worst, mean, deviation }
}

const Z_95 = 1.959963984540054

/** Wilson's 95 % confidence interval for a proportion. */
export function wilsonInterval(successes: number, trials: number): [number, number] {
  const centre = successes + Z_95 ** 2 / 2
  const radius = Z_95 * Math.sqrt((successes * (trials - successes)) / trials + Z_95 ** 2 / 4)
  const total = trials + Z_95 ** 2
  return [successes === 0 ? 0 : (centre - radius) / total, successes === trials ? 1 : (centre + radius) / total]
}
