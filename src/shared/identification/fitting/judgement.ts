import { shortStart } from '../disturbance/condense'
import { cheapest, NO_DRIFT } from '../disturbance/drift'
import { LISTED_MODELS, RIVAL_COST } from '../disturbance/drift-models'
import { refusal } from '../options'
import { deviation, firstAbove, usualStep } from '../signals/series'
import { delayRange } from './delay-range'
import { FIRST_ORDER } from './families'
import { independentCount, leavesOnlyNoise } from './fit'
import { doubtOf, including, intervalsOf } from './intervals'
import { AT_REST, START_TERMS } from './misfit'
import { withRivals } from './rivals'
import type { FittedModel, ScaledLog } from './scaled-log'

/** How much likelier, as twice the logarithm, a response must make the log than drift alone does. A wandering output offers more to chance. */
export const SIGNIFICANT = { inNoise: 12, inDrift: 28 }
/** From this fit on, the output plainly follows the input. */
export const PLAIN_PERCENT = 85
const BETTER_TEST = 'step the input by well more than the noise and the drift, both ways, and check --input and --output'
export const SIGN_IN_DOUBT = `the sign of the gain is in doubt: parts of the log speak for either; leave a disturbance out with --from and --to, or ${BETTER_TEST}`

/**
 * Gives least-squares models their intervals and marks the rivals. Refuses them if the response or its sign is in doubt;
 * `earlySign` is that of a clear response in the first part of the log, or 0.
 */
export function judged(log: ScaledLog, all: FittedModel[], isNonlinear: boolean, earlySign: number): FittedModel[] {
  const { search } = log.condensed
  const worst = all.findLast(({ model }) => model.kind !== 'fopdt')
  const listed = all.filter((fit) => all.length <= LISTED_MODELS || fit !== worst)
  const start = shortStart(log.condensed, all[0].candidate.start)
  // Under the noise that the misfit shows, which need not be white.
  const drifted = listed.map(({ candidate: { family, point } }, rank) => {
    const fit = search.withDrift(family, start, point, NO_DRIFT, true)
    return rank === 0 && fit.drift !== NO_DRIFT ? search.settled(fit) : fit
  })
  const hidden = search.hiddenDrifts(drifted[0])
  const fitted = listed.map((fit, i): FittedModel => {
    const { parameters } = fit.model
    const curved = including(intervalsOf(search, drifted[i], log.gainUnit), parameters)
    const own = drifted[i].drift === NO_DRIFT ? curved : including(curved, { delay: delayRange(search, drifted[i]) })
    const others = hidden.map(({ drift }) => intervalsOf(search, search.under(drifted[i], drift), log.gainUnit))
    const likely = others.filter((_, k) => hidden[k].isLikely).reduce(including, own)
    const gainDoubt = doubtOf({ parameters, intervals: likely }, 'gain')
    return { ...fit, gainDoubt, model: { ...fit.model, intervals: others.reduce(including, own) } }
  })
  const [{ model: best, residuals }] = fitted
  const sign = Math.sign(best.parameters.gain)
  const likeliest = cheapest(drifted)
  // In a short log, the parameters alone take up much of any noise.
  const { point, start: origin } = fitted[0].candidate
  const freedom = Math.max(0, 1 - (point.length + START_TERMS[origin.kind] + 2) / residuals.length)
  if (100 - best.fitPercent > (100 - PLAIN_PERCENT) * freedom && !isNonlinear) {
    // An undamped resonance finds something in any noise.
    const plainest = cheapest(drifted.filter(({ family }, rank) => rank === 0 || family.kind !== 'underdamped'))
    const needed = SIGNIFICANT[leavesOnlyNoise(fitted[0], log, 1.05) ? 'inNoise' : 'inDrift']
    const price = RIVAL_COST * (best.parameters.zero ? 2 : Number(best.kind === 'underdamped'))
    if (!startsStill(log) && freedom * search.significance(plainest) < needed + price)
      throw refusal(`the output shows no response to the input that noise or drift would not explain as well; ${BETTER_TEST}`)
    if (likeliest.gain * sign < 0 || earlySign * sign < 0) throw refusal(SIGN_IN_DOUBT)
  }
  // A free start can take up the whole response, and leave the gain to follow a drift.
  const resting = origin.kind === 'rest' ? [] : search.fitFromGrid(FIRST_ORDER, shortStart(log.condensed, AT_REST))
  if (resting.some(({ gain, cost }) => gain * sign < 0 && cost < likeliest.cost + 2 * RIVAL_COST)) throw refusal(SIGN_IN_DOUBT)
  const allowed = best.rms ** 2 * Math.exp((1.5 * RIVAL_COST) / independentCount(residuals))
  return withRivals(fitted, usualStep(log.test.time), (fit) => {
    const { rms, parameters } = fit.model
    const isAsLikely = rms < 1.5 * best.rms && drifted[fitted.indexOf(fit)].cost < drifted[0].cost + RIVAL_COST
    return parameters.gain * sign > 0 && (rms ** 2 <= allowed || isAsLikely)
  })
}

/** Whether the output is seen to hold still until the input moves, so that drift is no excuse for what follows. */
function startsStill({ data: { time, output }, firstStep }: ScaledLog): boolean {
  const before = output.subarray(0, firstAbove(time, firstStep))
  return before.length >= Math.max(8, 0.03 * time.length) && deviation(before) < 0.01
}
