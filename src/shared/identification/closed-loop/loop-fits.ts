import { fitWithDrift, listedModels, rankedByScore, scoreOf } from '../disturbance/drift-models'
import type { DriftedFit } from '../disturbance/drift-search'
import { withLoadAndDrift } from '../disturbance/load'
import { FAMILIES, UNSTABLE_FAMILIES, ZERO_FAMILIES } from '../fitting/families'
import { including, intervalsOf, withLongerDelay } from '../fitting/intervals'
import { AT_REST, type Start } from '../fitting/misfit'
import { isUnstable, rounded } from '../fitting/models'
import type { FittedModel, ScaledLog } from '../fitting/scaled-log'
import type { Feedback } from './feedback'

export const STEPPED: Start = { kind: 'stepped', longestDelay: Infinity }
const FREE: Start = { kind: 'free', longestDelay: Infinity }
/** What a start's unknowns must buy, as twice the log likelihood. An earlier input that the controller bears out is kept longer. */
const PRICE = { input: 4, off: 8, borneOut: 25, motion: 14 }
const REFITTED = 6
/** The share of the input's size within which the controller's integrator counts as empty. */
const EMPTY = 0.03

export interface LoopFits {
  /** Best first, of either sign. */
  ranked: DriftedFit[]
  /** For a warm-up: the input before it, and, if nothing bears that out, the fits that leave it open. */
  assumed?: { input: number; without?: DriftedFit[] }
}

/** Fits a closed-loop log from the simplest start that it allows. With `isStated`, the user has given the earlier input. */
export function fitLoop(log: ScaledLog, { sign, warmsUp, law, breaks }: Feedback, isStated: boolean): LoopFits {
  const { search, startsLate, origin } = log.condensed
  const steps = [...(warmsUp ? [0] : []), ...breaks].map((row) => log.data.time[row] - origin)
  const all = (start: Start): DriftedFit[] => {
    const fits = fitWithDrift(search, start, { families: [...FAMILIES, ...ZERO_FAMILIES, ...UNSTABLE_FAMILIES], sign })
    return fits.length > 0 ? withLoadAndDrift(search, fits, steps) : fits
  }
  const from = (start: Start, fits: DriftedFit[]): DriftedFit[] => {
    const refits = fits.map((fit) => (isUnstable(fit.family.kind) ? fit : search.refit({ ...fit, start })))
    return rankedByScore(refits, search)
  }
  const score = ([best]: DriftedFit[]): number => scoreOf(best, search)
  if (startsLate) return { ranked: from(FREE, all(STEPPED)) }
  const first = all(isStated ? AT_REST : STEPPED)
  if (first.length === 0) return { ranked: [] }
  const moving = from(FREE, first.slice(0, 3))
  if (score(moving) < score(first) - PRICE.motion && !(isStated && warmsUp))
    return { ranked: rankedByScore([...all(FREE), ...moving], search) }
  if (isStated) return { ranked: first }

  const restingAt = (input: number, price: number): DriftedFit[] | undefined => {
    const start: Start = { kind: 'rest', level: (input - log.test.initialInput) / log.inputSize }
    const leading = from(start, first.slice(0, REFITTED))
    if (score(leading) > score(first) + price) return undefined
    return rankedByScore([...leading, ...from(start, first.slice(REFITTED))], search)
  }
  if (!warmsUp) return { ranked: restingAt(log.test.initialInput, PRICE.input) ?? first }
  // A controller starts from the input that it finds, or from nothing; and a plant that is switched on has most often been off.
  const held = law?.bias === undefined ? undefined : Math.abs(law.bias) < EMPTY * log.inputSize ? 0 : rounded(law.bias)
  const bumpless = held === undefined ? undefined : restingAt(held, held === 0 ? PRICE.borneOut : PRICE.off)
  if (bumpless && held === 0) return { ranked: bumpless, assumed: { input: 0 } }
  const off = held === 0 ? undefined : restingAt(0, PRICE.off)
  if (bumpless && held && !(off && score(off) < score(bumpless) - PRICE.input))
    return { ranked: bumpless, assumed: { input: held, without: first } }
  return off ? { ranked: off, assumed: { input: 0, without: first } } : { ranked: first }
}

/**
 * The models to show. Their intervals do not lean on an earlier input that is only assumed. An input that moves between the
 * rows is ahead of the held one by up to half a row, which is then missing from the dead time.
 */
export function loopModels(log: ScaledLog, { ranked, assumed }: LoopFits, hiddenDelay: number): FittedModel[] {
  const { search, startsLate } = log.condensed
  return listedModels(log, ranked, startsLate ? FREE : undefined).map((fit) => {
    const { model, candidate } = fit
    const open = assumed?.without?.find(({ family, gain }) => family === candidate.family && gain * candidate.gain > 0)
    const unassumed = including(model.intervals, open ? intervalsOf(search, open, log.gainUnit) : {})
    const intervals = withLongerDelay(unassumed, hiddenDelay)
    return { ...fit, model: { ...model, intervals } }
  })
}
