/** Small measures of a logged signal. NaN stands for a missing value. */

export function present(values: Float64Array): Float64Array {
  return values.filter((value) => !Number.isNaN(value))
}

export function differences(values: Float64Array): Float64Array {
  return values.subarray(1).map((value, i) => value - values[i])
}

export function median(values: Float64Array): number {
  return values.toSorted()[values.length >> 1] ?? Number.NaN
}

export function mean(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length
}

export function deviation(values: Float64Array): number {
  const centre = mean(values)
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2)))
}

export function extent(values: Float64Array): [number, number] {
  let [low, high] = [Infinity, -Infinity]
  for (const value of values) {
    if (value < low) low = value
    if (value > high) high = value
  }
  return [low, high]
}

export function rangeOf(values: Float64Array): number {
  const [low, high] = extent(values)
  return high > low ? high - low : 0
}

/** The deviation of white noise that would give these sample-to-sample differences. */
export function noiseOf(values: Float64Array): number {
  return Math.sqrt(mean(differences(values).map((step) => step * step)) / 2)
}

export function countChanges(values: Float64Array): number {
  return differences(present(values)).filter((step) => step !== 0).length
}

/** The index of the first value above `limit` in a rising list. */
export function firstAbove(values: Float64Array, limit: number, from = 0): number {
  let [low, high] = [from, values.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (values[middle] > limit) high = middle
    else low = middle + 1
  }
  return low
}
