import { roundToDigits } from '../../numeric/rounding'
import { NO_DRIFT } from '../disturbance/drift'
import { cheapest, type DriftedFit } from '../disturbance/drift-search'
import { FIRST_ORDER } from '../fitting/families'
import { ScaledLog } from '../fitting/scaled-log'
import { countWhere, extent, median, rangeOf } from '../signals/series'
import { heldInput, withInputLimits, type StepTest } from '../signals/step-test'
import { STEPPED } from './loop-fits'

export interface InputLimits {
  min?: number
  max?: number
}

/** Where percentages, fractions, voltages and converters' counts end. */
const USUAL_LIMITS = [0, ...[1, 5, 10, 12, 24, 100, 127, 255, 1000, 1023, 4095].flatMap((limit) => [limit, -limit])]
/** How much likelier, as twice the logarithm, a limit must make the log; one at an odd level must do more. */
const NEEDED = { usual: 16, odd: 50 }
const LEVELS_TRIED = 6

interface Trial {
  limit: number
  fit: DriftedFit
}

/** The limits beyond which the plant does not answer its logged input. `unlimited` is the fit of the log as it is. */
export function inputLimitsOf(test: StepTest, unlimited: DriftedFit): InputLimits | undefined {
  const input = heldInput(test)
  const [low, high] = extent(input)
  const usual = median(input)
  let limits: InputLimits = {}
  const start = unlimited.start.kind === 'free' ? unlimited.start : STEPPED
  let best = new ScaledLog(test, true).condensed.search.refit({ ...unlimited, start })
  const sides = [['max', high] as const, ['min', low] as const].sort((a, b) => Math.abs(b[1] - usual) - Math.abs(a[1] - usual))
  for (const [side, extreme] of sides) {
    const direction = side === 'max' ? 1 : -1
    const isPassed = (limit: number): boolean =>
      direction * (extreme - limit) > 0.02 * (high - low) &&
      countWhere(input, (value) => direction * (limit - value) > 0) > 0.1 * input.length &&
      limit > (limits.min ?? -Infinity) &&
      limit < (limits.max ?? Infinity)
    const tried = (limit: number, seed: DriftedFit, afresh = false): Trial => {
      const { search } = new ScaledLog(withInputLimits(test, { ...limits, [side]: limit }), true).condensed
      const fresh = afresh ? search.fitFromGrid(FIRST_ORDER, STEPPED) : []
      const fit = search.refit({ ...seed, start })
      return { limit, fit: cheapest([fit.cost < best.cost ? search.settled(fit) : fit, ...fresh]) }
    }
    const likeliest = (trials: Trial[]): Trial | undefined => trials.sort((a, b) => a.fit.cost - b.fit.cost)[0]
    const candidates = USUAL_LIMITS.filter(isPassed).sort((a, b) => direction * (b - a))
    const rested = candidates.filter((limit) => restsAt(input, limit, extreme))
    const isPlain = best.drift === NO_DRIFT
    const round = likeliest((rested.length > 0 ? rested : candidates).slice(0, 3).map((limit) => tried(limit, best, !isPlain)))
    let stride = (extreme - usual) / (LEVELS_TRIED + 1)
    const levels = Array.from({ length: isPlain ? 0 : LEVELS_TRIED }, (_, i) => extreme - (i + 1) * stride)
    const seed = round && round.fit.cost < best.cost ? round.fit : best
    let odd = likeliest(levels.filter(isPassed).map((limit) => tried(limit, seed)))
    for (let halving = 0; odd && odd.fit.cost < best.cost - NEEDED.usual && halving < 4; halving++) {
      const { limit, fit } = odd
      stride /= 2
      odd = likeliest([odd, ...[limit - stride, limit + stride].filter(isPassed).map((next) => tried(next, fit))])
    }
    const needed = Math.max(NEEDED.odd, 0.1 * Math.min(2000, input.length))
    const price = round && restsAt(input, round.limit, extreme) ? -NEEDED.usual : NEEDED.usual
    const isRound = round && round.fit.cost < best.cost - price && !(odd && odd.fit.cost < round.fit.cost - needed)
    const found = isRound ? round : odd && odd.fit.cost < best.cost - needed ? odd : undefined
    if (!found) continue
    limits = { ...limits, [side]: isRound ? found.limit : roundToDigits(found.limit, 3) }
    best = found.fit
  }
  return Object.keys(limits).length > 0 ? limits : undefined
}

/** Whether the input returns to `level` and stays there, yet lies far beyond it in a few rows: those escaped the limit. */
function restsAt(input: Float64Array, level: number, extreme: number): boolean {
  const at = countWhere(input, (value) => value === level)
  const beyond = countWhere(input, (value) => (value - level) * (extreme - level) > 0)
  return at > 0.1 * input.length && beyond < at / 3 && Math.abs(extreme - level) > 0.2 * rangeOf(input)
}
