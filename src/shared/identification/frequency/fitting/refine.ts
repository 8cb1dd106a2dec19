import { normalMatrix, solveNormal } from '../../../numeric/least-squares'
import { dot } from '../../../numeric/vectors'
import { logErrors, withRootsPaired, withRootsSplit, type Factored } from './factored'
import { bandOf, type Points } from './points'

/** The errors are taken to follow Student's distribution with these degrees of freedom, so that a few wild points do no harm. */
const FREEDOM = 8
/** A model this close to the points, as a share of the gain, is as good as exact. */
export const CLOSE_ENOUGH = 1e-3
/** How far beyond the band a root may go. */
const REACH = 1e3
const LEAST_DAMPING = 1e-4

export interface Misfit {
  /** Minus twice the logarithm of the likelihood. */
  deviance: number
  /** Of each part of the weighted error. */
  scale: number
}

export interface Refined extends Misfit {
  model: Factored
}

export function weightedSquares(errors: Float64Array, { weight }: Points): number[] {
  return weight.map((value, i) => value ** 2 * (errors[i] ** 2 + errors[weight.length + i] ** 2))
}

function misfitOfSquares(squares: number[], guess?: number): Misfit {
  const count = squares.length
  let variance = guess === undefined ? squares.reduce((sum, square) => sum + square) / (2 * count) : guess ** 2
  for (let round = 0; round < 6; round++) {
    let sum = 0
    for (const square of squares) sum += (square * (FREEDOM + 2)) / (FREEDOM + square / variance)
    variance = Math.max(1e-24, sum / (2 * count))
  }
  let deviance = 2 * count * Math.log(variance)
  for (const square of squares) deviance += (FREEDOM + 2) * Math.log1p(square / (FREEDOM * variance))
  return { deviance: Number.isNaN(deviance) ? Infinity : deviance, scale: Math.sqrt(variance) }
}

/** For comparing models: what is closer than `CLOSE_ENOUGH` earns nothing more. */
export function misfitOf(model: Factored, points: Points): Misfit {
  return misfitOfSquares(weightedSquares(logErrors(model, points), points).map((square) => square + CLOSE_ENOUGH ** 2))
}

/** The logarithms of the gain, and of each factor's frequency and damping; then the dead time, if there is one. */
function parametersOf({ gain, factors, delay }: Factored): number[] {
  const sizes = factors.flatMap(({ frequency, damping }) => (damping === undefined ? [frequency] : [frequency, damping]))
  return [...[Math.abs(gain), ...sizes].map(Math.log), ...(delay > 0 ? [delay] : [])]
}

function withParameters(model: Factored, parameters: number[], [low, high]: [number, number]): Factored {
  let next = 1
  const take = (least: number, most: number): number => Math.min(most, Math.max(least, Math.exp(parameters[next++])))
  const factors = model.factors.map(({ power, right, damping }) => ({
    power,
    frequency: take(low / REACH, high * REACH),
    damping: damping === undefined ? undefined : take(LEAST_DAMPING, REACH),
    right,
  }))
  const gain = Math.sign(model.gain) * Math.exp(parameters[0])
  return { gain, integrators: model.integrators, factors, delay: model.delay > 0 ? Math.max(1e-9 / high, parameters[next]) : 0 }
}

/** The derivatives of `logErrors` by each of `parametersOf`, with each point's rows multiplied by its weight. */
export function slopesOf({ factors, delay }: Factored, omega: number[], weights: number[]): Float64Array[] {
  const count = omega.length
  const blank = (): Float64Array => new Float64Array(2 * count)
  const slopes = [blank()]
  slopes[0].set(weights)
  for (const { power, frequency, damping, right } of factors) {
    const byFrequency = blank()
    const byDamping = damping === undefined ? undefined : blank()
    for (let i = 0; i < count; i++) {
      const x = (right ? -omega[i] : omega[i]) / frequency
      const a = damping === undefined ? 1 : 1 - x * x
      const b = damping === undefined ? x : 2 * damping * x
      const share = (power * weights[i]) / (a * a + b * b)
      const rise = 2 * (1 - a)
      byFrequency[i] = share * (rise * a - b * b)
      byFrequency[count + i] = -share * b * (a + rise)
      if (!byDamping) continue
      byDamping[i] = share * b * b
      byDamping[count + i] = share * a * b
    }
    slopes.push(byFrequency, ...(byDamping ? [byDamping] : []))
  }
  if (delay > 0) {
    const byDelay = blank()
    for (let i = 0; i < count; i++) byDelay[count + i] = -omega[i] * weights[i]
    slopes.push(byDelay)
  }
  return slopes
}

/**
 * Levenberg and Marquardt's method, reweighted at each step. Unlike `minimiseSquares` it has exact derivatives, which an order
 * search needs: it refines hundreds of models. A model without dead time stays without.
 */
export function refine(start: Factored, points: Points, iterations: number): Refined {
  const { omega, weight } = points
  const band = bandOf(points)
  const paired = withRootsPaired(start)
  const judged = (parameters: number[], guess?: number): Refined & { errors: Float64Array; squares: number[] } => {
    const model = withParameters(paired, parameters, band)
    const errors = logErrors(model, points)
    const squares = weightedSquares(errors, points)
    return { model, errors, squares, ...misfitOfSquares(squares, guess) }
  }
  let best = judged(parametersOf(paired))
  let caution = 1e-4
  for (let iteration = 0; iteration < iterations && best.deviance < Infinity; iteration++) {
    const { model, errors, squares, scale, deviance } = best
    const weights = weight.map((value, i) => value / Math.sqrt(FREEDOM + squares[i] / scale ** 2))
    const slopes = slopesOf(model, omega, weights)
    const weighted = errors.map((error, i) => error * weights[i % omega.length])
    const descent = slopes.map((slope) => -dot(slope, weighted))
    const curvature = normalMatrix(slopes)
    const parameters = parametersOf(model)
    const logCount = parameters.length - (model.delay > 0 ? 1 : 0)
    // A root that hardly matters would otherwise take a huge step, and a dead time at zero would block the others.
    const stiffness = parameters.map((_, i) => (i < logCount ? 1e-2 * curvature[0][0] : 0))
    if (model.delay > 0 && model.delay * band[1] < 1e-8 && descent[logCount] < 0) stiffness[logCount] = 1e200
    for (let attempt = 0; attempt < 7 && best.deviance === deviance; attempt++) {
      const damped = curvature.map((row, i) => row.with(i, row[i] + caution * (row[i] + stiffness[i])))
      const move = solveNormal(damped, descent)
      const trial = judged(
        parameters.map((value, i) => value + move[i]),
        scale,
      )
      if (trial.deviance < deviance) best = trial
      caution = trial.deviance < deviance ? Math.max(1e-10, caution / 10) : caution * 10
    }
    if (deviance - best.deviance < 0.05) break
  }
  const model = withRootsSplit(best.model)
  return { model, ...misfitOf(model, points) }
}
