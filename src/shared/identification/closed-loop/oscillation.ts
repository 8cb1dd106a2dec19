import { formatShort } from '../../format'
import { seconds } from '../fitting/doubts'
import { medianSize, smoothed, typicalNoiseOf } from '../fitting/noise'
import { spreadIndices } from '../reading/grid'
import { deviation, differences, mean, median, rangeOf, rescaled } from '../signals/series'
import type { LoopSignals } from './law-terms'

export interface Oscillation {
  period: number
  looksLikeStiction: boolean
  /** Of the output. */
  amplitude: number
}

const LEAST_CROSSINGS = 6
const LONGEST_STRETCHES = 6

/** A regular oscillation that does not die away while the setpoint stands. `breaks` are the rows at which that may change. */
export function oscillationIn({ time, input, output }: LoopSignals, breaks: number[]): Oscillation | undefined {
  const noise = typicalNoiseOf(output)
  const stretches = [0, ...breaks]
    .map((from, k) => [from, breaks[k] ?? time.length])
    .filter(([from, to]) => to - from >= Math.max(40, time.length / 12))
    .sort((a, b) => b[1] - b[0] - (a[1] - a[0]))
  for (const [from, to] of stretches.slice(0, LONGEST_STRETCHES)) {
    for (let reach = 0; 40 * reach < to - from; reach = 3 * reach + 2) {
      const smooth = smoothed(output.subarray(from, to), reach)
      const run = regularRun(rescaled(smooth, centreOf(smooth.subarray(smooth.length >> 2))))
      if (!run || run.period < Math.max(6, 4 * reach) || run.end - run.start < 0.5 * (to - from)) continue
      const [start, end] = [from + run.start, from + run.end]
      const blur = Math.floor(run.period / 24)
      const [moves, swings] = [input, output].map((values) => smoothed(values.subarray(start, end), blur))
      const [early, late] = [swings.subarray(0, run.period), swings.subarray(-run.period)].map(deviation)
      if (late < 0.6 * early || deviation(swings) < noise * Math.sqrt(1 + 1 / (1 + 2 * blur))) continue
      return {
        period: ((time[end] - time[start]) * run.period) / (end - start),
        // A sine's kurtosis is 1.5. A valve that sticks and slips makes a square wave (1), and its integral is a triangle (1.8).
        looksLikeStiction: kurtosis(swings) < 1.35 || kurtosis(moves) > 1.65 || kurtosis(swings) > 1.7,
        amplitude: Math.SQRT2 * deviation(swings),
      }
    }
  }
  return undefined
}

function centreOf(values: Float64Array): number {
  const sorted = Float64Array.from(spreadIndices(values.length, Math.min(values.length, 2000)), (i) => values[i]).sort()
  return (sorted[Math.floor(0.1 * sorted.length)] + sorted[Math.floor(0.9 * sorted.length)]) / 2
}

/** The longest run of whole swings about zero that take about the same number of rows. */
function regularRun(values: Float64Array): { start: number; end: number; period: number } | undefined {
  const band = 0.5 * medianSize(values)
  const crossings: number[] = []
  for (let i = 0, side = 0; i < values.length; i++) {
    if (Math.abs(values[i]) <= band || Math.sign(values[i]) === side) continue
    if (side !== 0) crossings.push(i)
    side = Math.sign(values[i])
  }
  const periods = Float64Array.from(crossings.slice(2), (at, k) => at - crossings[k])
  const period = median(periods)
  let [first, count] = [0, 0]
  for (let k = 0, from = 0; k < periods.length; k++) {
    if (Math.abs(periods[k] / period - 1) > 0.3) from = k + 1
    else if (k + 3 - from > count) [first, count] = [from, k + 3 - from]
  }
  if (count < LEAST_CROSSINGS) return undefined
  return { start: crossings[first], end: crossings[first + 2 * Math.floor((count - 1) / 2)], period }
}

function kurtosis(values: Float64Array): number {
  const squares = rescaled(values, mean(values)).map((value) => value * value)
  return mean(squares.map((square) => square * square)) / mean(squares) ** 2
}

export function oscillationText({ period, amplitude, looksLikeStiction }: Oscillation): string {
  const cause = looksLikeStiction
    ? 'its shape looks like a sticking valve, which no tuning cures'
    : 'that comes from too tight a tuning, a periodic load or a sticking valve'
  return `the loop keeps up an oscillation of ±${formatShort(amplitude, 2)} with a period of ${seconds(period)}; ${cause}`
}

export const HUNTING_TEXT =
  'the input swings slowly up and down while the output hardly moves; an oscillation like that comes from a sticking valve, or else from a load that moves more than the setpoint does'

/** Whether the input travels far, once each way, while the output stays put: too slow an oscillation to count its swings. */
export function isHunting({ input, output }: LoopSignals): boolean {
  const reach = Math.ceil(input.length / 100)
  const [inputs, outputs] = [input, output].map((values) => smoothed(values, reach).filter((_, i) => i % reach === 0))
  const [far, still] = [0.5 * rangeOf(input), 0.15 * rangeOf(output)]
  const directions = new Set<number>()
  for (let from = 0; from < inputs.length; from++) {
    for (let to = from + Math.ceil(inputs.length / 8); to < inputs.length; to++) {
      if (rangeOf(outputs.subarray(from, to + 1)) > still) break
      const travel = inputs[to] - inputs[from]
      if (Math.abs(travel) < far) continue
      const path = differences(inputs.subarray(from, to + 1)).reduce((sum, move) => sum + Math.abs(move), 0)
      if (Math.abs(travel) > 0.9 * path) directions.add(Math.sign(travel))
    }
  }
  return directions.size === 2
}
