import { leastBy } from '../../numeric/lists'
import { dot } from '../../numeric/vectors'
import { deviation, firstAbove, noiseOf, rangeOf } from '../signals/series'
import { hasRunawayZero, ZERO_FAMILIES } from './families'
import { isIntegrating } from './models'
import { lowest, type Fit } from './problem'
import type { FitData } from './response'
import type { FittedModel, ScaledLog } from './scaled-log'
import { Search } from './search'

/** A share of the log. After a quiet start as long, a free start that adds as much to a good fit's dead time has not found the plant. */
const STAND_IN = 0.03

export interface PlainFits {
  /** The least-squares fit of each kind of model, best first. One with a zero is among them only if it wins clearly. */
  plain: FittedModel[]
  /** A model with a zero that would win, but whose gain rests on a tail that the log does not show. */
  unfinished?: FittedModel
}

export function fitModels(log: ScaledLog): PlainFits {
  const { search, fits } = searched(log.data, log.firstStep)
  const polished = (rough: Fit): FittedModel[] =>
    log.fitted({ ...search.polish(rough, log.misfit(search.start)), start: search.start })
  const plain = ranked(fits.flatMap(polished), log)
  if (plain.length === 0 || leavesOnlyNoise(plain[0], log, 1)) return { plain }

  const least = lowest(fits).sumOfSquares
  const promising = ZERO_FAMILIES.map((family) => search.fitNear(family, fits[0])).filter(
    ({ sumOfSquares }) => sumOfSquares < 0.95 * least,
  )
  const all = ranked([plain[0], ...promising.flatMap(polished)], log)
  // Any two more parameters take up some of a real plant's nonlinearity; a true zero leaves little else.
  const winners = all
    .slice(0, all.indexOf(plain[0]))
    .filter((fit) => fit.model.rms < 0.25 * plain[0].model.rms || leavesOnlyNoise(fit, log, 1.1))
  const best = winners.find((fit) => showsItsGain(fit, log))
  return best ? { plain: [best, ...plain] } : { plain, unfinished: winners.at(0) }
}

/** An inverse response must be seen to cross over. After one step, a tail that has not settled looks the same as a drift. */
function showsItsGain({ model, candidate }: FittedModel, log: ScaledLog): boolean {
  const { lag = 0, zero = 0 } = model.parameters
  if (hasRunawayZero(candidate.family, candidate.point)) return false
  if (zero < 0) return log.stepResponse(candidate).some((value, _, all) => value > -0.2 * Math.min(...all))
  return countReversals(log.data.levels) >= 2 || !(isIntegrating(model.kind) || lag > log.observed / 2.5)
}

/** Whether the misfit is within `factor` of its own sample-to-sample noise, give or take chance, or is only rounding. */
export function leavesOnlyNoise({ model, residuals }: FittedModel, { outputSize }: ScaledLog, factor: number): boolean {
  return model.rms < Math.max((factor + 1 / Math.sqrt(residuals.length)) * noiseOf(residuals), 1e-4 * outputSize)
}

/**
 * The plant is taken to rest before the first sample. That is given up only if a free start fits much better, and
 * cannot be soaking up model error: the output is seen to move before the input does, or many steps pin the model down.
 */
function searched(data: FitData, firstStep: number): { search: Search; fits: Fit[] } {
  const search = new Search(data, firstStep)
  const atRest = { search, fits: search.fitAll() }
  const before = data.output.subarray(0, firstAbove(data.time, firstStep))
  const movesEarly = before.length >= 5 && rangeOf(before) > 0.005 && deviation(before) > 1.3 * noiseOf(before)
  const movesAtOnce = before.length < 5 && data.levels.length > data.time.length / 4
  const isRich = countReversals(data.levels) >= 3 || movesAtOnce
  if (!movesEarly && !isRich) return atRest

  const free = new Search(data, firstStep, { kind: 'free', longestDelay: isRich ? Infinity : 0.8 * firstStep })
  const misfit = lowest(atRest.fits).sumOfSquares
  const isExact = misfit < 1e-10 * data.time.length
  const isGood = misfit < (0.15 * deviation(data.output)) ** 2 * data.time.length
  // A good fit is in the right basin, so a short trial tells whether a whole search is worth its time.
  if (isExact || (isGood && !movesAtOnce && lowest(free.adapt(atRest.fits)).sumOfSquares > 0.9 * misfit)) return atRest
  const fits = free.fitAll()
  // With an input that is logged noisily, the motion from a free start would stand in for the response itself.
  const startsQuietly = !movesEarly && deviation(data.output.subarray(0, Math.max(8, STAND_IN * data.time.length))) < 0.02
  const shift = lowest(fits).point[0] - lowest(atRest.fits).point[0]
  const standsIn = isGood && startsQuietly && shift > STAND_IN * data.time[data.time.length - 1]
  return !standsIn && lowest(fits).sumOfSquares < (isRich ? 0.7 : 0.5) * misfit ? { search: free, fits } : atRest
}

/** How often the input turns back by half its size or more. */
function countReversals(levels: Float64Array): number {
  let [turns, direction, extreme] = [-1, 0, 0]
  for (const level of levels) {
    if ((level - extreme) * direction > 0) extreme = level
    else if (Math.abs(level - extreme) >= 0.5) [turns, direction, extreme] = [turns + 1, Math.sign(level - extreme), level]
  }
  return turns
}

/** How many of the residuals are independent of one another; never fewer than 30. */
export function independentCount(residuals: Float64Array): number {
  const correlation = Math.max(0, dot(residuals.subarray(1), residuals) / dot(residuals, residuals) || 0)
  return Math.max(Math.min(30, residuals.length), (residuals.length * (1 - correlation)) / (1 + correlation))
}

/**
 * By the Bayesian information criterion, counting only as many samples as the residuals have independent ones: a
 * parameter must buy more than noise or a slow drift would give it, and at least 1 % of the rms.
 */
export function ranked(fitted: FittedModel[], { test }: ScaledLog): FittedModel[] {
  if (fitted.length === 0) return []
  const spread = deviation(test.output)
  const independent = independentCount(leastBy(fitted, ({ model }) => model.rms).residuals)
  const price = Math.max(0.02, (2 + Math.log(independent)) / independent)
  const score = ({ model, candidate }: FittedModel): number =>
    Math.log(model.rms ** 2 + (1e-4 * spread) ** 2) + price * candidate.point.length
  return fitted.toSorted((a, b) => score(a) - score(b))
}
