import { leastBy } from '../../numeric/lists'
import { roundToDigits } from '../../numeric/rounding'
import { cheapest, NO_DRIFT } from '../disturbance/drift'
import { scoreOf } from '../disturbance/drift-models'
import type { DriftedFit, DriftSearch } from '../disturbance/drift-search'
import { FIRST_ORDER } from '../fitting/families'
import type { Start } from '../fitting/misfit'
import { ScaledLog } from '../fitting/scaled-log'
import { countWhere, extent, median, rangeOf } from '../signals/series'
import { heldInput, withInputLimits } from '../signals/step-test'
import { STEPPED } from './loop-fits'

export interface InputLimits {
  min?: number
  max?: number
}

type Side = keyof InputLimits

/** Limits, and the fit under them. Its cost includes its price, since a richer model or a load takes up part of what a limit does. */
interface Trial {
  limits: InputLimits
  fit: DriftedFit
}

/** Where percentages, fractions, voltages and converters' counts end. */
const USUAL_LIMITS = [0, ...[1, 5, 10, 12, 24, 100, 127, 255, 1000, 1023, 4095].flatMap((limit) => [limit, -limit])]
/** How much likelier, as twice the logarithm, a limit must make the log; one at an odd level must do more. */
const NEEDED = { usual: 8, odd: 50 }
const CLEARLY = 16
const DIRECTION = { max: 1, min: -1 } as const
const STRIDES = 7

/** The limits beyond which the plant does not answer its logged input. `unlimited` is the fit of the log as it is. */
export function inputLimitsOf(log: ScaledLog, unlimited: DriftedFit): InputLimits | undefined {
  const search = new LimitSearch(log, unlimited)
  let best = search.none
  for (const side of search.sides) best = search.atUsualLevel(side, best)
  const odd = search.atOddLevels(best)
  const isOdd = odd.fit.cost < best.fit.cost - Math.max(NEEDED.odd, 0.1 * log.condensed.data.time.length)
  const { limits } = isOdd ? odd : best
  return Object.keys(limits).length > 0 ? limits : undefined
}

function likeliest(trials: Trial[]): Trial {
  return leastBy(trials, ({ fit }) => fit.cost)
}

function isPlain({ drift, point, family }: DriftedFit): boolean {
  return drift === NO_DRIFT && point.length === 1 + family.shapeSize
}

class LimitSearch {
  readonly none: Trial
  /** The one with the larger excursion first. */
  readonly sides: Side[]
  private readonly input: Float64Array
  private readonly extremes: Required<InputLimits>
  private readonly usual: number
  private readonly start: Start

  constructor(
    private readonly log: ScaledLog,
    unlimited: DriftedFit,
  ) {
    this.input = heldInput(log.test)
    const [min, max] = extent(this.input)
    this.extremes = { min, max }
    this.usual = median(this.input)
    this.sides = max - this.usual > this.usual - min ? ['max', 'min'] : ['min', 'max']
    this.start = unlimited.start.kind === 'free' ? unlimited.start : STEPPED
    const { search } = log.condensed
    this.none = { limits: {}, fit: priced(search.refit({ ...unlimited, start: this.start }), search) }
  }

  atUsualLevel(side: Side, known: Trial): Trial {
    const passed = USUAL_LIMITS.filter((limit) => this.isPassed(side, limit, known.limits))
    const rested = passed.filter((limit) => this.restsAt(side, limit))
    const levels = (rested.length > 0 ? rested : passed).sort((a, b) => DIRECTION[side] * (b - a)).slice(0, 3)
    if (levels.length === 0) return known
    const afresh = known.fit.family !== FIRST_ORDER || !isPlain(known.fit)
    const best = likeliest(levels.map((limit) => this.tried({ ...known.limits, [side]: limit }, known, afresh)))
    return best.fit.cost < known.fit.cost - (rested.length > 0 ? -CLEARLY : NEEDED.usual) ? best : known
  }

  /** Walks inwards on each side, and on both at once, since steps both ways can hide a limit on one. */
  atOddLevels(known: Trial): Trial {
    if (isPlain(known.fit)) return known
    const walks = [...this.sides.map((side) => [side]), this.sides].map((sides) => this.walked(sides, known))
    let best = likeliest(walks)
    if (best.fit.cost > known.fit.cost - CLEARLY) return known
    for (const share of [1, 1, 0.5, 0.5, 0.25, 0.125]) {
      for (const side of this.sides) {
        const limit = best.limits[side]
        if (limit === undefined || limit === known.limits[side]) continue
        const near = [-share, share].map((steps) => roundToDigits(limit + steps * this.stride(side), 3))
        const allowed = near.filter((level) => this.mayBeOdd(side, level, best.limits))
        best = likeliest([best, ...allowed.map((level) => this.tried({ ...best.limits, [side]: level }, best))])
      }
    }
    return best
  }

  /** Any level beyond the true limit is better than none, so the walk ends once it gets clearly worse. */
  private walked(sides: Side[], known: Trial): Trial {
    let best = known
    for (let steps = 1; steps < STRIDES; steps++) {
      const levels = sides.map((side) => [side, roundToDigits(this.extremes[side] - steps * this.stride(side), 3)] as const)
      if (!levels.every(([side, level]) => this.mayBeOdd(side, level, known.limits))) continue
      const trial = this.tried({ ...known.limits, ...Object.fromEntries(levels) }, best)
      if (trial.fit.cost > best.fit.cost + CLEARLY) break
      best = likeliest([best, trial])
    }
    return best
  }

  private stride(side: Side): number {
    return (this.extremes[side] - this.usual) / STRIDES
  }

  private tried(limits: InputLimits, known: Trial, afresh = false): Trial {
    const { search } = new ScaledLog(withInputLimits(this.log.test, limits), true).condensed
    const fit = priced(search.refit({ ...known.fit, start: this.start }), search)
    const fresh = afresh && fit.cost < known.fit.cost + NEEDED.odd ? search.fitFromGrid(FIRST_ORDER, STEPPED) : []
    const others = [...(fit.cost < known.fit.cost ? [search.refit(fit, true)] : []), ...fresh]
    return { limits, fit: cheapest([fit, ...others.map((other) => priced(other, search))]) }
  }

  private isPassed(side: Side, limit: number, { min = -Infinity, max = Infinity }: InputLimits): boolean {
    const { input, extremes } = this
    return (
      DIRECTION[side] * (extremes[side] - limit) > 0.02 * (extremes.max - extremes.min) &&
      (side === 'max' ? limit > min : limit < max) &&
      countWhere(input, (value) => DIRECTION[side] * (limit - value) > 0) > 0.1 * input.length
    )
  }

  /** Beyond a limit a loop is open. If it holds its setpoint there, the plant's gain only changes with the level. */
  private mayBeOdd(side: Side, limit: number, limits: InputLimits): boolean {
    if (!this.isPassed(side, limit, limits)) return false
    const { output, setpoint } = this.log.test
    const near = 0.03 * rangeOf(output)
    let [beyond, holding] = [0, 0]
    for (let i = 0; i < output.length; i++) {
      if (DIRECTION[side] * (this.input[i] - limit) <= 0) continue
      beyond++
      if (setpoint && Math.abs(setpoint[i] - output[i]) < near) holding++
    }
    return setpoint ? holding < 0.4 * beyond : beyond < 0.15 * output.length
  }

  /** Whether the input returns to `level` and stays there, yet lies far beyond it in a few rows: those escaped the limit. */
  private restsAt(side: Side, level: number): boolean {
    const { input, extremes } = this
    const at = countWhere(input, (value) => value === level)
    const beyond = countWhere(input, (value) => DIRECTION[side] * (value - level) > 0)
    return at > 0.1 * input.length && beyond < at / 3 && Math.abs(extremes[side] - level) > 0.2 * (extremes.max - extremes.min)
  }
}

function priced(fit: DriftedFit, search: DriftSearch): DriftedFit {
  return { ...fit, cost: scoreOf(fit, search) }
}
