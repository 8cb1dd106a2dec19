import { MAX_LOG_POINTS, MAX_RESPONSE_POINTS, type EvidenceLog, type EvidenceResponse } from './evidence'

type Lists<Shape> = { [Key in keyof Shape]: ArrayLike<number> }

const indicesOf = ({ length }: ArrayLike<number>): number[] => Array.from({ length }, (_, i) => i)

/** Enough digits to resolve a millionth of the values' range, so that a small signal on a large offset survives. */
function kept(values: ArrayLike<number>, indices: number[]): number[] {
  const list = indices.map((i) => values[i])
  const [low, high] = [Math.min(...list), Math.max(...list)]
  const offsetDigits = high > low ? Math.max(0, Math.ceil(Math.log10(Math.max(-low, high) / (high - low)))) : 0
  return list.map((value) => Number(value.toPrecision(Math.min(17, 7 + offsetDigits))))
}

function evenlyFrom(indices: number[], count: number): number[] {
  return Array.from({ length: count }, (_, k) => indices[Math.round((k * (indices.length - 1)) / (count - 1))])
}

/**
 * At most `MAX_LOG_POINTS` of the samples, unaveraged so that the noise stays in view: those on both sides of the input's
 * largest steps, and the rest evenly. Samples with a missing value are left out.
 */
export function thinLog({ time, input, output, fit, setpoint }: Lists<EvidenceLog>): EvidenceLog {
  const lists = [time, input, output, fit ?? time, setpoint ?? time]
  let indices = indicesOf(time).filter((i) => lists.every((list) => Number.isFinite(list[i])))
  if (indices.length > MAX_LOG_POINTS) {
    const all = indices
    const edges = all
      .slice(1)
      .map((i, k) => ({ pair: [all[k], i], size: Math.abs(input[i] - input[all[k]]) }))
      .filter(({ size }) => size > 0)
      .sort((a, b) => b.size - a.size)
      .slice(0, MAX_LOG_POINTS / 10)
      .flatMap(({ pair }) => pair)
    indices = [...new Set([...edges, ...evenlyFrom(all, MAX_LOG_POINTS - edges.length)])].sort((a, b) => a - b)
  }
  return {
    time: kept(time, indices),
    input: kept(input, indices),
    output: kept(output, indices),
    ...(fit && { fit: kept(fit, indices) }),
    ...(setpoint && { setpoint: kept(setpoint, indices) }),
  }
}

/**
 * At most `most` of the points, which rise in frequency. They are spread evenly along the Bode curve: by the logarithm of the
 * frequency, and by the change in `guide`, a smooth model of the response, so that a narrow resonance keeps its points.
 */
export function responseIndices(frequency: ArrayLike<number>, most: number, guide?: Lists<EvidenceResponse>): number[] {
  const all = indicesOf(frequency)
  if (all.length <= most) return all
  const strides = all.map((i) => {
    if (i === 0) return 0
    const across = Math.log(frequency[i] / frequency[i - 1])
    if (!guide) return across
    const { real, imaginary } = guide
    const change = Math.hypot(real[i] - real[i - 1], imaginary[i] - imaginary[i - 1]) / Math.hypot(real[i], imaginary[i])
    return across + Math.min(1, change || 0) / 2
  })
  const spaced = (gap: number): number[] => {
    let travelled = 0
    return all.filter((i) => {
      travelled += strides[i]
      if (i > 0 && i < all.length - 1 && travelled < gap) return false
      travelled = 0
      return true
    })
  }
  let [narrow, wide] = [0, strides.reduce((sum, stride) => sum + stride) / (most - 2) || 1]
  for (let halving = 0; halving < 12; halving++) {
    const gap = (narrow + wide) / 2
    if (spaced(gap).length > most) narrow = gap
    else wide = gap
  }
  return spaced(wide)
}

/** At most `MAX_RESPONSE_POINTS` of the measured points; `fitted` is the model at the same frequencies. */
export function thinResponse(measured: Lists<EvidenceResponse>, fitted?: Lists<EvidenceResponse>): EvidenceResponse {
  const indices = responseIndices(measured.frequency, MAX_RESPONSE_POINTS, fitted)
  const rounded = (values: ArrayLike<number>): number[] => indices.map((i) => Number(values[i].toPrecision(7)))
  return { frequency: rounded(measured.frequency), real: rounded(measured.real), imaginary: rounded(measured.imaginary) }
}
