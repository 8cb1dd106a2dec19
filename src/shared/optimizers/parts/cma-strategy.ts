import type { Random } from '../../numeric/random'
import { choleskyRow, identity, solveLower, type Matrix } from '../../numeric/small-matrices'
import { dot, zeroVectors } from '../../numeric/vectors'
import type { Point, SearchContext, Steps } from '../optimizer'
import { GENTLE_FOLD, type Fold } from './fold'
import { rankedByCost, type Ranked, type Surrogate } from './surrogate'

export interface CmaOptions {
  size: number
  sigma: number
  /** Draws the samples in opposite pairs. */
  mirrored?: boolean
  fold?: Fold
}

export interface CmaTolerance {
  /** Converged when no coordinate's standard deviation is above this. */
  spread: number
  /** Converged when the recent best costs differ by no more than this share. */
  cost: number
  /** Given up when its best cost has not fallen for this many times the generations that count as recent. */
  patience?: number
}

/** As far as the arithmetic goes. */
export const FULL_PRECISION: CmaTolerance = { spread: 1e-13, cost: 1e-12 }
export const CMA_MAX_DIMENSION = 1000

export function standardCmaSize(dimension: number): number {
  return 4 + Math.floor(3 * Math.log(dimension))
}

/** The default constants of Hansen's tutorial (2016), table 1, with its negative weights. */
export function cmaConstants(
  n: number,
  lambda: number,
): Record<'mu' | 'muEff' | 'cc' | 'cs' | 'ds' | 'c1' | 'cmu', number> & { weights: number[] } {
  const raw = Array.from({ length: lambda }, (_, k) => Math.log((lambda + 1) / 2) - Math.log(k + 1))
  const mu = Math.floor(lambda / 2)
  const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0)
  const effective = (values: number[]): number => sum(values) ** 2 / sum(values.map((value) => value * value))
  const [positive, negative] = [raw.slice(0, mu), raw.slice(mu)]
  const muEff = effective(positive)
  const cs = (muEff + 2) / (n + muEff + 5)
  const c1 = 2 / ((n + 1.3) ** 2 + muEff)
  const cmu = Math.min(1 - c1, (2 * (0.25 + muEff - 2 + 1 / muEff)) / ((n + 2) ** 2 + muEff))
  const negativeSum = Math.min(1 + c1 / cmu, 1 + (2 * effective(negative)) / (muEff + 2), (1 - c1 - cmu) / (n * cmu))
  const [positiveScale, negativeScale] = [1 / sum(positive), negativeSum / -sum(negative)]
  return {
    mu,
    muEff,
    cs,
    c1,
    cmu,
    cc: (4 + muEff / n) / (n + 4 + (2 * muEff) / n),
    ds: 1 + 2 * Math.max(0, Math.sqrt((muEff - 1) / (n + 1)) - 1) + cs,
    weights: raw.map((weight, k) => weight * (k < mu ? positiveScale : negativeScale)),
  }
}

/**
 * One run of CMA-ES. A Cholesky factor stands in for the covariance's square root
 * (Krause, Arbonès and Igel, 2016), which spares the eigendecomposition.
 */
export class CmaStrategy {
  bestCost = Infinity

  private sigma: number
  private degenerate = false
  private medianCost = Infinity
  private readonly constants: ReturnType<typeof cmaConstants>
  private readonly fold: Fold
  private readonly mean: Float64Array
  private readonly covariance: Matrix
  private readonly factor: Matrix
  private readonly sigmaPath: Float64Array
  private readonly covariancePath: Float64Array
  /** One sample after another. */
  private readonly normals: Float64Array
  private readonly moves: Float64Array
  /** The moves again, one coordinate after another, each from the best sample to the worst. */
  private readonly rankedMoves: Float64Array
  /** By rank: the share of each move in the covariance, and that times one of its coordinates. */
  private readonly shares: Float64Array
  private readonly scaledMoves: Float64Array
  private readonly points: Point[]
  private readonly recentBests: number[] = []
  /** The share of its variance that `sigmaPath` still lacks for having started at 0. */
  private unfilled = 1
  private generation = 0
  private lastGain = 0

  constructor(
    private readonly context: SearchContext,
    start: Point,
    private readonly options: CmaOptions,
  ) {
    const n = context.dimension
    this.sigma = options.sigma
    this.constants = cmaConstants(n, options.size)
    this.fold = options.fold ?? GENTLE_FOLD
    this.mean = start.map((coordinate) => this.fold.outOfBox(coordinate))
    this.covariance = identity(n)
    this.factor = identity(n)
    this.sigmaPath = new Float64Array(n)
    this.covariancePath = new Float64Array(n)
    this.normals = new Float64Array(options.size * n)
    this.moves = new Float64Array(options.size * n)
    this.rankedMoves = new Float64Array(options.size * n)
    this.shares = new Float64Array(options.size)
    this.scaledMoves = new Float64Array(options.size)
    this.points = zeroVectors(options.size, n)
  }

  /** The largest standard deviation of a coordinate. */
  get spread(): number {
    let variance = 0
    for (let i = 0; i < this.mean.length; i++) variance = Math.max(variance, this.covariance[i][i])
    return this.sigma * Math.sqrt(variance)
  }

  /** A lower bound on the ratio of the distribution's longest axis to its shortest. */
  get elongation(): number {
    let shortest = Infinity
    for (let i = 0; i < this.mean.length; i++) shortest = Math.min(shortest, this.factor[i][i])
    return this.spread / (this.sigma * shortest)
  }

  /** Until it has converged, or the run has used `end` evaluations. It can then be taken up again. */
  *run(tolerance: CmaTolerance, end = Infinity, surrogate?: Surrogate): Steps<void> {
    const { points, context, constants } = this
    const n = context.dimension
    const isLarge = n > 50
    const refactorEvery = Math.ceil(1 / (10 * n * (constants.c1 + constants.cmu)))
    while (context.evaluations < end && !this.hasConverged(tolerance) && !surrogate?.isDone(tolerance.cost)) {
      for (let k = 0; k < points.length; k++) {
        this.sample(k, context.random)
        if (isLarge) yield []
      }
      const { order, bestCost, medianCost, shown } = surrogate
        ? yield* this.rankWith(surrogate)
        : rankedByCost(points, yield points)
      this.remember(bestCost, medianCost)
      context.endGeneration(shown.points, shown.costs, this.spread)

      this.arrange(order)
      const decay = this.movePaths(order)
      for (let i = 0; i < n && !this.degenerate; i++) {
        this.adaptRow(i, decay)
        if (this.generation % refactorEvery === 0 && !choleskyRow(this.covariance, this.factor, i)) this.degenerate = true
        if (isLarge) yield []
      }
    }
  }

  private rankWith(surrogate: Surrogate): Steps<Ranked> {
    const minimum = surrogate.minimum()
    if (minimum) this.inject(minimum)
    return surrogate.rank(this.points)
  }

  /** Turns the last sample towards a point, and no further than a sample could plausibly lie (Hansen, 2011). */
  private inject(point: Point): void {
    const { mean, sigma, fold, normals, moves } = this
    const n = mean.length
    const last = this.points.length - 1
    const z = this.points[last]
    for (let i = 0; i < n; i++)
      z[i] = moves[last * n + i] = (fold.nearest(Math.min(1, Math.max(0, point[i])), mean[i]) - mean[i]) / sigma
    solveLower(this.factor, z, n)
    const shortening = Math.min(1, (Math.sqrt(n) + (2 * n) / (n + 2)) / Math.sqrt(dot(z, z)))
    for (let i = 0; i < n; i++) {
      normals[last * n + i] = shortening * z[i]
      moves[last * n + i] *= shortening
    }
    this.place(last)
  }

  private sample(k: number, random: Random): void {
    const { normals, moves, factor } = this
    const n = factor.length
    const first = k * n
    if (this.options.mirrored && k % 2 === 1) {
      for (let i = first; i < first + n; i++) {
        normals[i] = -normals[i - n]
        moves[i] = -moves[i - n]
      }
    } else {
      for (let i = 0; i < n; i++) {
        normals[first + i] = random.normal()
        const row = factor[i]
        let move = 0
        for (let j = 0; j <= i; j++) move += row[j] * normals[first + j]
        moves[first + i] = move
      }
    }
    this.place(k)
  }

  private place(k: number): void {
    const { mean, sigma, moves, fold } = this
    const point = this.points[k]
    const n = mean.length
    for (let i = 0; i < n; i++) point[i] = fold.intoBox(mean[i] + sigma * moves[k * n + i])
  }

  private arrange(order: readonly number[]): void {
    const { normals, moves, rankedMoves, shares } = this
    const { weights, cmu } = this.constants
    const n = this.mean.length
    const size = order.length
    for (let rank = 0; rank < size; rank++) {
      const first = order[rank] * n
      let square = 0
      for (let i = 0; i < n; i++) {
        rankedMoves[i * size + rank] = moves[first + i]
        square += normals[first + i] * normals[first + i]
      }
      // A negative weight is scaled by the length of its sample, which keeps the covariance positive definite.
      const weight = weights[rank]
      shares[rank] = cmu * (weight < 0 ? (weight * n) / (square || 1) : weight)
    }
  }

  /** Moves the mean, both evolution paths and the step size. Returns the factor on the old covariance. */
  private movePaths(order: readonly number[]): number {
    const { mean, sigma, sigmaPath, covariancePath, normals, rankedMoves } = this
    const { mu, muEff, cs, cc, ds, c1, cmu, weights } = this.constants
    const n = mean.length
    const size = order.length
    const sigmaGain = Math.sqrt(cs * (2 - cs) * muEff)
    for (let i = 0; i < n; i++) {
      let path = (1 - cs) * sigmaPath[i]
      for (let rank = 0; rank < mu; rank++) path += weights[rank] * sigmaGain * normals[order[rank] * n + i]
      sigmaPath[i] = path
    }
    const pathRatio = Math.sqrt(dot(sigmaPath, sigmaPath)) / (Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n)))
    this.generation++
    this.unfilled *= (1 - cs) * (1 - cs)
    const steady = pathRatio / Math.sqrt(1 - this.unfilled) < 1.4 + 2 / (n + 1)
    const covarianceGain = steady ? Math.sqrt(cc * (2 - cc) * muEff) : 0
    for (let i = 0; i < n; i++) {
      let centre = mean[i]
      let path = (1 - cc) * covariancePath[i]
      for (let rank = 0; rank < mu; rank++) {
        const move = rankedMoves[i * size + rank]
        centre += sigma * weights[rank] * move
        path += weights[rank] * covarianceGain * move
      }
      mean[i] = centre
      covariancePath[i] = path
    }
    this.sigma *= Math.exp(Math.min(1, (cs / ds) * (pathRatio - 1)))
    // Wider than this, the samples only fold back over the box again.
    this.sigma *= Math.min(1, 0.5 / this.spread)
    let weightSum = 0
    for (let rank = 0; rank < size; rank++) weightSum += weights[rank]
    return 1 - c1 * (steady ? 1 : 1 - cc * (2 - cc)) - cmu * weightSum
  }

  /** Only the lower triangle is kept. */
  private adaptRow(i: number, decay: number): void {
    const { covariancePath: path, rankedMoves, shares, scaledMoves } = this
    const row = this.covariance[i]
    const size = shares.length
    const rankOne = this.constants.c1 * path[i]
    for (let rank = 0; rank < size; rank++) scaledMoves[rank] = shares[rank] * rankedMoves[i * size + rank]
    for (let j = 0; j <= i; j++) {
      let entry = decay * row[j] + rankOne * path[j]
      for (let rank = 0, at = j * size; rank < size; rank++) entry += scaledMoves[rank] * rankedMoves[at++]
      row[j] = entry
    }
  }

  private get window(): number {
    return 10 + Math.ceil((30 * this.mean.length) / this.options.size)
  }

  private remember(bestCost: number, medianCost: number): void {
    if (bestCost < this.bestCost) [this.bestCost, this.lastGain] = [bestCost, this.generation]
    this.medianCost = medianCost
    if (this.recentBests.push(bestCost) > this.window) this.recentBests.shift()
  }

  private hasConverged(tolerance: CmaTolerance): boolean {
    if (this.generation === 0) return false
    if (this.degenerate || !(this.spread > tolerance.spread)) return true
    if (this.generation - this.lastGain > (tolerance.patience ?? Infinity) * this.window) return true
    if (this.recentBests.length < this.window) return false
    let low = Infinity
    let high = -Infinity
    for (const cost of this.recentBests) {
      low = Math.min(low, cost)
      high = Math.max(high, cost)
    }
    return low === high || Math.max(high, this.medianCost) - low <= tolerance.cost * Math.abs(low)
  }
}

/** A run with up to `factor` times the standard population, as far as it can then converge by evaluation `end`. */
export function cmaWithin(
  context: SearchContext,
  start: Point,
  sigma: number,
  factor: number,
  end: number,
  fold?: Fold,
): CmaStrategy {
  const standard = standardCmaSize(context.dimension)
  const affordable = (end - context.evaluations) / (60 + 5 * context.dimension)
  const size = Math.round(Math.max(standard, Math.min(factor * standard, affordable, 2000)))
  return new CmaStrategy(context, start, { size, sigma, mirrored: true, fold })
}
