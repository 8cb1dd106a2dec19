import { dot } from '../../numeric/least-squares'
import { refusal } from '../options'
import { deviation, firstAbove, largestMagnitude, noiseOf, rangeOf, rescaled, rootMeanSquare } from '../signals/series'
import type { StepTest } from '../signals/step-test'
import { Misfit, type FitData } from './misfit'
import { expressionOf, plantOf, rounded, type Model } from './models'
import { lowest, Search, type Fit } from './search'

export interface FittedModel {
  model: Model
  /** The output less the model's, at each sample. */
  residuals: Float64Array
  parameterCount: number
}

export interface Fits {
  /** Best first. */
  fitted: FittedModel[]
  /** Whether the plant was already moving at the first sample. */
  freeStart: boolean
}

export function fitModels(test: StepTest): Fits {
  const [start] = test.time
  const inputSize = largestMagnitude(test.levels)
  const outputSize = rangeOf(test.output)
  const data: FitData = {
    time: rescaled(test.time, start),
    output: rescaled(test.output, test.output[0], 1 / outputSize),
    weight: new Float64Array(test.time.length).fill(1),
    changeTimes: rescaled(test.changeTimes, start),
    levels: rescaled(test.levels, 0, 1 / inputSize),
  }
  const { search, fits } = searched(data, test.firstStep - start)
  const all = new Misfit(data, search.freeStart)
  const spread = deviation(test.output)

  const fitted = fits.flatMap((rough): FittedModel[] => {
    const { family, point } = search.polish(rough, all)
    const [found, ...shape] = point
    // What is left of a delay of zero would only make every later analysis treat the plant as delayed.
    const delay = found < 1e-4 * (data.time[data.time.length - 1] / data.time.length) ? 0 : found
    const scaled = new Float64Array(data.time.length)
    all.residuals(family.dynamics(shape), delay, scaled)
    const gain = (all.gain * outputSize) / inputSize
    const rms = outputSize * rootMeanSquare(scaled)
    if (!(Math.abs(gain) > 1e-100 && Math.abs(gain) < 1e100 && Number.isFinite(rms))) return []
    const shapeParameters = Object.entries(family.parameters(shape)).map(([name, value]) => [name, rounded(value)] as const)
    const parameters = { gain: rounded(gain), ...Object.fromEntries(shapeParameters), delay: rounded(delay) }
    const { kind } = family
    const model = {
      kind,
      plant: plantOf(kind, parameters),
      expression: expressionOf(kind, parameters),
      rms: rounded(rms),
      fitPercent: rounded(100 * (1 - rms / spread)),
      parameters,
      intervals: {},
      plausible: false,
    }
    return [{ model, residuals: rescaled(scaled, 0, outputSize), parameterCount: point.length }]
  })
  if (fitted.length === 0) throw refusal('the output does not respond to the input; check --input and --output')
  return { fitted: ranked(fitted, spread), freeStart: search.freeStart !== undefined }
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
  const isRich = countReversals(data.levels) >= 3
  if (!movesEarly && !isRich) return atRest

  const free = new Search(data, firstStep, { longestDelay: isRich ? Infinity : 0.8 * firstStep })
  const misfit = lowest(atRest.fits).sumOfSquares
  const isExact = misfit < 1e-10 * data.time.length
  const isGood = misfit < (0.15 * deviation(data.output)) ** 2 * data.time.length
  // A good fit is in the right basin, so a short trial tells whether a whole search is worth its time.
  if (isExact || (isGood && lowest(free.adapt(atRest.fits)).sumOfSquares > 0.9 * misfit)) return atRest
  const fits = free.fitAll()
  return lowest(fits).sumOfSquares < (isRich ? 0.7 : 0.5) * misfit ? { search: free, fits } : atRest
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

/**
 * By the Bayesian information criterion, counting only as many samples as the residuals have independent ones: a
 * parameter must buy more than noise or a slow drift would give it, and at least 1 % of the rms.
 */
function ranked(fitted: FittedModel[], spread: number): FittedModel[] {
  const { residuals } = fitted.reduce((best, fit) => (fit.model.rms < best.model.rms ? fit : best))
  const correlation = Math.max(0, dot(residuals.subarray(1), residuals) / dot(residuals, residuals) || 0)
  const independent = Math.max(Math.min(30, residuals.length), (residuals.length * (1 - correlation)) / (1 + correlation))
  const price = Math.max(0.02, (2 + Math.log(independent)) / independent)
  const score = ({ model, parameterCount }: FittedModel): number =>
    Math.log(model.rms ** 2 + (1e-4 * spread) ** 2) + price * parameterCount
  return fitted.toSorted((a, b) => score(a) - score(b))
}
