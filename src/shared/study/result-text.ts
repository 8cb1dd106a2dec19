// The wording that the command line and the view share.
import { formatCount, formatShort } from '../format'
import { errorName } from '../functions/scale'
import { functionLabel } from '../functions/test-function'
import type { FunctionResult, PairResult } from './results'
import type { SettingsFound, SettingsSearchSpec } from './settings-search'

export function percent(share: number): string {
  return `${formatShort(100 * share, 3)} %`
}

export function successText({ successes, runs, successRate, successInterval: [low, high] }: PairResult): string {
  return `${successes}/${runs.length} = ${percent(successRate)} (${Math.floor(100 * low)}–${Math.ceil(100 * high)})`
}

export function expectedText({ expectedEvaluations }: PairResult): string {
  return Number.isFinite(expectedEvaluations) ? formatCount(Math.round(expectedEvaluations)) : '∞'
}

export function budgetText({ budgetForRate }: PairResult): string {
  return budgetForRate
    ? `${formatCount(budgetForRate.evaluations)} (G ≈ ${formatCount(budgetForRate.generations)})`
    : 'not reached'
}

export function minimaText({ minima }: PairResult): string {
  // A function of the user's own has no list of minima, and its runs may well be at one.
  const other = minima.length > 1 ? 'elsewhere' : 'no listed minimum'
  return minima.map(({ minimum, runs, gathered }) => `${minimum ?? other}: ${runs} (${gathered})`).join(', ')
}

/** Says what an error is on this function. */
export function errorMeaning({ info, reference }: FunctionResult): string {
  const from = info.optimum === undefined ? 'the best value that any run found' : 'the optimum'
  const remarks = [info.moving && 'the mean over the run of the current best', info.noise > 0 && 'without the noise']
  return [`${errorName(info)} from ${from}, ${formatShort(reference, 7)}`, ...remarks.filter(Boolean)].join('; ')
}

export function searchText(
  { study, tuner, trialRuns }: SettingsSearchSpec,
  { trials, startMean, tunedMean }: SettingsFound,
): string {
  const effort = `${formatCount(trials)} trials by ${tuner.name} on ${functionLabel(study.functions[0])}`
  const means = `the mean value of ${formatCount(trialRuns)} runs from ${formatShort(startMean, 5)} to ${formatShort(tunedMean, 5)}`
  if (tunedMean === startMean) return `${effort} found nothing better than the start.`
  return `${effort} took ${means}. The values were chosen on those seeds, so only the check on fresh ones shows whether the gain is real.`
}
