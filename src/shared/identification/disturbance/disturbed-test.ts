import { leastBy } from '../../numeric/lists'
import { FAMILIES, FIRST_ORDER } from '../fitting/families'
import { leavesOnlyNoise, ranked } from '../fitting/fit'
import { doubtOf } from '../fitting/intervals'
import { PLAIN_PERCENT, SIGNIFICANT } from '../fitting/judgement'
import { tuningDistance } from '../fitting/rivals'
import { ScaledLog, type Candidate, type FittedModel } from '../fitting/scaled-log'
import { Search } from '../fitting/search'
import { firstAbove, rangeOf } from '../signals/series'
import { partOf } from '../signals/step-test'
import { shortStart } from './condense'
import { fitWithDrift, listedModels } from './drift-models'
import type { DriftedFit } from './drift-search'
import { withLoad } from './load'

/** A disturbance that leaves a better fit than this cannot have moved the model much. */
const UNDISTURBED_PERCENT = 97
/** The shares of the time after the first step that are fitted alone, in the hope that a disturbance came later. */
const EARLY_SHARES = [0.3, 0.6]

/** At most one of the lists is there. */
export interface Disturbed {
  /** The models fitted together with one load, if that explains nearly all that least squares left. */
  loaded?: FittedModel[]
  /** The models that allow for drift, if they are sure of a gain that least squares has missed. */
  drifting?: FittedModel[]
  /** The sign of a response that the first part of the log shows more clearly than the whole does; else 0. */
  earlySign: number
}

/** `plain` are the least-squares models of a test in open loop, best first. */
export function disturbedModels(log: ScaledLog, plain: FittedModel[]): Disturbed {
  const [best] = plain
  if (best.model.fitPercent > UNDISTURBED_PERCENT || leavesOnlyNoise(best, log, 1.15)) return { earlySign: 0 }
  const early = EARLY_SHARES.flatMap((share) => earlyModel(log, share, best.candidate))
  const clear = early.find(({ model }) => model.fitPercent > Math.max(60, best.model.fitPercent))
  const earlySign = Math.sign(clear?.model.parameters.gain ?? 0)
  const start = shortStart(log.condensed, best.candidate.start)
  const seeds = log.condensed.isStretch ? [] : early.map(({ candidate }) => candidate)
  const drifted = fitWithDrift(log.condensed.search, start, { families: FAMILIES, sign: earlySign, seeds })
  const agreeing = drifted.filter(({ gain }) => gain * earlySign >= 0)
  if (agreeing.length === 0) return { earlySign }
  const loaded = log.condensed.isStretch ? undefined : loadedModels(log, plain, [agreeing[0], ...seeds], agreeing.slice(1))
  return loaded ? { loaded, earlySign } : { drifting: driftingModels(log, best, agreeing), earlySign }
}

function earlyModel({ test }: ScaledLog, share: number, { start }: Candidate): FittedModel[] {
  const { time, firstStep } = test
  const end = firstAbove(time, firstStep + share * (time[time.length - 1] - firstStep))
  const part = partOf(test, 0, end, firstStep)
  if (end - firstAbove(time, firstStep) < 10 || part.levels.length === 0 || rangeOf(part.output) === 0) return []
  const log = new ScaledLog(part)
  const fit = new Search(log.data, log.firstStep, start).fitFromGrid(FIRST_ORDER)
  return log.fitted({ ...fit, start })
}

function loadedModels(log: ScaledLog, plain: FittedModel[], scouts: Candidate[], others: Candidate[]): FittedModel[] | undefined {
  const usual = plain.map(({ candidate }) => candidate).filter(({ family }) => FAMILIES.includes(family))
  const found = withLoad(log, [...scouts, ...usual, ...others], scouts.length + 1)
  const all = found.flatMap(({ family, point, start }) => log.fitted({ family, point, start }))
  const fitted = ofFirstMove(log, ranked(all, log))
  const best = fitted.at(0)
  // With an input that is logged noisily, a load fits the response better than the plant does.
  if (!best || (plain[0].model.fitPercent > PLAIN_PERCENT && onsetOf(log, best, best.model.rms) === Infinity)) return undefined
  const share = best.model.rms / Math.min(...plain.map(({ model }) => model.rms))
  // After a single step, whatever the plant does late could pass for a load, so nothing but noise may be left.
  const isExplained = leavesOnlyNoise(best, log, 1.1) ? share < 0.8 : log.test.levels.length > 1 && share < 0.3
  return isExplained ? fitted : undefined
}

/**
 * After one step, the plant and the load can swap parts and fit as well. Of the models that do, the one that answers first
 * gives the sign. `fitted` is best first.
 */
function ofFirstMove(log: ScaledLog, fitted: FittedModel[]): FittedModel[] {
  if (fitted.length === 0) return fitted
  const { rms, parameters } = fitted[0].model
  const asGood = fitted.filter(({ model }) => model.rms <= 1.05 * rms)
  const { gain } = leastBy(asGood, (fit) => onsetOf(log, fit, rms)).model.parameters
  return gain * parameters.gain < 0 ? fitted.filter(({ model }) => model.parameters.gain * gain > 0) : fitted
}

/** When a model's response to the step rises clear of a misfit of this size; Infinity if it never does. */
function onsetOf(log: ScaledLog, { candidate, model }: FittedModel, rms: number): number {
  const { gain, delay } = model.parameters
  const response = log.stepResponse(candidate)
  const seen = response.findIndex((value) => Math.abs(gain * log.inputSize * value) > 3 * rms)
  return seen < 0 ? Infinity : delay + ((log.observed - delay) * seen) / response.length
}

function driftingModels(log: ScaledLog, plain: FittedModel, drifted: DriftedFit[]): FittedModel[] | undefined {
  const { search } = log.condensed
  if (plain.model.fitPercent > PLAIN_PERCENT || search.significance(drifted[0]) < SIGNIFICANT.inDrift) return undefined
  const fitted = listedModels(log, drifted, plain.candidate.start)
  const model = fitted.at(0)?.model
  // A sudden load passes for a response after a long dead time.
  if (!model || model.parameters.delay > search.scales.span / 5) return undefined
  const doubt = doubtOf(model, 'gain')
  const ratio = plain.model.parameters.gain / model.parameters.gain
  if (ratio < 0) return fitted
  const differs =
    Math.abs(ratio - 1) > Math.max(0.1, doubt) || tuningDistance(model.plant, plain.model.plant, search.scales.interval) > 0.5
  return differs && doubt < 1 && model.fitPercent > 20 ? fitted : undefined
}
