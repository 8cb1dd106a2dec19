import { formatShort } from '../format'
import { leavesOnlyNoise } from './fitting/fit'
import { including } from './fitting/intervals'
import { isIntegrating, rounded, type Interval, type Model } from './fitting/models'
import type { Outcome } from './fitting/outcome'
import { trialOf } from './fitting/problem'
import type { FittedModel } from './fitting/scaled-log'
import { indicesWhere } from './signals/samples'
import { differences, mean, rangeOf } from './signals/series'
import { heldInput, type StepTest } from './signals/step-test'

/** Shares of the input's steady move: from the first the band is warned of, and from the second it is a grave doubt. */
const [NOTABLE_SHARE, GRAVE_SHARE] = [0.02, 0.1]
/** A signal that creeps is written when it has just left the band. */
const JUST_BEYOND = 1.25

/**
 * A historian writes a signal only once it has left a band, so the plant got up to that much more or less than the log
 * says, for as long as the input rests. The fit takes that for another gain. Returns the models with wider intervals.
 */
export function withDeadBandDoubt(fitted: FittedModel[], logged: StepTest, outcome: Outcome): FittedModel[] {
  const input = heldInput(logged)
  const sizes = differences(input)
    .filter((move) => move !== 0)
    .map(Math.abs)
    .sort()
  const hasLoad = trialOf(fitted[0].candidate.family, fitted[0].candidate.point).load !== undefined
  // Steps by hand look much the same, but leave nothing of the input hidden, and so no misfit.
  const isBanded = outcome.closedLoop
    ? crowdsAboveSmallest(sizes)
    : isRegulated(logged, sizes) && (hasLoad || !leavesOnlyNoise(fitted[0], outcome.log, 1.1))
  if (!isBanded || sizes.length > input.length / 2) return fitted
  const [[band], [{ model }]] = [sizes, fitted]
  const steady = isIntegrating(model.kind) ? Infinity : rangeOf(logged.output) / Math.abs(model.parameters.gain)
  const share = band / Math.min(rangeOf(input), steady)
  if (!(share >= NOTABLE_SHARE)) return fitted
  const warning = `The input changes only by ${formatShort(band, 2)} or more, as if a historian's dead band hid the rest, so the gain ${share < 0.5 ? `may be off by ${formatShort(100 * share, 2)} %` : 'may be far off'}. Export the log without compression, or step the input in manual.`
  outcome.warnings.unshift(warning)
  if (share >= GRAVE_SHARE) outcome.grave.unshift(warning)
  return fitted.map((fit) => ({ ...fit, model: { ...fit.model, intervals: widened(fit.model, share) } }))
}

/** `sizes` rise. A converter's counts crowd too, but have one size, or two if they are rounded. */
function crowdsAboveSmallest(sizes: Float64Array): boolean {
  const smallest = sizes.filter((size) => size <= JUST_BEYOND * sizes[0])
  return smallest.length >= sizes.length / 3 && new Set(smallest.map((size) => Math.round((1000 * size) / sizes[0]))).size >= 3
}

/** Whether an input that moves too seldom to show a controller still answers a setpoint, which is stepped and not tracking. */
function isRegulated({ time, output, setpoint }: StepTest, sizes: Float64Array): boolean {
  if (!setpoint) return false
  const ends = indicesWhere({ time }, (i) => setpoint[i] !== setpoint[i + 1])
  const near = 0.05 * rangeOf(setpoint)
  const isReached = (end: number, k: number): boolean => {
    const from = end - Math.floor((end - (ends[k - 1] ?? 0)) / 10)
    return Math.abs(mean(output.subarray(from, end + 1)) - setpoint[end]) < near
  }
  return ends.length > 1 && ends.length - 1 <= sizes.length && (ends.every(isReached) || crowdsAboveSmallest(sizes))
}

/** The fit trades the gain against the lag, and that against the dead time. */
function widened({ intervals }: Model, share: number): Model['intervals'] {
  const around = (ends: Interval = [null, null]): Interval => {
    const [low, high] = ends.map((end, side) => {
      const divisor = 1 + share * Math.sign(end ?? 0) * (side === 0 ? 1 : -1)
      return end === null || divisor <= 0 ? null : rounded(end / divisor)
    })
    return [low, high]
  }
  return including(intervals, { gain: around(intervals.gain), lag: around(intervals.lag), delay: around(intervals.delay) })
}
