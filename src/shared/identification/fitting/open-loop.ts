import { formatShort } from '../../format'
import { NO_DRIFT } from '../disturbance/drift'
import { fitWithDrift, LISTED_MODELS, listedModels, RIVAL_COST } from '../disturbance/drift-models'
import { shortStart } from '../disturbance/condense'
import { cheapest, type DriftedFit } from '../disturbance/drift-search'
import { withLoad } from '../disturbance/load'
import { refusal } from '../options'
import { usualStep } from '../signals/series'
import { heldInput, type StepTest } from '../signals/step-test'
import { doubtsAbout, openLoopDoubts } from './doubts'
import { FAMILIES } from './families'
import { fitModels, independentCount, leavesOnlyNoise, ranked } from './fit'
import { doubtOf, including, intervalsOf } from './intervals'
import { differingSteps, stepModels } from './operating-points'
import type { Outcome } from './outcome'
import { trialOf } from './problem'
import { withRivals } from './rivals'
import { ScaledLog, type Candidate, type FittedModel } from './scaled-log'

/** A response must make the log this much likelier, as twice the logarithm, than drift alone does. */
const SIGNIFICANT = 14
/** From this fit on, the output plainly follows the input. */
const PLAIN_PERCENT = 85
const UNDISTURBED_PERCENT = 97
const BETTER_TEST = 'step the input by well more than the noise and the drift, both ways, and check --input and --output'

export function fitOpenLoop(test: StepTest): Outcome {
  const log = new ScaledLog(test)
  const plain = fitModels(log)
  if (plain.length === 0) throw refusal('the output does not respond to the input; check --input and --output')
  const simplest = plain.find(({ candidate }) => FAMILIES.includes(candidate.family)) ?? plain[0]
  const steps = leavesOnlyNoise(plain[0], log, 1.05) ? [] : stepModels(test, heldInput(test), simplest, NO_DRIFT, false)
  const byLevel = differingSteps(steps, simplest.model, 0.15)
  const drifted = byLevel.length === 0 ? driftedFits(log, plain[0]) : []
  const loaded = loadedModels(log, plain, drifted)
  const operatingPoints = byLevel.length > 0 || loaded ? byLevel : differingSteps(steps, simplest.model, 0)
  const drifting = loaded || operatingPoints.length > 0 ? undefined : driftingModels(log, plain[0], drifted)
  const fitted = drifting ?? judged(log, loaded ?? plain, operatingPoints.length > 0)

  const [{ candidate }] = fitted
  const { load } = trialOf(candidate.family, candidate.point)
  const warnings = [...openLoopDoubts(fitted[0], test), ...doubtsAbout(fitted, test, operatingPoints)]
  if (load)
    warnings.unshift(
      `Something other than the input moves the output from about ${formatShort(test.time[0] + load.time, 3)} s on. It is fitted too, as a load, and is no part of the model; leave it out with --from and --to to be sure.`,
    )
  if (drifting) warnings.unshift('The output drifts for another cause than the input, so the fit rests on its faster moves.')
  const initialInput = candidate.start.kind === 'rest' ? test.initialInput : null
  return { log, fitted, initialInput, closedLoop: null, operatingPoints, warnings, notes: [] }
}

/** The fits that allow for drift; none if least squares leaves too little to suspect a disturbance. */
function driftedFits(log: ScaledLog, best: FittedModel): DriftedFit[] {
  if (best.model.fitPercent > UNDISTURBED_PERCENT || leavesOnlyNoise(best, log, 1.2)) return []
  return fitWithDrift(log.condensed.search, shortStart(log.condensed, best.candidate.start))
}

/** The models fitted together with one load, if that explains nearly all that was left. */
function loadedModels(log: ScaledLog, plain: FittedModel[], drifted: DriftedFit[]): FittedModel[] | undefined {
  if (drifted.length === 0 || log.condensed.isStretch) return undefined
  const isUsual = ({ family }: Candidate): boolean => FAMILIES.includes(family)
  const [first, ...others] = drifted.filter(isUsual)
  const seeds = [first, ...[plain[0], ...plain].map(({ candidate }) => candidate).filter(isUsual), ...others]
  const fitted = ranked(
    withLoad(log, seeds, 2).flatMap(({ family, point, start }) => log.fitted({ family, point, start })),
    log,
  )
  const [best] = fitted
  const rms = Math.min(...plain.map(({ model }) => model.rms))
  const isExplained = best && ((best.model.rms < 0.8 * rms && leavesOnlyNoise(best, log, 1.1)) || best.model.rms < 0.3 * rms)
  return isExplained ? fitted : undefined
}

/** The models that allow for drift, if they are sure of a gain that least squares has missed. */
function driftingModels(log: ScaledLog, plain: FittedModel, drifted: DriftedFit[]): FittedModel[] | undefined {
  if (drifted.length === 0 || plain.model.fitPercent > PLAIN_PERCENT) return undefined
  if (drifted[0].cost > log.condensed.search.withoutPlant.cost - 3 * SIGNIFICANT) return undefined
  const fitted = listedModels(log, drifted, plain.candidate.start)
  if (fitted.length === 0) return undefined
  const { model } = fitted[0]
  const gap = Math.abs(plain.model.parameters.gain / model.parameters.gain - 1)
  return gap > 1 || (doubtOf(model, 'gain') < 0.3 && gap > Math.max(0.1, doubtOf(model, 'gain'))) ? fitted : undefined
}

/** Gives least-squares models their intervals and marks the rivals; refuses them if the response or its sign is in doubt. */
function judged(log: ScaledLog, all: FittedModel[], isNonlinear: boolean): FittedModel[] {
  const { search } = log.condensed
  const worst = all.findLast(({ model }) => model.kind !== 'fopdt')
  const listed = all.filter((fit) => all.length <= LISTED_MODELS || fit !== worst)
  const start = shortStart(log.condensed, all[0].candidate.start)
  // Under the noise that the misfit shows, which need not be white.
  const drifted = listed.map(({ candidate: { family, point } }, rank) => {
    const fit = search.withDrift(family, start, point, NO_DRIFT, true)
    return rank === 0 && fit.drift !== NO_DRIFT ? cheapest([fit, search.refit(fit)]) : fit
  })
  const fitted = listed.map((fit, i) => {
    const intervals = including(intervalsOf(search, drifted[i], log.gainUnit), fit.model.parameters)
    return { ...fit, model: { ...fit.model, intervals } }
  })
  const [{ model: best, residuals }] = fitted
  const agrees = ({ model }: FittedModel): boolean => model.parameters.gain * best.parameters.gain > 0
  const allowed = best.rms ** 2 * Math.exp((1.5 * RIVAL_COST) / independentCount(residuals))
  const isOpen = (fit: FittedModel): boolean =>
    fit.model.rms ** 2 <= allowed ||
    (fit.model.rms < 1.5 * best.rms && drifted[fitted.indexOf(fit)].cost < drifted[0].cost + RIVAL_COST)
  if (best.fitPercent < PLAIN_PERCENT && !isNonlinear) {
    if (cheapest(drifted).cost > search.withoutPlant.cost - SIGNIFICANT)
      throw refusal(`the output shows no response to the input that noise or drift would not explain as well; ${BETTER_TEST}`)
    const likeliest = cheapest(drifted)
    if (likeliest.gain * best.parameters.gain < 0)
      throw refusal(`the sign of the gain is in doubt: models of either sign fit the log about as well; ${BETTER_TEST}`)
  }
  return withRivals(fitted, usualStep(log.test.time), (fit) => isOpen(fit) && agrees(fit))
}
