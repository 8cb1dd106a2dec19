import { formatShort } from '../format'
import { including } from './fitting/intervals'
import { isIntegrating, rounded, type Interval, type Model } from './fitting/models'
import type { Outcome } from './fitting/outcome'
import { indicesWhere } from './signals/samples'
import { differences, mean, rangeOf } from './signals/series'
import { heldInput, type StepTest } from './signals/step-test'

/** Shares of the input's steady move: from the first the band is warned of, and from the second it is a grave doubt. */
const [NOTABLE_SHARE, GRAVE_SHARE] = [0.02, 0.1]
/** A signal that creeps is written when it has just left the band. */
const JUST_BEYOND = 1.25

/**
 * A historian writes a signal only once it has left a band, so the plant got up to that much more or less than the log
 * says, for as long as the input rests. No residual shows it: the fit takes it for another gain.
 */
export function withDeadBandDoubt(outcome: Outcome, logged: StepTest): Outcome {
  const input = heldInput(logged)
  const band = deadBandOf(input, outcome.closedLoop === null && isRegulated(logged))
  const [{ model }] = outcome.fitted
  const steady = isIntegrating(model.kind) ? Infinity : rangeOf(logged.output) / Math.abs(model.parameters.gain)
  const share = band / Math.min(rangeOf(input), steady)
  if (share < NOTABLE_SHARE) return outcome
  const warning = `The input changes only by ${formatShort(band, 2)} or more, as if a historian's dead band hid the rest, so the gain ${share < 0.5 ? `may be off by ${formatShort(100 * share, 2)} %` : 'may be far off'}. Export the log without compression, or step the input in manual.`
  return {
    ...outcome,
    fitted: outcome.fitted.map((fit) => ({ ...fit, model: { ...fit.model, intervals: widened(fit.model, share) } })),
    warnings: [warning, ...outcome.warnings],
    grave: share < GRAVE_SHARE ? outcome.grave : [warning, ...outcome.grave],
  }
}

/** Whether the output comes to rest at each of the setpoint's few values, as only a controller makes it. */
function isRegulated({ time, output, setpoint }: StepTest): boolean {
  if (!setpoint) return false
  const ends = indicesWhere({ time }, (i) => setpoint[i] !== setpoint[i + 1])
  const near = 0.05 * rangeOf(setpoint)
  const isReached = (end: number, k: number): boolean => {
    const from = end - Math.floor((end - (ends[k - 1] ?? 0)) / 10)
    return Math.abs(mean(output.subarray(from, end + 1)) - setpoint[end]) < near
  }
  return ends.length < time.length / 20 && ends.every(isReached)
}

/**
 * 0 if there is none. Steps that a person chose, and a rounded converter's counts, have one or two sizes; these have many.
 * A controller that seems to make only a few steps has made more, each smaller than those.
 */
function deadBandOf(input: Float64Array, isControlled: boolean): number {
  const sizes = differences(input)
    .filter((move) => move !== 0)
    .map(Math.abs)
    .sort()
  const smallest = sizes.filter((size) => size <= JUST_BEYOND * sizes[0])
  const kinds = new Set(smallest.map((size) => Math.round((1000 * size) / sizes[0])))
  const crowdsAtBand = smallest.length >= sizes.length / 3 && kinds.size >= 3
  return sizes.length < input.length / 2 && (crowdsAtBand || isControlled) ? (sizes[0] ?? 0) : 0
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
