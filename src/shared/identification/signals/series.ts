// Measures of a logged signal, in which NaN stands for a missing value. They are plain loops because a typed array's
// own map, filter and reduce are slow on a long log.

export function present(values: Float64Array): Float64Array {
  const kept = new Float64Array(values.length)
  let count = 0
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) kept[count++] = values[i]
  return kept.subarray(0, count)
}

/** Each missing value replaced by the one before it, or at the start by `first`. */
export function heldOverGaps(values: Float64Array, first = Number.NaN): Float64Array {
  let last = first
  return values.map((value) => (last = Number.isNaN(value) ? last : value))
}

/** (value - origin) × factor */
export function rescaled(values: Float64Array, origin: number, factor = 1): Float64Array {
  const result = new Float64Array(values.length)
  for (let i = 0; i < values.length; i++) result[i] = (values[i] - origin) * factor
  return result
}

export function differences(values: Float64Array): Float64Array {
  const steps = new Float64Array(Math.max(0, values.length - 1))
  for (let i = 0; i < steps.length; i++) steps[i] = values[i + 1] - values[i]
  return steps
}

export function countWhere(values: Float64Array, test: (value: number) => boolean): number {
  let count = 0
  for (let i = 0; i < values.length; i++) if (test(values[i])) count++
  return count
}

export function median(values: Float64Array): number {
  return values.toSorted()[values.length >> 1] ?? Number.NaN
}

/** The median distance between neighbours that differ. */
export function usualStep(values: Float64Array): number {
  const steps = differences(present(values))
  for (let i = 0; i < steps.length; i++) steps[i] = Math.abs(steps[i]) || Number.NaN
  return median(present(steps))
}

export function mean(values: Float64Array): number {
  let sum = 0
  for (let i = 0; i < values.length; i++) sum += values[i]
  return sum / values.length
}

export function rootMeanSquare(values: Float64Array): number {
  let sum = 0
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i]
  return Math.sqrt(sum / values.length)
}

export function deviation(values: Float64Array): number {
  return rootMeanSquare(rescaled(values, mean(values)))
}

export function extent(values: Float64Array): [number, number] {
  let [low, high] = [Infinity, -Infinity]
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i]
    if (values[i] > high) high = values[i]
  }
  return [low, high]
}

export function rangeOf(values: Float64Array): number {
  const [low, high] = extent(values)
  return high > low ? high - low : 0
}

export function largestMagnitude(values: Float64Array): number {
  const [low, high] = extent(values)
  return Math.max(0, -low, high)
}

/** The deviation of white noise that would give these sample-to-sample differences. */
export function noiseOf(values: Float64Array): number {
  return rootMeanSquare(differences(values)) / Math.SQRT2
}

export function countChanges(values: Float64Array): number {
  return countWhere(differences(present(values)), (step) => step !== 0)
}

/** The index of the first value above `limit` in a rising list. */
export function firstAbove(values: Float64Array, limit: number, from = 0): number {
  let low = from
  let high = values.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (values[middle] > limit) high = middle
    else low = middle + 1
  }
  return low
}
