import { hasDerivative, hasIntegral, type ControllerForm } from '../../control/controller-form'
import { toPid, type Pid } from '../../control/pid'
import { sizeOf } from '../../numeric/complex'
import { allowsAnyGain, type PlantTraits } from './plant-traits'
import { ResponseGrid, type LoopEstimate } from './response-grid'

/** A sound controller, found roughly and at once, around which the ranges are set. */
export interface ReferenceDesign {
  /** K is a magnitude. */
  pid: Pid
  /** Missing if no stabilising controller was found; `pid` then only has the plant's scale. */
  estimate?: LoopEstimate
  /** The bound on Ms and Mt that it keeps. */
  peakLimit: number
  /** The largest K that is worth searching. */
  maxGain: number
}

export const USUAL_PEAK = 1.6
/** A plant that cannot keep the usual peak is allowed this multiple of the least that it can. */
export const PEAK_ROOM = 1.25
/** K is searched up to where the peak is this multiple of its limit: 2.56 for the usual one. */
const BOLD_PEAK = 1.6
/** Ti and Td to start from, times the crossover frequency. */
const INTEGRAL_TIMES = [0.03, 0.2, 0.6, 1.5, 4, 30]
const DERIVATIVE_TIMES = [0.002, 0.05, 0.25, 0.6, 1.5, 3]
const CROSSOVERS_PER_DECADE = 6
const MAX_CROSSOVERS = 48
/** Tf/Td, where the plant has no lag of its own to end the derivative action. */
const FILTER_SHARE = 1

type Score = (pid: Pid) => number

/** The controller that best rejects a load within the peak limit. */
export function referenceDesign(traits: PlantTraits, form: ControllerForm): ReferenceDesign {
  const [low, high] = crossoverSpan(traits, form)
  const grid = new ResponseGrid(traits, low / 30, 300 * Math.max(high, traits.fastest))
  const maxBandwidth = allowsAnyGain(traits, form) ? high : Infinity
  const within =
    (maxPeak: number, scoreOf: (pid: Pid, estimate: LoopEstimate) => number): Score =>
    (pid) => {
      const estimate = grid.estimate(pid, maxPeak)
      const isTooFast = estimate.bandwidth > maxBandwidth || pid.Ti * maxBandwidth < 0.5
      return estimate.peak === Infinity || isTooFast ? Infinity : scoreOf(pid, estimate)
    }
  const peakOf = within(Infinity, (_, { peak }) => peak)
  const starts = startingPoints(traits, form, grid, low, high)
  const mostRobust = minimise(starts, peakOf, USUAL_PEAK / PEAK_ROOM)
  const leastPeak = peakOf(mostRobust)
  if (leastPeak === Infinity) {
    const pid = scaleOnly(traits, form, grid)
    return { pid, peakLimit: USUAL_PEAK, maxGain: 100 * pid.K }
  }

  const peakLimit = Math.max(USUAL_PEAK, PEAK_ROOM * leastPeak)
  const pid = minimise(
    [mostRobust, ...starts],
    within(peakLimit, ({ K }, { load }) => (hasIntegral(form) ? load : 1 / K)),
  )
  const boldest = (): Pid =>
    minimise(
      [pid],
      within(BOLD_PEAK * peakLimit, ({ K }) => 1 / K),
    )
  const maxGain = maxBandwidth < Infinity ? 2 * pid.K : Math.max(1.3 * pid.K, boldest().K)
  return { pid, estimate: grid.estimate(pid), peakLimit, maxGain }
}

function crossoverSpan(traits: PlantTraits, form: ControllerForm): [low: number, high: number] {
  const { plant, poles, slowest, fastest, unstablePoles } = traits
  // Below a sharp resonance, the loop can be no faster than its ringing decays.
  const decay = Math.min(slowest, ...poles.filter(({ re }) => re < 0).map(({ re }) => -re))
  const low = Math.max(decay, 1e-4 * slowest) / 20
  if (!allowsAnyGain(traits, form)) return [low, plant.delay > 0 ? 4 / plant.delay : 10 * fastest]
  const needed = poles.filter(({ re, im }) => re > -0.3 * Math.abs(im)).map(sizeOf)
  return [
    low,
    Math.max(3 * slowest, Math.min(1.5 * fastest, 30 * slowest), (unstablePoles.length > 0 ? 8 : 4) * Math.max(0, ...needed)),
  ]
}

/** The controller of this form whose loop has the gain `level` at `omega`. */
function crossingAt(
  traits: PlantTraits,
  grid: ResponseGrid,
  omega: number,
  integral: number,
  derivative: number,
  level = 1,
): Pid {
  const Td = derivative / omega
  const filter = traits.relativeDegree === 0 ? FILTER_SHARE : 0
  const gain = Math.hypot(1, derivative - 1 / integral) / Math.hypot(1, filter * derivative)
  return toPid({ K: level / (gain * grid.at(omega).magnitude), Ti: integral / omega, Td, Tf: filter * Td })
}

function startingPoints(traits: PlantTraits, form: ControllerForm, grid: ResponseGrid, low: number, high: number): Pid[] {
  const count = Math.min(MAX_CROSSOVERS, Math.ceil(CROSSOVERS_PER_DECADE * Math.log10(high / low) - 1e-6))
  // Without integral action a loop may have no crossover at all.
  const levels = hasIntegral(form) ? [1] : [1, 0.3, 0.03]
  return Array.from({ length: count }, (_, i) => low * (high / low) ** ((i + 0.5) / count)).flatMap((omega) =>
    (hasIntegral(form) ? INTEGRAL_TIMES : [Infinity]).flatMap((integral) =>
      (hasDerivative(form) ? DERIVATIVE_TIMES : [0]).flatMap((derivative) =>
        levels.map((level) => crossingAt(traits, grid, omega, integral, derivative, level)),
      ),
    ),
  )
}

function scaleOnly(traits: PlantTraits, form: ControllerForm, grid: ResponseGrid): Pid {
  const omega = Math.max(traits.slowest, ...traits.unstablePoles.map(sizeOf))
  return crossingAt(traits, grid, 1.1 * omega, hasIntegral(form) ? 10 : Infinity, hasDerivative(form) ? 0.5 : 0)
}

/** The best of `starts`, improved by a pattern search on log scales. Stops early at a score of `enough`. */
function minimise(starts: Pid[], scoreOf: Score, enough = 0): Pid {
  let best = starts[0]
  let bestScore = Infinity
  const improves = (pid: Pid): boolean => {
    const score = bestScore > enough ? scoreOf(pid) : Infinity
    // A tie must not be settled by rounding, or the ranges would change with the plant's units.
    if (!(score < bestScore * 0.999)) return false
    best = pid
    bestScore = score
    return true
  }
  starts.forEach(improves)
  for (let round = 0, factor = 1.4; round < 40 && factor > 1.02 && bestScore < Infinity; round++) {
    if (!neighbours(best, factor).map(improves).includes(true)) factor = Math.sqrt(factor)
  }
  return best
}

function neighbours(pid: Pid, factor: number): Pid[] {
  const factors = (used: boolean): number[] => (used ? [1, factor, 1 / factor] : [1])
  return factors(true).flatMap((k) =>
    factors(pid.Ti < Infinity).flatMap((i) =>
      factors(pid.Td > 0).map((d) => ({ ...pid, K: pid.K * k, Ti: pid.Ti * i, Td: pid.Td * d, Tf: pid.Tf * d })),
    ),
  )
}
