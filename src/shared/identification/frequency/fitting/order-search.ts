import { linearRegression } from 'simple-statistics'
import { dot } from '../../../numeric/vectors'
import {
  actionInBand,
  actionOf,
  degreeOf,
  logErrors,
  poleCount,
  unstableFactors,
  withGainFitted,
  zeroCount,
  type Factor,
  type Factored,
} from './factored'
import { linearFits } from './linear-fit'
import { richerAtSameOrder, simplerModels, withOneMoreMode, withOneMorePole, withoutFarRoots } from './neighbours'
import { bandOf, type Points } from './points'
import { CLOSE_ENOUGH, misfitOf, refine, type Refined } from './refine'
import { apparentDelay } from './scatter'

export interface Candidate extends Refined {
  /** The deviance plus the price of the parameters; lower is better. */
  score: number
}

/** Orders in a row that may bring nothing before the search ends. */
const PATIENCE = 3

function parameterCount({ factors, delay }: Factored): number {
  return factors.reduce((sum, factor) => sum + degreeOf(factor), delay > 0 ? 2 : 1)
}

/**
 * Schwarz's criterion, a little stiffer because many structures are tried, and more so when points are few. An unstable pole
 * changes what the margins mean, so it must lower the error by a tenth as well.
 */
export function priceOf(model: Factored, points: Points): number {
  const { omega } = points
  const pointCount = omega.length
  const [values, count] = [2 * pointCount, parameterCount(model)]
  if (count > 0.6 * values || servesOnePoint(model, omega)) return Infinity
  const doubtful = model.factors.filter(({ right }) => right).length + Math.abs(model.integrators) / 4
  // This would turn the static gain on the word of the first few points.
  const drastic = actionInBand(model, points) !== actionOf(model) ? 15 : 0
  const instability = unstableFactors(model).length * (20 + 0.4 * pointCount)
  return (count * (Math.log(values) + 1) * values) / (values - count - 1) + 2 * doubtful + drastic + instability
}

/** A resonance and an antiresonance that both fit into the gap between two points can absorb any one wild point. */
function servesOnePoint({ factors }: Factored, omega: number[]): boolean {
  return factors.some(({ power, frequency, damping }) => {
    const above = omega.findIndex((value) => value > frequency)
    if (power > 0 || damping === undefined || above < 1) return false
    const gap = Math.log(omega[above] / omega[above - 1])
    const widthWith = (zero: Factor): number => Math.abs(Math.log(zero.frequency / frequency)) + damping + (zero.damping ?? 1)
    return factors.some((zero) => zero.power > 0 && widthWith(zero) < gap / 3)
  })
}

/** The best model found of each order, and of each sign. */
export class OrderSearch {
  readonly byOrder = new Map<number, Candidate>()
  readonly byAction = new Map<number, Candidate>()
  private readonly explored = new Set<Candidate>()

  constructor(private readonly points: Points) {}

  get best(): Candidate | undefined {
    return [...this.byAction.values()].sort((a, b) => a.score - b.score)[0]
  }

  /** Tries each order from 0 to `highest`, ending early once `least` is reached and more poles have stopped paying. */
  run(least: number, highest: number): this {
    const { points } = this
    const apparent = apparentDelay(points)
    for (let order = 0; order <= highest; order++) {
      const below = (by: number): Factored[] => [this.byOrder.get(order - by)?.model ?? []].flat()
      this.tryBest(this.linearStarts(order, apparent), 3)
      for (const model of below(1)) this.tryBest(withOneMorePole(model, points), 6)
      for (const model of below(2)) this.tryBest(withOneMoreMode(model, points), 3)
      this.settle(order)
      if (order >= least && this.isFinishedAt(order)) break
    }
    return this
  }

  /** Takes up the models of another search, as on other points. */
  resume(models: Factored[]): this {
    for (const model of models) this.consider(model)
    this.settle()
    return this
  }

  private isFinishedAt(order: number): boolean {
    if (!this.best) return false
    const { model, scale } = this.best
    const fruitless = order - poleCount(model)
    if (scale < CLOSE_ENOUGH) return fruitless >= 1
    return fruitless >= PATIENCE && (scale < 2 * CLOSE_ENOUGH || errorCorrelation(model, this.points) < 0.3)
  }

  private linearStarts(order: number, apparent: number): Factored[] {
    const { points } = this
    const band = bandOf(points)
    const known = this.best?.model
    const guesses = [0, ...[0, 1, 2.5].map((radians) => apparent - radians / band[1]), ...(known ? [known.delay] : [])]
    const delays = guesses.filter(
      (delay, i) => delay >= 0 && guesses.findIndex((other) => Math.abs(other - delay) * band[1] < 0.2) === i,
    )
    const zeroCounts = new Set([order - Math.max(0, finalFall(points)), order - 1].map((count) => Math.max(0, count)))
    return delays
      .flatMap((delay) => [...zeroCounts].flatMap((zeros) => linearFits(points, order, zeros, delay)))
      .map((model) => withoutFarRoots({ ...model, delay: model.delay || 0.01 / band[1] }, band))
  }

  /** Refines the few that look best as they stand. */
  private tryBest(models: Factored[], count: number): void {
    const { points } = this
    const ranked = models
      .filter((model) => zeroCount(model) <= poleCount(model))
      .map((model) => withGainFitted(model, points))
      .map((model) => ({ model, score: misfitOf(model, points).deviance + priceOf(model, points) }))
      .filter(({ score }) => score < Infinity)
      .sort((a, b) => a.score - b.score)
    for (const { model } of ranked.slice(0, count)) this.consider(model)
  }

  private consider(start: Factored): void {
    const price = priceOf(start, this.points)
    let refined = refine(start, this.points, 8)
    const rival = this.byOrder.get(poleCount(start))
    if (!rival || refined.deviance + price < rival.score + 10) refined = refine(refined.model, this.points, 40)
    const candidate = { ...refined, score: refined.deviance + priceOf(refined.model, this.points) }
    for (const [shelf, key] of [
      [this.byOrder, poleCount(refined.model)],
      [this.byAction, actionInBand(refined.model, this.points)],
    ] as const) {
      if (candidate.score < (shelf.get(key)?.score ?? Infinity) - 0.1) shelf.set(key, candidate)
    }
  }

  /** Tries the neighbours of the best model, and of the best of one order, until neither changes. */
  private settle(order = -1): void {
    for (;;) {
      const next = [this.byOrder.get(order), this.best].find((candidate) => candidate && !this.explored.has(candidate))
      if (!next) return
      this.explored.add(next)
      const isBest = next === this.best
      this.tryBest(simplerModels(next.model, this.points), isBest ? 8 : 4)
      if (isBest) this.tryBest(richerAtSameOrder(next.model, this.points), 4)
    }
  }
}

/** By how many powers of the frequency the gain falls at the top of the band. */
function finalFall({ omega, logGain }: Points): number {
  const from = Math.min(
    omega.length - 3,
    omega.findIndex((value) => value > omega[omega.length - 1] / 3),
  )
  return Math.round(-linearRegression(omega.slice(from).map((value, i) => [Math.log(value), logGain[from + i]])).m)
}

/** Between the errors at neighbouring points: near 0 for noise, and near 1 for something that the model misses. */
export function errorCorrelation(model: Factored, points: Points): number {
  const count = points.omega.length
  const errors = logErrors(model, points).map((error, i) => error * points.weight[i % count])
  return dot(errors.subarray(1), errors) / dot(errors, errors) || 0
}
